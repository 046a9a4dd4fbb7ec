// Rates a shell-and-tube exchanger with one shell pass in each shell (Tharakeshwar 2016, Eqs.
// 1-22).
#include "model/sheet.hpp"
#include "physics/arrangements/shell_passes.hpp"
#include "physics/arrangements/wall_conduction.hpp"
#include "physics/correlations/tube_flow.hpp"
#include "physics/exchangers/shell_and_tube/mass.hpp"
#include "physics/exchangers/shell_and_tube/rules.hpp"
#include "physics/exchangers/shell_and_tube/shell_and_tube.hpp"
#include "physics/exchangers/shell_and_tube/surfaces.hpp"
#include "physics/exchangers/shell_and_tube/vibration.hpp"
#include "physics/rating/conduction_check.hpp"
#include "physics/rating/performance.hpp"
#include "physics/rating/stress.hpp"

namespace hxopt::shell_and_tube {
namespace {

/// Repeats a stream's main outputs under its location, "shell" or "tube": hot_h as shell_h, say.
void write_by_location(Sheet& sheet, const std::string& location, const std::string& side) {
  for (const char* quantity : {"_velocity", "_reynolds", "_h", "_pressure_drop"}) {
    const Output original = sheet.find_output(side + quantity);
    sheet.output(location + quantity, original.measure, original.value, original.meaning,
                 original.better);
  }
}

/// Writes the outputs that depend on the passes: the attainable duty, U, the LMTD and F.
void write_passes(Sheet& sheet, const Shells& shells, const ShellPasses& passes,
                  const ThermalRating& thermal) {
  const Exchange& exchange = thermal.exchange;
  const Real max_effectiveness = passes.with_even_passes(exchange).max_effectiveness();
  Real max_duty = thermal.ideal_duty * passes.by_tube_passes(1, max_effectiveness);
  if (thermal.property_error && is_detailed(sheet)) {  // the error is set only for real fluids
    // With varying properties, the maximum effectiveness is known only at the mean capacity rates.
    const Real inlet_delta_t =
        thermal.hot.medium.inlet_temperature - thermal.cold.medium.inlet_temperature;
    const Real at_mean_rates =
        abs(inlet_delta_t) * exchange.min_capacity_rate() * max_effectiveness;
    const Real share = min(at_mean_rates / max(abs(thermal.ideal_duty), DBL_MIN), 1);
    max_duty = thermal.ideal_duty * passes.by_tube_passes(1, max(share, thermal.effectiveness));
  }
  sheet.output("max_duty", "W", max_duty,
               "the most that this number of shells in series, with these tube passes, can deliver",
               Better::Higher);
  // max_duty differs between designs if a search varies the shells in series, or can choose one
  // tube pass, which is counterflow and can reach the ideal duty.
  sheet.declare_maximum(
      attainable_duty("max_duty", {{.input = "tube_passes", .below = 2}, {"shells_in_series"}}));
  sheet.output("overall_coefficient", "W/(m^2*K)", exchange.ua / shells.area_less_margin,
               "U, on the outer area", Better::Higher);
  sheet.output("lmtd", "delta_degC", thermal.duty / (exchange.ua * thermal.lmtd_correction),
               "log-mean temperature difference, as in counterflow");
  sheet.output("lmtd_correction", "", thermal.lmtd_correction, "F in duty = U A F LMTD");
  sheet.limit({"lmtd_correction", 0.75, kInfinity,
               "usual practice: below it the duty hardly grows with the area, and a small upset "
               "loses it; use one tube pass, or more shells_in_series",
               severity_of_rules(sheet)});
}

/// Writes the parts of the tube side's pressure drop, and the losses in the nozzles.
void write_losses(Sheet& sheet, const Shells& shells, const Passage& shell, const Passage& tube) {
  const auto output = [&](const std::string& side, const Passage& flow, const std::string& part,
                          const char* meaning) {
    sheet.output(side + part, "Pa", flow.stream.flowing * shells.in_series * flow.details.at(part),
                 meaning);
  };
  output("shell_", shell, "nozzle_pressure_drop", "pressure drop in the shell side's nozzles");
  output("tube_", tube, "friction_pressure_drop", "pressure drop along the tubes");
  output("tube_", tube, "return_pressure_drop", "pressure drop at the ends of the tube passes");
  output("tube_", tube, "nozzle_pressure_drop", "pressure drop in the tube side's nozzles");
}

/// Returns the thermal resistance of the tube walls, in K/W. It is 0 at the literature level.
Real wall_resistance(Sheet& sheet, const Shells& shells) {
  if (!is_detailed(sheet)) {
    return 0;
  }
  const Bundle& bundle = shells.bundle;
  return bundle.tube_diameter * log(bundle.tube_diameter / bundle.tube_inner_diameter) /
         (2 * sheet.input("material.conductivity") * shells.area_less_margin);
}

/// Writes the outputs that only the detailed level has: the clean U, the vibration check and the
/// mass.
void write_construction(Sheet& sheet, const Shells& shells, const Passage& shell,
                        const Passage& tube) {
  const Real clean_resistance =
      1 / shell.film_conductance + 1 / tube.film_conductance + wall_resistance(sheet, shells);
  sheet.output("clean_coefficient", "W/(m^2*K)", 1 / (clean_resistance * shells.area_less_margin),
               "U without fouling, on the outer area", Better::Higher);
  write_vibration(
      sheet, shells.bundle, shell.stream, tube.stream,
      sheet.find_output("shell_velocity").value * shells.shell_side->pitch_velocity_factor());
  write_mass(sheet, shells.bundle, shell.stream.side, shells.count());
}

/// Warns of a flow outside the tube-side correlations' ranges, and declares the flow regimes that a
/// solver must try. `continuous` says whether the correlations without jumps are in use.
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
    // Nothing jumps, but laminar flow can have a separate optimum, so a solver must try it.
    sheet.regime("tube_regime", tube.passage.reynolds, {kLaminarEnd});
    return;
  }
  sheet.output("tube_transition_margin", "", abs(tube.passage.reynolds / kLaminarEnd - 1),
               "distance of the tubes' Reynolds number from 2300, as a share of that",
               Better::Higher);
  advise("tube_transition_margin", 0.2, kInfinity,
         "near Re 2300 the flow in the tubes may be laminar or turbulent, and h jumps severalfold");
  if (tube.passage.stream.viscosity_range) {  // set only for a real fluid that is rated in zones
    // A rating in zones does not jump, but each regime can have an optimum that a solver must try.
    sheet.regime("tube_regime", tube.passage.reynolds, {kLaminarEnd, kTurbulentStart});
  }
  if (!is_detailed(sheet) && tube.medium.nominally_gas) {
    advise("tube_reynolds", -kInfinity, kTurbulentStart,
           "beyond it the literature level uses a correlation for liquids, 30% high for a gas");
  }
  if (!is_detailed(sheet) && sheet.has(side + ".wall_viscosity")) {
    advise("tube_reynolds", kTurbulentStart, kInfinity,
           "below it the literature level makes no use of wall_viscosity in the tubes");
  }
}

/// Warns if axial conduction in the tube walls, which the model leaves out, would matter.
void check_conduction(Sheet& sheet, const Shells& shells, const ThermalRating& thermal) {
  const Bundle& bundle = shells.bundle;
  const Real section = bundle.metal_section() * bundle.tubes;
  const Real along = sheet.input("material.conductivity") * section / bundle.length *
                     shells.in_parallel / shells.in_series;
  write_conduction(sheet, WallConduction{along, along}.conduction_parameter(thermal.exchange),
                   thermal, Conduction::LeftOut);
}

}  // namespace

void rate(Sheet& sheet) {
  const Shells shells(sheet);
  const Bundle& bundle = shells.bundle;
  const ShellSurface outside(sheet, shells);
  const TubeSurface inside(sheet, shells);
  const ShellPasses passes(shells.in_series, bundle.passes, shells.hot_in_shell ? "cold" : "hot");
  Hardware hardware{.hot = &outside,
                    .cold = &inside,
                    .arrangement = &passes,
                    .area = shells.area(),
                    .wall_resistance = wall_resistance(sheet, shells),
                    .priced_units = shells.count()};
  if (!shells.hot_in_shell) {
    std::swap(hardware.hot, hardware.cold);
  }
  const ThermalRating thermal = write_performance(sheet, hardware);
  const SideRating& shell = shells.hot_in_shell ? thermal.hot : thermal.cold;
  const SideRating& tube = shells.hot_in_shell ? thermal.cold : thermal.hot;
  const std::string& in_shell = shell.medium.inlet.side;

  write_passes(sheet, shells, passes, thermal);
  write_bundle(sheet, bundle);
  shells.shell_side->write(sheet, shell.passage,
                           shells.in_series * sheet.input(in_shell + ".f_factor"));
  write_by_location(sheet, "shell", in_shell);
  write_by_location(sheet, "tube", tube.medium.inlet.side);
  if (shells.method.continuous_tube_side) {  // Bell-Delaware, the only method with nozzles
    write_losses(sheet, shells, shell.passage, tube.passage);
  }
  check_tube_flow(sheet, tube, shells.method.continuous_tube_side);
  check_fit(sheet, bundle);
  check_conduction(sheet, shells, thermal);
  if (has_rules(sheet)) {
    write_rules(sheet, bundle, {shells.stream_per_shell(shell.medium.inlet), shells.shell_nozzles},
                {shells.stream_per_shell(tube.medium.inlet), shells.tube_nozzles},
                shell.passage.flow_area / shells.in_parallel);
  }
  if (is_detailed(sheet)) {
    write_construction(sheet, shells, shell.passage, tube.passage);
  }
  write_stress(sheet, "hoop stress in the tubes, from the higher pressure",
               [&](const std::string& /*side*/, const Real& pressure) {
                 return pressure * bundle.tube_diameter /
                        (bundle.tube_diameter - bundle.tube_inner_diameter);
               });
}

}  // namespace hxopt::shell_and_tube
