// Rates a plate-fin core. At the literature level this is Yousefi 2012, Eqs. 1-15.
#include "model/sheet.hpp"
#include "physics/arrangements/effectiveness.hpp"
#include "physics/arrangements/wall_conduction.hpp"
#include "physics/exchangers/plate_fin/core.hpp"
#include "physics/exchangers/plate_fin/plate_fin.hpp"
#include "physics/exchangers/plate_fin/pressure_drop.hpp"
#include "physics/rating/performance.hpp"
#include "physics/rating/stress.hpp"

namespace hxopt::plate_fin {
namespace {

/// The places of the values in a passage's `details`.
enum Detail : std::uint8_t { Colburn, FinEfficiency, SurfaceEfficiency };

class PlateFin final : public Hardware {
 public:
  explicit PlateFin(Sheet& sheet) : core(read_core(sheet)), sheet_(&sheet) {}

  [[nodiscard]] Passage flow(const Stream& stream) const override {
    const Side& side = side_of(stream);
    const Real Dh = side.layer.hydraulic_diameter;
    const Real flow_area = side.flow_area();
    const Real G = stream.mass_flow / flow_area;
    const Real Re = G * Dh / stream.viscosity;
    auto [j, f] = side.fin->correlate({Re, stream.prandtl, side.length, side.gap});
    j = j * sheet_->input(stream.side + ".h_factor");
    f = f * sheet_->input(stream.side + ".f_factor");
    Real efficiency = 1, surface_efficiency = 1, fouling = 0;
    Real h = j * G * stream.specific_heat * pow(stream.prandtl, -2.0 / 3);
    if (core.detailed) {
      h = h * stream.wall_factor();
      f = f * stream.wall_factor(-0.14);
      efficiency = fin_efficiency(side.layer, h, conductivity());
      surface_efficiency = side.layer.plate_share + side.layer.fin_share * efficiency;
      fouling = sheet_->input(stream.side + ".fouling");
    }
    const Real drop = friction_drop(G, f, side.length * side.passes, Dh, stream.density);
    Passage passage{stream, flow_area, Re, h, f, drop};
    passage.cover(surface_efficiency * less_margin(*sheet_, side.area), fouling);
    passage.details = {j, efficiency, surface_efficiency};
    return passage;
  }

  [[nodiscard]] Real effectiveness(const Exchange& exchange) const override {
    const Real N = exchange.ntu(), Cr = exchange.capacity_ratio();
    if (!core.detailed) {
      return effectiveness::crossflow_approximate(N, Cr);
    }
    const WallConduction wall = conduction();
    if (core.counterflow) {
      return effectiveness::counterflow(conducts() ? conducting_ntu(exchange, wall.along_hot) : N,
                                        Cr);
    }
    return core.passes().effectiveness(exchange, conducts() ? &wall : nullptr);
  }

  [[nodiscard]] Real wall_resistance() const override {
    const Real wall_area = less_margin(*sheet_, 2 * core.hot.layers * core.plate);
    return core.detailed ? core.plate_thickness / (conductivity() * wall_area) : 0;
  }

  [[nodiscard]] Real end_loss(const Passage& passage, const Real& inlet_density,
                              const Real& outlet_density) const override {
    const Side& side = side_of(passage.stream);
    const Real G = passage.stream.mass_flow / passage.flow_area;
    const Real sigma = passage.flow_area / (side.width * core.stack_height / side.passes);
    const Real between = passage.stream.density;
    const Real turn = end_drop(G, sigma, between, between) + turn_drop(G, between);
    return core.detailed
               ? end_drop(G, sigma, inlet_density, outlet_density) + (side.passes - 1) * turn
               : 0;
  }

  [[nodiscard]] bool as_published() const override { return !core.detailed; }
  [[nodiscard]] bool unmixed() const override { return !core.counterflow; }
  [[nodiscard]] Real crossings() const override { return core.passes().crossings(); }
  [[nodiscard]] bool radiates() const override { return false; }

  [[nodiscard]] bool conducts() const {
    return core.detailed && sheet_->chosen("wall_conduction", "included");
  }

  /// Through the plates, and through the fins that run unbroken along each flow.
  [[nodiscard]] WallConduction conduction() const {
    const Real plates = 2 * core.cold.layers * core.plate_thickness;
    const Real hot = core.hot.layers * core.hot.layer.conducting_thickness;
    const Real cold = core.cold.layers * core.cold.layer.conducting_thickness;
    if (core.counterflow) {
      const Real both = along(core.hot, plates + hot + cold);
      return {both, both};
    }
    return {along(core.hot, plates + hot), along(core.cold, plates + cold)};
  }

  /// The conductance of a sheet of the metal along a side's flow, in W/K.
  [[nodiscard]] Real along(const Side& side, const Real& thickness) const {
    return conductivity() * thickness * side.width / side.length;
  }

  Core core;

 private:
  [[nodiscard]] const Side& side_of(const Stream& stream) const {
    return stream.side == "hot" ? core.hot : core.cold;
  }
  [[nodiscard]] Real conductivity() const { return sheet_->input("material.conductivity"); }

  Sheet* sheet_;
};

void write_fin(Sheet& sheet, const std::string& prefix, const Side& side) {
  sheet.output(prefix + "hydraulic_diameter", measure::small_length(),
               side.layer.hydraulic_diameter, "hydraulic diameter of a channel");
  side.fin->write_shape();
}

RatedFlow rated_flow(const PlateFin& hardware, const Side& side, const SideRating& course) {
  const Passage& passage = course.passage;
  const Stream& stream = passage.stream;
  RatedFlow flow{.side = stream.side,
                 .mean = {passage.reynolds, stream.prandtl, side.length, side.gap},
                 .least_Re = passage.reynolds,
                 .most_Re = passage.reynolds,
                 .flowing = stream.flowing};
  if (course.medium.tables) {
    const Real at_inlet = hardware.flow(course.medium.inlet).reynolds;
    const Real at_outlet = hardware.flow(course.medium.stream(course.outlet_enthalpy())).reynolds;
    flow.least_Re = min(min(at_inlet, at_outlet), passage.reynolds);
    flow.most_Re = max(max(at_inlet, at_outlet), passage.reynolds);
  }
  if (hardware.conducts()) {
    flow.conduction_per_thickness =
        stream.flowing * hardware.along(side, side.layers) / course.capacity_rate;
  }
  return flow;
}

/// Writes one side's outputs, and returns its share of the relative pressure drop.
Real write_side(Sheet& sheet, const PlateFin& hardware, const Side& side,
                const SideRating& course) {
  const Passage& passage = course.passage;
  const std::string& name = passage.stream.side;
  sheet.output(name + "_area", "m^2", side.area, "heat transfer area of one side");
  sheet.output(name + "_j", "", passage.details[Colburn], "Colburn factor", Better::Higher);
  if (hardware.core.detailed) {
    sheet.output(name + "_fin_efficiency", "", passage.details[FinEfficiency],
                 "efficiency of a fin", Better::Higher);
    sheet.output(name + "_surface_efficiency", "", passage.details[SurfaceEfficiency],
                 "efficiency of fins and plates together", Better::Higher);
  }
  side.fin->limit_flow(rated_flow(hardware, side, course));
  const Real drop = sheet.find_output(name + "_pressure_drop").value;
  return drop / sheet.input(name + ".reference_pressure_drop");
}

void check_counterflow(Sheet& sheet, const PlateFin& hardware, const Thermal& thermal) {
  const Real lambda = hardware.conduction().along_hot / thermal.exchange.least_rate();
  write_conduction(sheet, lambda, thermal,
                   hardware.conducts() ? Conduction::Exact : Conduction::LeftOut);
  sheet.limit({"ntu", -kInfinity, 50,
               "beyond it a flow that is 5% uneven can cost 0.01 of effectiveness, and even flow "
               "is assumed",
               Severity::Advisory});
  sheet.output("width_ratio", "", hardware.core.hot.width / hardware.core.hot.length,
               "width of the core over its length");
  sheet.limit({"width_ratio", -kInfinity, 1,
               "so wide a counterflow core needs distributors as large as itself, and they are "
               "left out",
               Severity::Advisory});
}

void check_crossflow(Sheet& sheet, const PlateFin& hardware, const Thermal& thermal) {
  write_conduction(sheet, hardware.conduction().parameter(thermal.exchange), thermal,
                   hardware.conducts() ? Conduction::Fitted : Conduction::LeftOut);
  sheet.limit({"ntu", -kInfinity, 20,
               "beyond it uneven flow and conduction along the plates decide the effectiveness",
               Severity::Advisory});
}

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
  const PlateFin hardware(sheet);
  const Core& core = hardware.core;
  const Thermal thermal = write_performance(sheet, hardware, core.hot.area + core.cold.area);

  const Real metal = core.hot.layers * core.hot.layer.metal_per_area +
                     core.cold.layers * (core.cold.layer.metal_per_area + 2 * core.plate_thickness);
  sheet.output("stack_height", "m", core.stack_height, "height of the stack, across both flows");
  sheet.output("volume", "m^3", core.plate * core.stack_height, "volume of the core");
  sheet.output("mass", "kg", core.plate * metal * sheet.input("material.density"),
               "mass of fins and plates", Better::Lower, Headline::Size);

  const Real hot_share = write_side(sheet, hardware, core.hot, thermal.hot);
  const Real cold_share = write_side(sheet, hardware, core.cold, thermal.cold);
  sheet.output("relative_pressure_drop", "", hot_share + cold_share,
               "sum of each side's pressure drop over its reference");
  write_fin(sheet, "", core.hot);
  if (core.cold.fin != core.hot.fin) {
    write_fin(sheet, "cold_", core.cold);
  }
  (core.counterflow ? check_counterflow : check_crossflow)(sheet, hardware, thermal);
  check_core(sheet, core);
}

}  // namespace hxopt::plate_fin
