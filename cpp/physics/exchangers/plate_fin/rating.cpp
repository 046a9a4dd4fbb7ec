// Rates a plate-fin core. At the literature level this is Yousefi 2012, Eqs. 1-15.
#include <memory>

#include "physics/arrangements/crossflow_passes.hpp"
#include "physics/exchangers/plate_fin/finned_surface.hpp"
#include "physics/exchangers/plate_fin/plate_fin.hpp"
#include "physics/rating/conduction_check.hpp"
#include "physics/rating/stress.hpp"

namespace hxopt::plate_fin {
namespace {

bool includes_conduction(const Sheet& sheet) {
  return is_detailed(sheet) && sheet.chosen("wall_conduction", "included");
}

/// Returns k A / L along a side's flow, in W/K, for metal of this total thickness in m.
Real conductance_along(Sheet& sheet, const Side& side, const Real& thickness) {
  return sheet.input("material.conductivity") * thickness * side.width / side.length;
}

/// Returns the axial conductances of the plates, and of the fins that run unbroken along each flow.
WallConduction wall_conduction(Sheet& sheet, const Core& core) {
  const Real plates = 2 * core.cold.layers * core.plate_thickness;
  const Real hot = core.hot.layers * core.hot.layer.axial_conduction_thickness;
  const Real cold = core.cold.layers * core.cold.layer.axial_conduction_thickness;
  if (core.counterflow) {
    const Real both = conductance_along(sheet, core.hot, plates + hot + cold);
    return {both, both};
  }
  return {conductance_along(sheet, core.hot, plates + hot),
          conductance_along(sheet, core.cold, plates + cold)};
}

/// Returns the thermal resistance across the plates, in K/W. It is 0 at the literature level.
Real wall_resistance(Sheet& sheet, const Core& core) {
  const Real area = area_without_margin(sheet, 2 * core.hot.layers * core.plate_area);
  return core.detailed ? core.plate_thickness / (sheet.input("material.conductivity") * area) : 0;
}

std::unique_ptr<Arrangement> arrangement_of(Sheet& sheet, const Core& core) {
  if (!core.detailed) {
    return std::make_unique<ApproximateCrossflow>();
  }
  const auto wall =
      includes_conduction(sheet) ? std::optional(wall_conduction(sheet, core)) : std::nullopt;
  if (!core.counterflow) {
    return std::make_unique<Crossflow>(core.passes(), wall);
  }
  if (wall) {
    return std::make_unique<ConductingCounterflow>(wall->along_hot);
  }
  return std::make_unique<SimpleArrangement>(effectiveness::counterflow);
}

void write_fin(Sheet& sheet, const std::string& prefix, const Side& side) {
  sheet.output(prefix + "hydraulic_diameter", measure::small_length(),
               side.layer.hydraulic_diameter, "hydraulic diameter of a channel");
  side.fin->write_shape();
}

/// Collects what a fin needs to check one side's flow against its correlation's range.
RatedFlow rated_flow(Sheet& sheet, const Surface& surface, const Side& side,
                     const SideRating& rating) {
  const Passage& passage = rating.passage;
  const Stream& stream = passage.stream;
  RatedFlow flow{.side = stream.side,
                 .mean = {passage.reynolds, stream.prandtl, side.length, side.layer_gap},
                 .least_Re = passage.reynolds,
                 .most_Re = passage.reynolds,
                 .flowing = stream.flowing};
  if (rating.medium.is_tabulated()) {
    const Real at_inlet = surface.flow(rating.medium.inlet).reynolds;
    const Real at_outlet = surface.flow(rating.medium.stream(rating.outlet_enthalpy())).reynolds;
    flow.least_Re = min(min(at_inlet, at_outlet), passage.reynolds);
    flow.most_Re = max(max(at_inlet, at_outlet), passage.reynolds);
  }
  if (includes_conduction(sheet)) {
    // At 1 m for each layer, the total thickness equals the number of layers.
    flow.conduction_per_thickness =
        stream.flowing * conductance_along(sheet, side, side.layers) / rating.capacity_rate;
  }
  return flow;
}

/// Writes one side's outputs, and returns its pressure drop over its reference pressure drop.
Real write_side(Sheet& sheet, const Surface& surface, const Side& side, const SideRating& rating) {
  const Passage& passage = rating.passage;
  const std::string& name = passage.stream.side;
  sheet.output(name + "_area", "m^2", side.area, "heat transfer area of one side");
  sheet.output(name + "_j", "", passage.details.at("j"), "Colburn factor", Better::Higher);
  if (is_detailed(sheet)) {
    sheet.output(name + "_fin_efficiency", "", passage.details.at("fin_efficiency"),
                 "efficiency of a fin", Better::Higher);
    sheet.output(name + "_surface_efficiency", "", passage.details.at("surface_efficiency"),
                 "efficiency of fins and plates together", Better::Higher);
  }
  side.fin->write_flow_limits(rated_flow(sheet, surface, side, rating));
  const Real drop = sheet.find_output(name + "_pressure_drop").value;
  return drop / sheet.input(name + ".reference_pressure_drop");
}

/// Warns where a counterflow core lies outside the model's assumptions.
void check_counterflow(Sheet& sheet, const Core& core, const ThermalRating& thermal) {
  const Real lambda = wall_conduction(sheet, core).along_hot / thermal.exchange.min_capacity_rate();
  write_conduction(sheet, lambda, thermal,
                   includes_conduction(sheet) ? Conduction::Exact : Conduction::LeftOut);
  sheet.limit({"ntu", -kInfinity, 50,
               "beyond it a flow that is 5% uneven can cost 0.01 of effectiveness, and even flow "
               "is assumed",
               Severity::Advisory});
  sheet.output("width_ratio", "", core.hot.width / core.hot.length,
               "width of the core over its length");
  sheet.limit({"width_ratio", -kInfinity, 1,
               "so wide a counterflow core needs distributors as large as itself, and they are "
               "left out",
               Severity::Advisory});
}

/// Warns where a cross-flow core lies outside the model's assumptions.
void check_crossflow(Sheet& sheet, const Core& core, const ThermalRating& thermal) {
  write_conduction(sheet, wall_conduction(sheet, core).conduction_parameter(thermal.exchange),
                   thermal, includes_conduction(sheet) ? Conduction::Fitted : Conduction::LeftOut);
  sheet.limit({"ntu", -kInfinity, 20,
               "beyond it uneven flow and conduction along the plates decide the effectiveness",
               Severity::Advisory});
}

/// Sets the limits on the shape of any core, and writes its stress.
void check_core(Sheet& sheet, const Core& core) {
  sheet.output("outer_layer_share", "", 2 / core.cold.layers,
               "share of the cold layers that lie at the outside of the stack");
  sheet.limit({"outer_layer_share", -kInfinity, 0.25,
               "the two outer layers are heated from one side only, and are rated as if from both",
               Severity::Advisory});
  if (const Real blocks = core.passes().blocks(); !is_same(blocks, 1)) {
    sheet.output("layers_per_block", "", core.hot.layers / blocks,
                 "hot layers in each of the blocks that the passes divide the stack into");
    sheet.limit({"layers_per_block", 1, kInfinity, "each block of the stack needs a hot layer"});
  }
  const Real longest = max(max(core.hot.length, core.hot.width), core.stack_height);
  const Real shortest = min(min(core.hot.length, core.hot.width), core.stack_height);
  sheet.output("aspect_ratio", "", longest / shortest, "longest over shortest edge of the core");
  sheet.limit({"aspect_ratio", -kInfinity, 50,
               "in so slender a core the headers and side bars matter, and they are left out",
               Severity::Advisory});
  // The fins hold the plates together, and each plate is a beam that is clamped at the fins.
  write_stress(sheet, "the greater of the tension in the fins and the bending stress in the plates",
               [&](const std::string& side, const Real& pressure) {
                 const FinGeometry& layer = (side == "hot" ? core.hot : core.cold).layer;
                 return pressure * max(layer.spacing / layer.thickness,
                                       square(layer.spacing / core.plate_thickness) / 2);
               });
}

}  // namespace

void rate(Sheet& sheet) {
  const Core core = read_core(sheet);
  const FinnedSurface hot(sheet, core, core.hot), cold(sheet, core, core.cold);
  const std::unique_ptr<Arrangement> arrangement = arrangement_of(sheet, core);
  const ThermalRating thermal =
      write_performance(sheet, {.hot = &hot,
                                .cold = &cold,
                                .arrangement = arrangement.get(),
                                .area = core.hot.area + core.cold.area,
                                .wall_resistance = wall_resistance(sheet, core)});

  const Real metal = core.hot.layers * core.hot.layer.metal_per_area +
                     core.cold.layers * (core.cold.layer.metal_per_area + 2 * core.plate_thickness);
  sheet.output("stack_height", "m", core.stack_height, "height of the stack, across both flows");
  sheet.output("volume", "m^3", core.plate_area * core.stack_height, "volume of the core");
  sheet.output("mass", "kg", core.plate_area * metal * sheet.input("material.density"),
               "mass of fins and plates", Better::Lower, Headline::Size);

  const Real hot_relative_drop = write_side(sheet, hot, core.hot, thermal.hot);
  const Real cold_relative_drop = write_side(sheet, cold, core.cold, thermal.cold);
  sheet.output("relative_pressure_drop", "", hot_relative_drop + cold_relative_drop,
               "sum of each side's pressure drop over its reference");
  write_fin(sheet, "", core.hot);
  if (core.cold.fin != core.hot.fin) {
    write_fin(sheet, "cold_", core.cold);
  }
  (core.counterflow ? check_counterflow : check_crossflow)(sheet, core, thermal);
  check_core(sheet, core);
}

}  // namespace hxopt::plate_fin
