#include "physics/fluids/medium.hpp"

#include <algorithm>

#include "physics/common/constants.hpp"
#include "physics/common/measures.hpp"
#include "util/error.hpp"

namespace hxopt {

std::vector<InputSpec> stream_inputs(const std::string& side) {
  const Domain positive = Domain::positive(), any = Domain::not_negative();
  Measure pressure("Pa", {.low = 5000, .likelier = {"kPa", "bar", "psi"}});
  pressure.absolute = true;
  const Measure fouling("m^2*K/W", {.high = 0.02, .likelier = {"m^2*K/kW"}});
  const Measure kinematic("m^2/s", {.high = 0.05, .likelier = {"cSt"}});
  const auto volume = [&](const char* key, const char* meaning) {
    return InputSpec{.name = side + key,
                     .measure = "m^3/s",
                     .domain = any,
                     .meaning = meaning,
                     .nonzero_in_case = true,
                     .stands_for = side + ".mass_flow",
                     .since_format = 2};
  };
  const auto factor = [&](const char* key, const char* meaning) {
    return InputSpec{.name = side + key,
                     .measure = measure::share(10),
                     .domain = positive,
                     .meaning = meaning,
                     .fallback = 1.0,
                     .since_format = 2};
  };
  const Measure specific_heat("J/(kg*K)", {.low = 50, .likelier = {"kJ/(kg*K)", "Btu/(lb*degF)"}});
  return {
      {.name = side + ".mass_flow",
       .measure = "kg/s",
       .domain = any,
       .meaning = "mass flow",
       .nonzero_in_case = true},
      {side + ".inlet_temperature", measure::temperature(), positive, "inlet temperature"},
      {side + ".inlet_pressure", pressure, positive, "absolute inlet pressure"},
      {side + ".specific_heat", specific_heat, positive, "specific heat"},
      {side + ".density", "kg/m^3", positive, "density"},
      {side + ".viscosity", "Pa*s", positive, "dynamic viscosity"},
      {side + ".prandtl", "", positive, "Prandtl number, or the conductivity in its place"},
      {side + ".conductivity", "W/(m*K)", positive, "thermal conductivity"},
      informative({side + ".gas_constant", "J/(kg*K)", positive,
                   "specific gas constant; a fluid brings its own", 287.0}),
      {side + ".fouling", fouling, any, "fouling resistance", 0.0},
      volume(".volume_flow", "volume flow at the inlet"),
      volume(".normal_volume_flow", "volume flow as an ideal gas at 0 degC and 101.325 kPa"),
      {.name = side + ".kinematic_viscosity",
       .measure = kinematic,
       .domain = positive,
       .meaning = "viscosity over density",
       .stands_for = side + ".viscosity",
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

Medium::Medium(Sheet& sheet, const std::string& side, bool as_published)
    : fluid(dynamic_cast<const Fluid*>(sheet.stream_data(side))) {
  inlet.side = side;
  inlet_temperature = sheet.input(side + ".inlet_temperature");
  if (fluid != nullptr) {
    read_fluid(sheet);
  } else {
    read_stated_properties(sheet);
  }
  settle_phase(sheet);

  wall_counts_ = as_published ? 1 : inlet.liquid;
  const bool may_count = !wall_counts_.is_fixed() || wall_counts_.factor() > 0;
  if (may_count && sheet.offers(side + ".wall_viscosity") && sheet.has(side + ".wall_viscosity")) {
    wall_viscosity_ = sheet.input(side + ".wall_viscosity");
  }
  inlet_enthalpy = enthalpy(inlet_temperature);
  inlet = stream(inlet_enthalpy);

  constexpr double kTrickle = 1e-30;
  const Real flow = read_mass_flow(sheet);
  inlet.mass_flow = max(flow, kTrickle);
  inlet.flowing = if_below(flow, kTrickle, 0, 1);
}

Real Medium::read_mass_flow(Sheet& sheet) const {
  const std::string& side = inlet.side;
  const std::string actual = side + ".volume_flow", normal = side + ".normal_volume_flow";
  const std::string way = sheet.given_way({side + ".mass_flow", actual, normal});
  Real flow = sheet.input(way);
  if (way == actual) {
    flow = flow * inlet.density;
  } else if (way == normal) {
    const bool liquid = fluid != nullptr ? fluid->liquid : !may_be_gas();
    const std::string constant = side + ".gas_constant";
    if (liquid) {
      throw InputError("the " + side +
                       " stream is a liquid, and its flow is in normal or standard "
                       "volumes, which are for gases; give " +
                       actual + " in m3/h or gpm");
    }
    if (!sheet.is_stated(constant)) {
      throw InputError(constant +
                       " is missing; a flow in normal or standard volumes needs it. "
                       "It is 8314.46 over the molar mass in g/mol, and 287.05 for air");
    }
    flow = flow * (kAtmosphere / kZeroCelsius) / sheet.input(constant);
  }
  if (sheet.has(actual) || sheet.has(normal)) {
    sheet.output(side + "_mass_flow", "kg/s", flow, "mass flow");
  }
  return flow;
}

void Medium::read_stated_properties(Sheet& sheet) {
  const std::string& side = inlet.side;
  inlet.specific_heat = sheet.input(side + ".specific_heat");
  inlet.density = sheet.input(side + ".density");
  const std::string kinematic = side + ".kinematic_viscosity";
  const std::string way = sheet.given_way({side + ".viscosity", kinematic});
  inlet.viscosity = way == kinematic ? sheet.input(way) * inlet.density : sheet.input(way);
  if (!sheet.has(side + ".conductivity")) {
    inlet.prandtl = sheet.input(side + ".prandtl");
  } else if (!sheet.has(side + ".prandtl")) {
    inlet.prandtl = inlet.viscosity * inlet.specific_heat / sheet.input(side + ".conductivity");
  } else {
    throw InputError(side + ".prandtl and " + side +
                     ".conductivity are both given; give one, since each fixes the other");
  }
}

void Medium::read_fluid(Sheet& sheet) {
  const std::string& side = inlet.side;
  const std::string clash =
      " and " + side + ".fluid are both given; give the fluid or its properties";
  for (const char* property : {".specific_heat", ".density", ".viscosity", ".kinematic_viscosity",
                               ".prandtl", ".conductivity"}) {
    if (const std::string stated = side + property; sheet.has(stated)) {
      throw InputError(stated + clash);
    }
  }
  if (sheet.has(side + ".inlet_pressure")) {
    sheet.constant(side + ".inlet_pressure", "its fluid is tabulated at that pressure");
  }
  const std::string key = side + ".inlet_temperature";
  const auto message = [&](const char* way, double edge, const std::string& why) {
    return key + " must not be " + way + " " + show(edge) + " K, " + why;
  };
  const std::string too_cold = message("below", fluid->coldest, fluid->why_coldest);
  const std::string too_hot = message("above", fluid->hottest, fluid->why_hottest);
  sheet.require({inlet_temperature, fluid->coldest, kInfinity, too_cold, {key}});
  sheet.require({inlet_temperature, 0, fluid->hottest, too_hot, {key}});
  if (!fluid->caution.empty()) {
    sheet.caution(fluid->caution);
  }
  sheet.refuse_proofs("properties that vary");
  tables = std::make_shared<const FluidTables>(*fluid);
}

void Medium::settle_phase(Sheet& sheet) {
  const std::string key = inlet.side + ".phase";
  const bool stated = !sheet.chosen(key, "inferred");
  if (fluid != nullptr) {
    usually_gas = !fluid->liquid || fluid->dense;
    if (sheet.chosen(key, usually_gas ? "liquid" : "gas")) {
      throw InputError(key + " is not the phase that its fluid is tabulated in, which is " +
                       (usually_gas ? "gas" : "liquid"));
    }
  } else if (stated) {
    usually_gas = sheet.chosen(key, "gas");
  } else {
    const auto density = sheet.nominal(inlet.side + ".density");
    usually_gas = density && *density < kLightestLiquid;
    inlet.liquid = if_below(inlet.density, kLightestLiquid, 0, 1);
    if (!density) {
      sheet.assume(key, "liquid from " + show(kLightestLiquid) + " kg/m3, else gas");
      return;
    }
  }
  if (fluid != nullptr || stated) {
    inlet.liquid = usually_gas ? 0 : 1;
  }
  sheet.assume(key, usually_gas ? "gas" : "liquid");
  doubt_properties(sheet, stated);
}

void Medium::doubt_properties(Sheet& sheet, bool stated) const {
  constexpr double kThickestGas = 1.5e-4;  // Pa s
  constexpr double kLiquidHydrogen = 30;   // kg/m3, at its critical point
  constexpr double kMostConductive = 3;    // W/(m K); water has 0.7 and mercury 8
  const std::string& side = inlet.side;
  const auto viscosity =
      fluid != nullptr ? std::ranges::min(fluid->viscosity) : sheet.nominal(side + ".viscosity");
  const auto density =
      fluid != nullptr ? std::ranges::max(fluid->density) : sheet.nominal(side + ".density");
  const bool too_thick = usually_gas && viscosity && *viscosity > kThickestGas;
  if (too_thick && !stated && density) {
    sheet.caution(side + ".density is " + show(*density) +
                  " kg/m3, as for a gas, but the viscosity is "
                  "a liquid's. Did you mean \"" +
                  show(*density) + " g/cm3\" or lb/ft3?");
  }
  if (too_thick && stated) {
    sheet.caution(side + ".phase is gas, but no gas has a viscosity of " + show(*viscosity) +
                  " Pa s");
  }
  if (stated && !usually_gas && density && *density < kLiquidHydrogen) {
    sheet.caution(side + ".phase is liquid, but no liquid has a density of " + show(*density) +
                  " kg/m3");
  }
  const auto conductivity = fluid != nullptr ? std::nullopt : sheet.nominal(side + ".conductivity");
  if (conductivity && *conductivity > kMostConductive) {
    sheet.caution(
        side + ".conductivity is " + show(*conductivity) +
        " W/(m K), as for a liquid metal, which the correlations do not cover. Did you mean \"" +
        show(*conductivity) + " mW/(m K)\"?");
  }
}

Real Medium::enthalpy(const Real& temperature) const {
  return tables ? tables->enthalpy(temperature) : inlet.specific_heat * temperature;
}

Real Medium::temperature(const Real& enthalpy) const {
  return tables ? tables->temperature(enthalpy) : enthalpy / inlet.specific_heat;
}

Stream Medium::stream(const Real& enthalpy) const {
  Stream local = inlet;
  if (tables) {
    local.specific_heat = tables->at(tables->specific_heat, enthalpy);
    local.density = tables->at(tables->density, enthalpy);
    local.viscosity = tables->at(tables->viscosity, enthalpy);
    local.prandtl = tables->at(tables->prandtl, enthalpy);
  }
  apply_stated_wall(local);
  return local;
}

Real Medium::entropy_gain(const Real& gain) const {
  return tables ? tables->entropy(inlet_enthalpy + gain) - tables->entropy(inlet_enthalpy)
                : inlet.specific_heat * log1p(gain / inlet_enthalpy);
}

Real Medium::joule_thomson(const Real& enthalpy) const {
  return expands() ? tables->at(tables->joule_thomson, enthalpy) : 0;
}

void Medium::apply_stated_wall(Stream& stream) const {
  if (wall_viscosity_) {
    stream.wall_log_ratio = wall_counts_ * log(stream.viscosity / *wall_viscosity_);
  }
}

void Medium::touch_wall(Stream& stream, const Real& bulk, const Real& wall) const {
  if (feels_wall()) {
    stream.wall_log_ratio = tables->log_viscosity(bulk) - tables->log_viscosity(wall);
  }
}

}  // namespace hxopt
