// A shell-and-tube exchanger with one shell pass in each shell (Tharakeshwar 2016, Eqs. 1-22).
#include "model/sheet.hpp"
#include "physics/arrangements/wall_conduction.hpp"
#include "physics/correlations/tube_flow.hpp"
#include "physics/exchangers/shell_and_tube/mass.hpp"
#include "physics/exchangers/shell_and_tube/rules.hpp"
#include "physics/exchangers/shell_and_tube/shell_and_tube.hpp"
#include "physics/exchangers/shell_and_tube/shells.hpp"
#include "physics/exchangers/shell_and_tube/vibration.hpp"
#include "physics/rating/performance.hpp"
#include "physics/rating/stress.hpp"

namespace hxopt::shell_and_tube {
namespace {

/// Repeats a stream's outputs under the name of its place: "shell" or "tube".
void write_place(Sheet& sheet, const std::string& place, const std::string& side) {
  for (const char* quantity : {"_velocity", "_reynolds", "_h", "_pressure_drop"}) {
    const Output same = sheet.find_output(side + quantity);
    sheet.output(place + quantity, same.measure, same.value, same.meaning, same.better);
  }
}

void write_passes(Sheet& sheet, const Shells& shells, const Thermal& thermal) {
  const Bundle& bundle = shells.bundle;
  const Exchange& exchange = thermal.exchange;
  const Real greatest = shells.train(exchange).greatest();
  Real most = thermal.ideal_duty * bundle.by_passes(1, greatest);
  if (thermal.property_error && is_detailed(sheet)) {
    // With varying properties, the ceiling is known at the mean capacity rates only.
    const Real span = thermal.hot.medium.inlet_temperature - thermal.cold.medium.inlet_temperature;
    const Real at_mean_rates = abs(span) * exchange.least_rate() * greatest;
    const Real share = min(at_mean_rates / max(abs(thermal.ideal_duty), DBL_MIN), 1);
    most = thermal.ideal_duty * bundle.by_passes(1, max(share, thermal.effectiveness));
  }
  sheet.output("max_duty", "W", most,
               "the most that this number of shells in series, with these tube passes, can deliver",
               Better::Higher);
  // One tube pass is counterflow, which can reach the ideal duty.
  sheet.ceiling(
      duty_ceiling("max_duty", {{.input = "tube_passes", .below = 2}, {"shells_in_series"}}));
  sheet.output("overall_coefficient", "W/(m^2*K)", exchange.ua / shells.working_area(),
               "U, on the outer area", Better::Higher);
  sheet.output("lmtd", "delta_degC", thermal.duty / (exchange.ua * thermal.lmtd_correction),
               "log-mean temperature difference, as in counterflow");
  sheet.output("lmtd_correction", "", thermal.lmtd_correction, "F in duty = U A F LMTD");
  sheet.limit({"lmtd_correction", 0.75, kInfinity,
               "usual practice: below it the duty hardly grows with the area, and a small upset "
               "loses it; use one tube pass, or more shells_in_series",
               severity_of_rules(sheet)});
}

/// The parts of the tube side's pressure drop, and the losses in the nozzles.
void write_losses(Sheet& sheet, const Shells& shells, const Passage& shell, const Passage& tube) {
  const auto output = [&](const char* name, const Passage& passage, const Real& part,
                          const char* meaning) {
    sheet.output(name, "Pa", passage.stream.flowing * shells.in_series * part, meaning);
  };
  output("shell_nozzle_pressure_drop", shell, shell.details.back(),
         "pressure drop in the shell side's nozzles");
  output("tube_friction_pressure_drop", tube, tube.details[0], "pressure drop along the tubes");
  output("tube_return_pressure_drop", tube, tube.details[1],
         "pressure drop at the ends of the tube passes");
  output("tube_nozzle_pressure_drop", tube, tube.details.back(),
         "pressure drop in the tube side's nozzles");
}

/// What only the detailed level has.
void write_construction(Sheet& sheet, const Shells& shells, const Passage& shell,
                        const Passage& tube) {
  const Real clean =
      1 / shell.film_conductance + 1 / tube.film_conductance + shells.wall_resistance();
  sheet.output("clean_coefficient", "W/(m^2*K)", 1 / (clean * shells.working_area()),
               "U without fouling, on the outer area", Better::Higher);
  write_vibration(
      sheet, shells.bundle, shell.stream, tube.stream,
      sheet.find_output("shell_velocity").value * shells.shell_side->pitch_velocity_factor());
  write_mass(sheet, shells.bundle, shells.in_shell, shells.units());
}

void check_tube_flow(Sheet& sheet, const SideRating& tube, bool continuous) {
  using tube_flow::kLaminarEnd, tube_flow::kTurbulentStart;
  const std::string& side = tube.medium.inlet.side;
  const auto advise = [&](const std::string& output, double low, double high, const char* reason) {
    sheet.limit({output, low, high, reason, Severity::Advisory});
  };
  advise(side + "_prandtl", 0.5, 16700, "the range of the tube-side correlations");
  advise("tube_reynolds", -kInfinity, 5e6, "the range of the tube-side correlations");
  advise("tube_velocity", 0.1, kInfinity,
         "in so slow a flow the tubes silt up, and free convection is no longer negligible");
  if (continuous) {
    // Nothing jumps, but laminar flow can have an optimum of its own. So a solver must try it.
    sheet.regime("tube_regime", tube.passage.reynolds, {kLaminarEnd});
    return;
  }
  sheet.output("tube_transition_margin", "", abs(tube.passage.reynolds / kLaminarEnd - 1),
               "distance of the tubes' Reynolds number from 2300, as a share of that",
               Better::Higher);
  advise("tube_transition_margin", 0.2, kInfinity,
         "near Re 2300 the flow in the tubes may be laminar or turbulent, and h jumps severalfold");
  if (tube.passage.stream.viscosities) {
    // Zones do not jump, but each regime can still hold an optimum. So a solver must try each.
    sheet.regime("tube_regime", tube.passage.reynolds, {kLaminarEnd, kTurbulentStart});
  }
  if (!is_detailed(sheet) && tube.medium.usually_gas) {
    advise("tube_reynolds", -kInfinity, kTurbulentStart,
           "beyond it the literature level uses a correlation for liquids, 30% high for a gas");
  }
  if (!is_detailed(sheet) && sheet.has(side + ".wall_viscosity")) {
    advise("tube_reynolds", kTurbulentStart, kInfinity,
           "below it the literature level makes no use of wall_viscosity in the tubes");
  }
}

void check_conduction(Sheet& sheet, const Shells& shells, const Thermal& thermal) {
  const Bundle& bundle = shells.bundle;
  const Real section = bundle.metal_section() * bundle.tubes;
  const Real along = sheet.input("material.conductivity") * section / bundle.length *
                     shells.in_parallel / shells.in_series;
  write_conduction(sheet, WallConduction{along, along}.parameter(thermal.exchange), thermal,
                   Conduction::LeftOut);
}

}  // namespace

void rate(Sheet& sheet) {
  const Shells shells(sheet);
  const Bundle& bundle = shells.bundle;
  const Thermal thermal = write_performance(sheet, shells, shells.area());
  const SideRating& shell = shells.in_shell == "hot" ? thermal.hot : thermal.cold;
  const SideRating& tube = shells.in_shell == "hot" ? thermal.cold : thermal.hot;

  write_passes(sheet, shells, thermal);
  write_bundle(sheet, bundle);
  shells.shell_side->write(sheet, shell.passage,
                           shells.in_series * sheet.input(shells.in_shell + ".f_factor"));
  write_place(sheet, "shell", shells.in_shell);
  write_place(sheet, "tube", tube.medium.inlet.side);
  if (shells.method.continuous_tube_side) {
    write_losses(sheet, shells, shell.passage, tube.passage);
  }
  check_tube_flow(sheet, tube, shells.method.continuous_tube_side);
  check_fit(sheet, bundle);
  check_conduction(sheet, shells, thermal);
  if (has_rules(sheet)) {
    write_rules(sheet, bundle, {shells.share_of(shell.medium.inlet), shells.shell_nozzles},
                {shells.share_of(tube.medium.inlet), shells.tube_nozzles},
                shell.passage.flow_area / shells.in_parallel);
  }
  if (is_detailed(sheet)) {
    write_construction(sheet, shells, shell.passage, tube.passage);
  }
  write_stress(sheet, "hoop stress in the tubes, from the higher pressure",
               [&](const std::string& /*side*/, const Real& pressure) {
                 return pressure * bundle.outer / (bundle.outer - bundle.inner);
               });
}

}  // namespace hxopt::shell_and_tube
