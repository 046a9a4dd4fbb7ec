// A shell-and-tube exchanger with one shell pass, by Kern's method (Tharakeshwar 2016, Eqs. 1-22).
#include <numbers>

#include "engine/sheet.hpp"
#include "physics/effectiveness.hpp"
#include "physics/kern.hpp"
#include "physics/mean_temperature.hpp"
#include "physics/performance.hpp"
#include "physics/registry.hpp"
#include "physics/tube_flow.hpp"

namespace hxopt {
namespace {

using std::numbers::pi;

/// Lengths are in m.
struct Bundle {
  Real shell_diameter;
  Real outer;  ///< diameter of a tube
  Real inner;
  Real pitch_ratio;
  Real equivalent_diameter;
  Real length;
  Real baffle_spacing;
  Real passes;
  Real tubes;

  [[nodiscard]] Real area() const { return pi * outer * length * tubes; }
  /// One tube pass is counterflow.
  [[nodiscard]] Real by_passes(const Real& one, const Real& several) const {
    return if_below(passes, 1.5, one, several);
  }
};

struct Rated {
  Passage shell;
  Passage tube;
  HeatBalance heat;
};

Real count_tubes(Sheet& sheet, const Bundle& bundle) {
  if (sheet.has("tube_count")) {
    return sheet.input("tube_count");
  }
  Real diameter = bundle.shell_diameter;  // the papers take the shell's for the bundle's
  if (sheet.chosen("level", "detailed")) {
    diameter = diameter - sheet.input("shell_clearance");
  }
  const Real tubes = kern::tubes_in(sheet.chosen("layout", "square"), bundle.passes, diameter,
                                    bundle.pitch_ratio * bundle.outer);
  sheet.require({tubes,
                 1,
                 kMostWhole,
                 "the shell must hold at least one tube, and at most a billion",
                 {"shell_diameter", "tube_diameter"}});
  return sheet.whole("tube_count", tubes);
}

Bundle read_bundle(Sheet& sheet) {
  const Real outer = sheet.input("tube_diameter"), pitch_ratio = sheet.input("pitch_ratio");
  Bundle bundle{.shell_diameter = sheet.input("shell_diameter"),
                .outer = outer,
                .inner = 0.8 * outer,
                .pitch_ratio = pitch_ratio,
                .equivalent_diameter =
                    outer * kern::equivalent_ratio(sheet.chosen("layout", "square"), pitch_ratio),
                .length = sheet.input("tube_length"),
                .baffle_spacing = sheet.input("baffle_spacing"),
                .passes = sheet.input("tube_passes")};
  if (sheet.has("tube_thickness")) {
    bundle.inner = outer - 2 * sheet.input("tube_thickness");
    sheet.require_positive(bundle.inner, "the tube's wall must be thinner than its radius",
                           {"tube_thickness", "tube_diameter"});
  }
  bundle.tubes = count_tubes(sheet, bundle);
  return bundle;
}

/// (mu / mu_wall)^0.14, where the stream gives a viscosity at the wall.
Real wall_factor(Sheet& sheet, const Stream& stream) {
  const std::string key = stream.side + ".wall_viscosity";
  return sheet.has(key) ? pow(stream.viscosity / sheet.input(key), 0.14) : 1;
}

Passage through_shell(Sheet& sheet, const Bundle& bundle, const Stream& stream) {
  const Real De = bundle.equivalent_diameter, Ds = bundle.shell_diameter, B = bundle.baffle_spacing;
  const Real flow_area = Ds * B * (1 - 1 / bundle.pitch_ratio);
  const Real G = stream.mass_flow / flow_area;
  const Real Re = G * De / stream.viscosity;
  const Real Nu = kern::nusselt(Re, stream.prandtl, wall_factor(sheet, stream));
  const Real f = kern::friction(Re);
  const Real drop = f * square(G) / (2 * stream.density) * bundle.length * Ds / (B * De);
  return {stream, flow_area, Re, Nu * stream.conductivity() / De, f, stream.flowing * drop};
}

Passage through_tubes(Sheet& sheet, const Bundle& bundle, const Stream& stream) {
  const Real di = bundle.inner, slenderness = di / bundle.length;
  const Real flow_area = pi / 4 * square(di) * bundle.tubes / bundle.passes;
  const Real G = stream.mass_flow / flow_area;
  const Real Re = G * di / stream.viscosity;
  const auto [Nu, f] =
      tube_flow::correlate(sheet, Re, stream.prandtl, slenderness, wall_factor(sheet, stream));
  const Real heads = (f / slenderness + sheet.input("return_loss")) * bundle.passes;
  const Real drop = heads * square(G) / (2 * stream.density);
  return {stream, flow_area, Re, Nu * stream.conductivity() / di, f, stream.flowing * drop};
}

Rated rate_bundle(Sheet& sheet, const Bundle& bundle, const Stream& hot, const Stream& cold) {
  const bool hot_shell = sheet.chosen("shell_side", "hot");
  const Passage shell = through_shell(sheet, bundle, hot_shell ? hot : cold);
  const Passage tube = through_tubes(sheet, bundle, hot_shell ? cold : hot);

  const auto fouled = [&](const Passage& passage) {
    return 1 / passage.coefficient + sheet.input(passage.stream.side + ".fouling");
  };
  const Real ratio = bundle.outer / bundle.inner;
  Real resistance = fouled(shell) + ratio * fouled(tube);  // 1 / U, on the outer area
  if (sheet.chosen("level", "detailed")) {
    resistance =
        resistance + bundle.outer * log(ratio) / (2 * sheet.input("material.conductivity"));
  }
  const auto arrangement = [&](const Real& N, const Real& Cr) {
    return bundle.by_passes(effectiveness::counterflow(N, Cr), effectiveness::one_shell(N, Cr));
  };
  return {shell, tube, balance_heat(hot, cold, bundle.area() / resistance, arrangement)};
}

/// The stream's outputs again, under the name of its place.
void write_place(Sheet& sheet, const std::string& place, const Passage& passage) {
  for (const char* quantity : {"_velocity", "_reynolds", "_h", "_pressure_drop"}) {
    const Output same = sheet.find_output(passage.stream.side + quantity);
    sheet.output(place + quantity, same.unit, same.value, same.meaning);
  }
}

void write_bundle(Sheet& sheet, const Bundle& bundle) {
  sheet.output("tube_count", "", bundle.tubes, "number of tubes");
  sheet.output("tubes_per_pass", "", bundle.tubes / bundle.passes, "number of tubes in a pass");
  sheet.limit({.output = "tubes_per_pass", .low = 1, .reason = "each pass needs a tube"});
  sheet.output("tube_inner_diameter", "m", bundle.inner, "inner diameter of a tube");
  sheet.output("tube_pitch", "m", bundle.pitch_ratio * bundle.outer, "distance between tube axes");
  sheet.output("tube_clearance", "m", (bundle.pitch_ratio - 1) * bundle.outer, "gap between tubes");
  sheet.output("equivalent_diameter", "m", bundle.equivalent_diameter,
               "equivalent diameter of the shell side");
}

void rate(Sheet& sheet) {
  const Bundle bundle = read_bundle(sheet);
  const auto [shell, tube, heat] = at_mean_temperatures(
      sheet, [&](const auto&... streams) { return rate_bundle(sheet, bundle, streams...); });
  const bool hot_shell = shell.stream.side == "hot";
  const Passage &hot = hot_shell ? shell : tube, &cold = hot_shell ? tube : shell;
  write_performance(sheet, hot, cold, heat, bundle.area());

  const effectiveness::OneShell one_shell{heat.ntu, heat.capacity_ratio};
  const Real F = bundle.by_passes(1, one_shell.lmtd_correction());
  sheet.output("max_duty", "W", heat.ideal_duty * bundle.by_passes(1, one_shell.greatest()),
               "the most that a single shell with these tube passes can deliver");
  sheet.output("overall_coefficient", "W/(m^2*K)", heat.ua / bundle.area(), "U, on the outer area");
  sheet.output("lmtd", "delta_degC", heat.duty / (heat.ua * F),
               "log-mean temperature difference, as in counterflow");
  sheet.output("lmtd_correction", "", F, "F in duty = U A F LMTD");

  write_bundle(sheet, bundle);
  write_place(sheet, "shell", shell);
  write_place(sheet, "tube", tube);
  kern::advise_range(sheet, "shell_reynolds");
  tube_flow::advise_range(sheet, tube.stream.side + "_prandtl");
}

}  // namespace

Exchanger shell_and_tube() {
  const Domain positive = Domain::positive(), any = Domain::not_negative();
  const Domain passes{1, 8, "1, 2, 4, 6 or 8", true, {1, 2, 4, 6, 8}};
  const char* const metal = "stainless-steel";
  const Prices tharakeshwar{.base_price = 8000,
                            .area_price = 259.2,
                            .area_exponent = 0.91,
                            .electricity_per_kwh = 0.12,
                            .hours_a_year = 7000,
                            .pump_efficiency = 0.8};
  return {
      .name = "shell-and-tube",
      .inputs = with_common_inputs(
          {
              {"shell_diameter", "m", positive, "inner diameter of the shell"},
              {"tube_diameter", "m", positive, "outer diameter of a tube"},
              {"baffle_spacing", "m", positive, "distance between baffles"},
              {"tube_length", "m", positive, "length of a tube"},
              {"tube_passes", "", passes, "number of tube passes"},
              {"tube_count", "", Domain::count(), "number of tubes, where it is known"},
              {"tube_thickness", "m", positive, "wall of a tube; by default 0.1 of its diameter"},
              {"pitch_ratio", "", {1.01, 10, "from 1.01 to 10"}, "pitch over tube diameter", 1.25},
              {"return_loss", "", any, "velocity heads lost in each tube pass", 2.5},
              {"shell_clearance", "m", any, "shell diameter less bundle diameter", 0.015},
              {"hot.wall_viscosity", "Pa*s", positive, "viscosity at the wall"},
              {"cold.wall_viscosity", "Pa*s", positive, "viscosity at the wall"},
          },
          tharakeshwar, metal),
      .options =
          {
              {"level", {"detailed", "literature"}, "all the physics, or the papers' equations"},
              {"shell_side", {"hot", "cold"}, "the stream in the shell"},
              {"layout", {"triangular", "square"}, "the pattern of the tubes"},
              {"entropy", {"incompressible", "ideal-gas"}, "how friction enters the entropy"},
          },
      .metal = metal,
      .rate = rate,
  };
}

}  // namespace hxopt
