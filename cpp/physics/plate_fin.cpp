// A single-pass cross-flow plate-fin exchanger with offset strip fins (Yousefi 2012, Eqs. 1-15).
//
// N hot layers lie between N + 1 cold ones. Each stream's flow length is the other's width.
#include "engine/sheet.hpp"
#include "physics/effectiveness.hpp"
#include "physics/fin_geometry.hpp"
#include "physics/manglik_bergles.hpp"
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

struct Flow {
  Passage passage;
  Real j;
};

OffsetStripFin read_fin(Sheet& sheet) {
  const OffsetStripFin fin{sheet.input("fin_height"), sheet.input("fin_thickness"),
                           sheet.input("fin_frequency"), sheet.input("strip_length")};
  sheet.require_positive(fin.spacing(), "the fins must be thinner than their pitch",
                         {"fin_thickness", "fin_frequency"});
  sheet.require_positive(fin.clear_height(), "the fins must be thinner than they are high",
                         {"fin_thickness", "fin_height"});
  return fin;
}

Flow flow_through(const Side& side, const Stream& stream) {
  const Real Dh = side.fin.hydraulic_diameter();
  const Real flow_area = side.fin.flow_area_per_width() * side.width * side.layers;
  const Real G = stream.mass_flow / flow_area;
  const Real Re = G * Dh / stream.viscosity;
  const Real j = manglik_bergles::j(Re, side.fin);
  const Real f = manglik_bergles::f(Re, side.fin);
  const Real h = j * G * stream.specific_heat * pow(stream.prandtl, -2.0 / 3);
  const Real drop = 2 * f * side.length * square(G) * (1 / Dh) / stream.density;
  return {{stream, flow_area, Re, h, f, drop}, j};
}

void write_fin(Sheet& sheet, const OffsetStripFin& fin) {
  sheet.output("hydraulic_diameter", "m", fin.hydraulic_diameter(),
               "hydraulic diameter of a channel");
  sheet.output("alpha", "", fin.alpha(), "channel width over channel height");
  sheet.output("delta", "", fin.delta(), "fin thickness over strip length");
  sheet.output("gamma", "", fin.gamma(), "fin thickness over channel width");
  manglik_bergles::limit_shape(sheet, "");
}

/// Writes one side's outputs, and returns its share of the relative pressure drop.
Real write_side(Sheet& sheet, const Side& side, const Flow& flow) {
  const std::string& name = flow.passage.stream.side;
  sheet.output(name + "_area", "m^2", side.area, "heat transfer area of one side");
  sheet.output(name + "_j", "", flow.j, "Colburn factor");
  manglik_bergles::limit_reynolds(sheet, name + "_reynolds");
  return flow.passage.pressure_drop /
         sheet.input_or(name + ".reference_pressure_drop", sheet.input(name + ".inlet_pressure"));
}

void rate(Sheet& sheet) {
  const Real La = sheet.input("hot_length"), Lb = sheet.input("cold_length");
  const Real N = sheet.input("hot_layers"), tp = sheet.input("plate_thickness");
  const OffsetStripFin fin = read_fin(sheet);
  const Real plate = La * Lb;

  const Real layer_area = plate * fin.literature_surface_ratio();
  const Real cold_area_layers = sheet.chosen("cold_area_layers", "n") ? N : N + 1;
  const Side hot_side{fin, N, La, Lb, layer_area * N};
  const Side cold_side{fin, N + 1, Lb, La, layer_area * cold_area_layers};

  const Flow hot = flow_through(hot_side, read_stream(sheet, "hot"));
  const Flow cold = flow_through(cold_side, read_stream(sheet, "cold"));
  const Real hA_hot = hot.passage.coefficient * hot_side.area;
  const Real hA_cold = cold.passage.coefficient * cold_side.area;
  const Real ua = hA_hot * hA_cold / (hA_hot + hA_cold);
  const HeatBalance heat = balance_heat(hot.passage.stream, cold.passage.stream, ua,
                                        effectiveness::crossflow_approximate);
  write_performance(sheet, hot.passage, cold.passage, heat, hot_side.area + cold_side.area);

  const Real H = fin.height;
  const Real stack = H - 2 * tp + N * (2 * H + 2 * tp);
  const Real metal = plate * ((2 * N + 1) * fin.metal_per_area() + (2 * N + 2) * tp);
  sheet.output("stack_height", "m", stack, "height of the stack, across both flows");
  sheet.output("volume", "m^3", plate * stack, "volume of the core");
  sheet.output("mass", "kg", metal * sheet.input("material.density"), "mass of fins and plates");

  const Real hot_share = write_side(sheet, hot_side, hot);
  const Real cold_share = write_side(sheet, cold_side, cold);
  sheet.output("relative_pressure_drop", "", hot_share + cold_share,
               "sum of each side's pressure drop over its reference");
  write_fin(sheet, fin);
}

}  // namespace

Exchanger plate_fin() {
  const Domain positive = Domain::positive();
  const char* const reference =
      "divisor in relative_pressure_drop; by default the side's limit, else its inlet pressure";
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
              {"material.density", "kg/m^3", positive, "density of the metal", 2700.0},
              {"hot.reference_pressure_drop", "Pa", positive, reference},
              {"cold.reference_pressure_drop", "Pa", positive, reference},
          },
          yousefi),
      .options =
          {
              {"level", {"literature"}, "the papers' equations"},
              {"entropy", {"ideal-gas", "incompressible"}, "how friction enters the entropy"},
              {"cold_area_layers",
               {"n+1", "n"},
               "layers counted in the cold area; Hadidi 2015 counts n"},
          },
      .rate = rate,
  };
}

}  // namespace hxopt
