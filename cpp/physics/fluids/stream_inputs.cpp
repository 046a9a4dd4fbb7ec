#include "physics/fluids/stream_inputs.hpp"

#include "physics/common/measures.hpp"

namespace hxopt {

std::vector<InputSpec> stream_inputs(const std::string& side) {
  const Domain positive = Domain::positive(), not_negative = Domain::not_negative();
  Measure pressure("Pa", {.low = 5000, .likelier_units = {"kPa", "bar", "psi"}});
  pressure.is_absolute_pressure = true;
  const Measure fouling("m^2*K/W", {.high = 0.02, .likelier_units = {"m^2*K/kW"}});
  const Measure kinematic("m^2/s", {.high = 0.05, .likelier_units = {"cSt"}});
  const auto volume = [&](const char* key, const char* meaning) {
    return InputSpec{.name = side + key,
                     .measure = "m^3/s",
                     .domain = not_negative,
                     .meaning = meaning,
                     .nonzero_in_case = true,
                     .alternative_to = side + ".mass_flow",
                     .since_format = 2};
  };
  const auto factor = [&](const char* key, const char* meaning) {
    return InputSpec{.name = side + key,
                     .measure = measure::share(10),
                     .domain = positive,
                     .meaning = meaning,
                     .default_value = 1.0,
                     .since_format = 2};
  };
  const Measure specific_heat("J/(kg*K)",
                              {.low = 50, .likelier_units = {"kJ/(kg*K)", "Btu/(lb*degF)"}});
  return {
      {.name = side + ".mass_flow",
       .measure = "kg/s",
       .domain = not_negative,
       .meaning = "mass flow",
       .nonzero_in_case = true},
      {side + ".inlet_temperature", measure::temperature(), positive, "inlet temperature"},
      {side + ".inlet_pressure", pressure, positive, "absolute inlet pressure"},
      {side + ".specific_heat", specific_heat, positive, "specific heat"},
      {side + ".density", "kg/m^3", positive, "density"},
      {side + ".viscosity", "Pa*s", positive, "dynamic viscosity"},
      {side + ".prandtl", "", positive, "Prandtl number, or the conductivity in its place"},
      {side + ".conductivity", "W/(m*K)", positive, "thermal conductivity"},
      may_be_unused({side + ".gas_constant", "J/(kg*K)", positive,
                     "specific gas constant; a fluid brings its own", 287.0}),
      {side + ".fouling", fouling, not_negative, "fouling resistance", 0.0},
      volume(".volume_flow", "volume flow at the inlet"),
      volume(".normal_volume_flow", "volume flow as an ideal gas at 0 degC and 101.325 kPa"),
      {.name = side + ".kinematic_viscosity",
       .measure = kinematic,
       .domain = positive,
       .meaning = "viscosity over density",
       .alternative_to = side + ".viscosity",
       .since_format = 2},
      factor(".h_factor", "factor on the correlation's heat transfer coefficient"),
      factor(".f_factor", "factor on the correlation's friction"),
  };
}

OptionSpec phase_option(const std::string& side) {
  return {.name = side + ".phase",
          .allowed = {"inferred", "liquid", "gas"},
          .meaning = "the phase of the stream",
          .since_format = 2};
}

InputSpec wall_viscosity_input(const std::string& side) {
  return {side + ".wall_viscosity", "Pa*s", Domain::positive(), "viscosity at the wall"};
}

}  // namespace hxopt
