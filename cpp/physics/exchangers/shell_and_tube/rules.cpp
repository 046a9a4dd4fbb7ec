#include "physics/exchangers/shell_and_tube/rules.hpp"

#include <string>
#include <vector>

#include "physics/common/interpolation.hpp"

namespace hxopt::shell_and_tube {
namespace {

void at_least(Sheet& sheet, const std::string& output, double low, const char* reason) {
  sheet.limit({output, low, kInfinity, reason, severity_of_rules(sheet)});
}

void at_most(Sheet& sheet, const std::string& output, double high, const char* reason) {
  sheet.limit({output, -kInfinity, high, reason, severity_of_rules(sheet)});
}

/// Returns the longest unsupported span, in m, for a tube of outer diameter d. It interpolates
/// TEMA's table RCB-4.52 linearly. The table has one column for steel and nickel, and one for
/// copper, aluminium and titanium, which are less stiff.
Real longest_span(const Real& d, const Real& elastic_modulus) {
  constexpr double kInch = 0.0254;
  // Diameters and spans are in inches. The table's diameters 1/4, 3/8 and 5/8 are left out, since
  // interpolation gives their spans. The point at 0 extends the first segment.
  const auto column = [&](const std::vector<double>& spans) {
    return kInch * piecewise_linear(d / kInch, {0, 0.5, 0.75, 0.875, 1, 1.25, 1.5, 2}, spans);
  };
  return if_below(elastic_modulus, 150e9, column({6, 38, 52, 60, 64, 76, 87, 110}),
                  column({8, 44, 60, 69, 74, 88, 100, 125}));
}

/// Adds the rules on the baffle spacing, the pitch, the unsupported span and the shell's length.
void write_proportions(Sheet& sheet, const Bundle& bundle) {
  const Baffles& baffles = bundle.baffles;
  sheet.output("baffle_spacing", "m", baffles.spacing, "distance between two baffles");
  at_least(sheet, "baffle_spacing", 0.0508, "TEMA: the closest spacing of baffles");
  at_least(sheet, "baffle_spacing_ratio", 0.2, "TEMA: the closest spacing of baffles");
  at_most(sheet, "baffle_spacing_ratio", 1,
          "usual practice: with baffles further apart, the flow runs along the tubes");
  at_least(sheet, "pitch_ratio", 1.25, "TEMA: the least pitch");

  sheet.output("unsupported_span", "m", baffles.unsupported_span(),
               "longest part of a tube between supports");
  sheet.output("span_ratio", "",
               baffles.unsupported_span() /
                   longest_span(bundle.tube_diameter, sheet.input("material.elastic_modulus")),
               "unsupported span over the longest that TEMA allows");
  at_most(sheet, "span_ratio", 1, "TEMA: the longest unsupported span for this tube");

  sheet.output("length_ratio", "", bundle.length / bundle.shell_diameter,
               "tube length over shell diameter");
  at_least(sheet, "length_ratio", 3, "usual practice: a stubbier shell spreads the flow unevenly");
  at_most(sheet, "length_ratio", 15, "usual practice: a more slender bundle is hard to handle");
}

/// Keeps a stated clearance near the usual one. A search would otherwise close, at no cost, the gap
/// that the rear head needs.
void write_clearance(Sheet& sheet, const Bundle& bundle) {
  if (is_detailed(sheet) && sheet.is_stated("shell_clearance")) {
    const std::string name = sheet.output_with_free_name(
        "shell_clearance_ratio", "", bundle.clearance / usual_clearance(bundle),
        "stated shell_clearance over the usual one for the rear head");
    at_least(sheet, name, 0.5, "usual practice: the bundle and its rear head need more room");
  }
}

/// Writes rho v^2 at one location, and adds the rule that it is at most `maximum`.
void write_momentum(Sheet& sheet, const std::string& location, const Real& momentum, double maximum,
                    const char* reason) {
  sheet.output(location + "_rho_v2", "kg/(m*s^2)", momentum,
               "density times velocity squared, at the inlet");
  at_most(sheet, location + "_rho_v2", maximum, reason);
}

/// Adds the rule that a nozzle's bore is at most half of the shell's diameter.
void write_nozzle(Sheet& sheet, const std::string& location, const Bundle& bundle,
                  const Real& diameter) {
  sheet.output(location + "_nozzle_ratio", "", diameter / bundle.shell_diameter,
               "bore of the nozzles over the shell's diameter");
  at_most(sheet, location + "_nozzle_ratio", 0.5,
          "usual practice: a larger opening weakens the shell");
}

}  // namespace

void write_rules(Sheet& sheet, const Bundle& bundle, const InletFlow& shell, const InletFlow& tube,
                 const Real& flow_area) {
  write_proportions(sheet, bundle);
  write_clearance(sheet, bundle);
  if (sheet.may_be("rear_head", "split-ring") || sheet.may_be("rear_head", "pull-through")) {
    sheet.output("floating_head_returns", "",
                 bundle.passes / bundle.by_head(/*fixed=*/1, /*u_tube=*/1, /*split_ring=*/2,
                                                /*pull_through=*/2),
                 "tube passes, or pairs of them for a floating head");
    at_least(sheet, "floating_head_returns", 1,
             "usual practice: with one tube pass, a floating head needs bellows or a packed joint");
  }
  const Baffles& baffles = bundle.baffles;
  const Stream& inlet = shell.inlet;
  // The stream is taken to enter the bundle through the flow area before the first baffle.
  const Real entry_flux = inlet.mass_flow / (flow_area * (baffles.inlet / baffles.spacing));
  write_momentum(sheet, "bundle_entry", inlet.flowing * square(entry_flux) / inlet.density, 5953,
                 "TEMA: the most at the entry to the bundle");
  if (const auto& diameter = shell.nozzles.diameter) {
    write_momentum(sheet, "shell_nozzle", inlet.flowing * shell.nozzles.momentum_flux(inlet), 2232,
                   "TEMA: the most without an impingement plate");
    write_nozzle(sheet, "shell", bundle, *diameter);
    sheet.output("shell_nozzle_fit", "", *diameter / min(baffles.inlet, baffles.outlet),
                 "bore of the shell's nozzles over the spacing at the ends");
    at_most(sheet, "shell_nozzle_fit", 1,
            "usual practice: a nozzle must lie between the tubesheet and the first baffle; give a "
            "wider inlet_baffle_spacing and outlet_baffle_spacing");
  }
  if (const auto& diameter = tube.nozzles.diameter) {
    write_momentum(sheet, "tube_nozzle",
                   tube.inlet.flowing * tube.nozzles.momentum_flux(tube.inlet), 8928,
                   "TEMA: the most without protection of the tubes' ends");
    write_nozzle(sheet, "tube", bundle, *diameter);
  }
}

}  // namespace hxopt::shell_and_tube
