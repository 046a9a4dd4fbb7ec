// A single-pass cross-flow plate-fin exchanger with offset strip fins (Yousefi 2012, Eqs. 1-15).
//
// N hot layers lie between N + 1 cold ones. Each stream's flow length is the other's width.
#include "engine/sheet.hpp"
#include "physics/core_pressure_drop.hpp"
#include "physics/effectiveness.hpp"
#include "physics/fin_geometry.hpp"
#include "physics/manglik_bergles.hpp"
#include "physics/mean_temperature.hpp"
#include "physics/performance.hpp"
#include "physics/registry.hpp"

namespace hxopt {
namespace {

/// The layers that one stream flows through.
struct Side {
  OffsetStripFin fin;
  Real layers;
  Real length;  ///< along the flow, m
  Real width;   ///< across it, m
  Real area;    ///< of heat transfer, m2
};

struct Core {
  Side hot;
  Side cold;
  Real plate;            ///< La Lb, m2
  Real plate_thickness;  ///< m
  Real stack_height;     ///< m
  bool detailed;
};

struct Flow {
  Passage passage;
  Real j;
  Real fin_efficiency;
  Real surface_efficiency;
  Real conductance;  ///< from the stream to the plates, W/K
};

struct Rated {
  Flow hot;
  Flow cold;
  HeatBalance heat;
};

/// With the prefix "cold_", what is not given is the same as on the hot side.
OffsetStripFin read_fin(Sheet& sheet, const std::string& prefix) {
  const auto key = [&](const char* name) {
    return sheet.has(prefix + name) ? prefix + name : std::string(name);
  };
  const std::string H = key("fin_height"), t = key("fin_thickness"), n = key("fin_frequency");
  const OffsetStripFin fin{sheet.input(H), sheet.input(t), sheet.input(n),
                           sheet.input(key("strip_length"))};
  sheet.require_positive(fin.spacing(), "the fins must be thinner than their pitch", {t, n});
  sheet.require_positive(fin.clear_height(), "the fins must be thinner than they are high", {t, H});
  return fin;
}

bool has_cold_fin(const Sheet& sheet) {
  return sheet.has("cold_fin_height") || sheet.has("cold_fin_thickness") ||
         sheet.has("cold_fin_frequency") || sheet.has("cold_strip_length");
}

Core read_core(Sheet& sheet) {
  const Real La = sheet.input("hot_length"), Lb = sheet.input("cold_length");
  const Real N = sheet.input("hot_layers"), tp = sheet.input("plate_thickness");
  const bool detailed = sheet.chosen("level", "detailed");
  const OffsetStripFin hot = read_fin(sheet, "");
  const OffsetStripFin cold = detailed && has_cold_fin(sheet) ? read_fin(sheet, "cold_") : hot;

  const Real plate = La * Lb;
  const auto layer_area = [&](const OffsetStripFin& fin) {
    return plate * (detailed ? fin.surface_ratio() : fin.literature_surface_ratio());
  };
  const Real cold_area_layers = sheet.chosen("cold_area_layers", "n") ? N : N + 1;
  const Real stack = detailed ? N * hot.height + (N + 1) * (cold.height + 2 * tp)
                              : hot.height - 2 * tp + N * (2 * hot.height + 2 * tp);
  return {.hot = {hot, N, La, Lb, layer_area(hot) * N},
          .cold = {cold, N + 1, Lb, La, layer_area(cold) * cold_area_layers},
          .plate = plate,
          .plate_thickness = tp,
          .stack_height = stack,
          .detailed = detailed};
}

Flow flow_through(Sheet& sheet, const Core& core, const Side& side, const Stream& stream) {
  const Real Dh = side.fin.hydraulic_diameter();
  const Real flow_area = side.fin.flow_area_per_width() * side.width * side.layers;
  const Real G = stream.mass_flow / flow_area;
  const Real Re = G * Dh / stream.viscosity;
  const Real j = manglik_bergles::j(Re, side.fin);
  const Real f = manglik_bergles::f(Re, side.fin);
  const Real h = j * G * stream.specific_heat * pow(stream.prandtl, -2.0 / 3);

  Real drop = friction_drop(stream, G, f, side.length, Dh);
  Real fin_efficiency = 1, fouled_h = h;
  if (core.detailed) {
    drop = drop + end_drop(stream, G, flow_area / (side.width * core.stack_height));
    fin_efficiency = side.fin.efficiency(h, sheet.input("material.conductivity"));
    fouled_h = h / (1 + h * sheet.input(stream.side + ".fouling"));
  }
  const Real surface_efficiency = 1 - side.fin.fin_share() * (1 - fin_efficiency);
  return {.passage = {stream, flow_area, Re, h, f, stream.flowing * drop},
          .j = j,
          .fin_efficiency = fin_efficiency,
          .surface_efficiency = surface_efficiency,
          .conductance = surface_efficiency * fouled_h * side.area};
}

Rated rate_core(Sheet& sheet, const Core& core, const Stream& hot_stream,
                const Stream& cold_stream) {
  const Flow hot = flow_through(sheet, core, core.hot, hot_stream);
  const Flow cold = flow_through(sheet, core, core.cold, cold_stream);
  Real ua = hot.conductance * cold.conductance / (hot.conductance + cold.conductance);
  if (core.detailed) {
    const Real wall_area = 2 * core.hot.layers * core.plate;
    ua = 1 / (1 / ua + core.plate_thickness / (sheet.input("material.conductivity") * wall_area));
  }
  const auto arrangement =
      core.detailed ? effectiveness::crossflow : effectiveness::crossflow_approximate;
  return {hot, cold, balance_heat(hot_stream, cold_stream, ua, arrangement)};
}

void write_fin(Sheet& sheet, const std::string& prefix, const OffsetStripFin& fin) {
  sheet.output(prefix + "hydraulic_diameter", "m", fin.hydraulic_diameter(),
               "hydraulic diameter of a channel");
  sheet.output(prefix + "alpha", "", fin.alpha(), "channel width over channel height");
  sheet.output(prefix + "delta", "", fin.delta(), "fin thickness over strip length");
  sheet.output(prefix + "gamma", "", fin.gamma(), "fin thickness over channel width");
  manglik_bergles::limit_shape(sheet, prefix);
}

/// Writes one side's outputs, and returns its share of the relative pressure drop.
Real write_side(Sheet& sheet, const Core& core, const Side& side, const Flow& flow) {
  const std::string& name = flow.passage.stream.side;
  sheet.output(name + "_area", "m^2", side.area, "heat transfer area of one side");
  sheet.output(name + "_j", "", flow.j, "Colburn factor");
  if (core.detailed) {
    sheet.output(name + "_fin_efficiency", "", flow.fin_efficiency, "efficiency of a fin");
    sheet.output(name + "_surface_efficiency", "", flow.surface_efficiency,
                 "efficiency of fins and plates together");
  }
  manglik_bergles::limit_reynolds(sheet, name + "_reynolds");
  return flow.passage.pressure_drop /
         sheet.input_or(name + ".reference_pressure_drop", sheet.input(name + ".inlet_pressure"));
}

void rate(Sheet& sheet) {
  const Core core = read_core(sheet);
  const auto [hot, cold, heat] = at_mean_temperatures(
      sheet, [&](const auto&... streams) { return rate_core(sheet, core, streams...); });
  write_performance(sheet, hot.passage, cold.passage, heat, core.hot.area + core.cold.area);

  const Real metal = core.hot.layers * core.hot.fin.metal_per_area() +
                     core.cold.layers * (core.cold.fin.metal_per_area() + 2 * core.plate_thickness);
  sheet.output("stack_height", "m", core.stack_height, "height of the stack, across both flows");
  sheet.output("volume", "m^3", core.plate * core.stack_height, "volume of the core");
  sheet.output("mass", "kg", core.plate * metal * sheet.input("material.density"),
               "mass of fins and plates");

  const Real hot_share = write_side(sheet, core, core.hot, hot);
  const Real cold_share = write_side(sheet, core, core.cold, cold);
  sheet.output("relative_pressure_drop", "", hot_share + cold_share,
               "sum of each side's pressure drop over its reference");
  write_fin(sheet, "", core.hot.fin);
  if (core.detailed && has_cold_fin(sheet)) {
    write_fin(sheet, "cold_", core.cold.fin);
  }
}

}  // namespace

Exchanger plate_fin() {
  const Domain positive = Domain::positive();
  const char* const reference =
      "divisor in relative_pressure_drop; by default the side's limit, else its inlet pressure";
  const char* const metal = "aluminium";
  const Prices yousefi{.base_price = 0,
                       .area_price = 90,
                       .area_exponent = 0.6,
                       .electricity_per_kwh = 0.02,
                       .hours_a_year = 5000,
                       .pump_efficiency = 0.6};
  return {
      .name = "plate-fin",
      .inputs = with_common_inputs(
          {
              {"hot_length", "m", positive, "flow length of the hot stream"},
              {"cold_length", "m", positive, "flow length of the cold stream"},
              {"fin_height", "m", positive, "height of a fin, from plate to plate"},
              {"fin_thickness", "m", positive, "thickness of a fin"},
              {"fin_frequency", "1/m", positive, "number of fins across a unit of width"},
              {"strip_length", "m", positive, "length of one strip, along the flow"},
              {"hot_layers", "", Domain::count(),
               "number of hot layers; the cold side has one more"},
              {"plate_thickness", "m", positive, "thickness of a parting plate", 0.5e-3},
              {"cold_fin_height", "m", positive, "fin height of the cold side, if it differs"},
              {"cold_fin_thickness", "m", positive,
               "fin thickness of the cold side, if it differs"},
              {"cold_fin_frequency", "1/m", positive,
               "fin frequency of the cold side, if it differs"},
              {"cold_strip_length", "m", positive, "strip length of the cold side, if it differs"},
              {"hot.reference_pressure_drop", "Pa", positive, reference},
              {"cold.reference_pressure_drop", "Pa", positive, reference},
          },
          yousefi, metal),
      .options =
          {
              {"level", {"detailed", "literature"}, "all the physics, or the papers' equations"},
              {"entropy", {"ideal-gas", "incompressible"}, "how friction enters the entropy"},
              {"cold_area_layers",
               {"n+1", "n"},
               "layers counted in the cold area; Hadidi 2015 counts n"},
          },
      .metal = metal,
      .rate = rate,
  };
}

}  // namespace hxopt
