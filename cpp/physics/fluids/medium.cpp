#include "physics/fluids/medium.hpp"

#include "physics/common/constants.hpp"
#include "physics/common/level.hpp"
#include "physics/fluids/phase.hpp"
#include "physics/fluids/tabulated_properties.hpp"
#include "util/error.hpp"

namespace hxopt {
namespace {

std::shared_ptr<const Properties> read_constant_properties(Sheet& sheet, const std::string& side) {
  LocalProperties stated;
  stated.specific_heat = sheet.input(side + ".specific_heat");
  stated.density = sheet.input(side + ".density");
  const std::string kinematic = side + ".kinematic_viscosity";
  const std::string given_key = sheet.given_alternative({side + ".viscosity", kinematic});
  stated.viscosity =
      given_key == kinematic ? sheet.input(given_key) * stated.density : sheet.input(given_key);
  if (!sheet.has(side + ".conductivity")) {
    stated.prandtl = sheet.input(side + ".prandtl");
  } else if (!sheet.has(side + ".prandtl")) {
    stated.prandtl = stated.viscosity * stated.specific_heat / sheet.input(side + ".conductivity");
  } else {
    throw InputError(side + ".prandtl and " + side +
                     ".conductivity are both given; give one, since each fixes the other");
  }
  return std::make_shared<const ConstantProperties>(stated);
}

/// Returns the properties of a real fluid, and requires its inlet temperature to be in the tables.
std::shared_ptr<const Properties> read_tabulated_properties(Sheet& sheet, const std::string& side,
                                                            const Fluid& fluid) {
  const std::string clash =
      " and " + side + ".fluid are both given; give the fluid or its properties";
  for (const char* property : {".specific_heat", ".density", ".viscosity", ".kinematic_viscosity",
                               ".prandtl", ".conductivity"}) {
    if (const std::string stated = side + property; sheet.has(stated)) {
      throw InputError(stated + clash);
    }
  }
  if (sheet.has(side + ".inlet_pressure")) {
    sheet.constant_input(side + ".inlet_pressure", "its fluid is tabulated at that pressure");
  }
  const std::string key = side + ".inlet_temperature";
  const auto message = [&](const char* beyond, double edge, const std::string& why) {
    return key + " must not be " + beyond + " " + show(edge) + " K, " + why;
  };
  const std::string too_cold = message("below", fluid.coldest, fluid.why_coldest);
  const std::string too_hot = message("above", fluid.hottest, fluid.why_hottest);
  sheet.require({sheet.input(key), fluid.coldest, kInfinity, too_cold, {key}});
  sheet.require({sheet.input(key), 0, fluid.hottest, too_hot, {key}});
  if (!fluid.caution.empty()) {
    sheet.caution(fluid.caution);
  }
  sheet.refuse_proofs("properties that vary");
  return std::make_shared<const TabulatedProperties>(fluid);
}

/// Returns the mass flow in kg/s, whether the case gives a mass flow or a volume flow.
Real read_mass_flow(Sheet& sheet, const Medium& medium) {
  const std::string& side = medium.inlet.side;
  const std::string actual = side + ".volume_flow", normal = side + ".normal_volume_flow";
  const std::string given_key = sheet.given_alternative({side + ".mass_flow", actual, normal});
  Real flow = sheet.input(given_key);
  if (given_key == actual) {
    flow = flow * medium.inlet.density;
  } else if (given_key == normal) {
    const bool liquid = medium.is_tabulated() ? medium.fluid->liquid : !medium.may_be_gas();
    const std::string gas_constant_key = side + ".gas_constant";
    if (liquid) {
      throw InputError("the " + side +
                       " stream is a liquid, and its flow is in normal or standard "
                       "volumes, which are for gases; give " +
                       actual + " in m3/h or gpm");
    }
    if (!sheet.is_stated(gas_constant_key)) {
      throw InputError(gas_constant_key +
                       " is missing; a flow in normal or standard volumes needs it. "
                       "It is 8314.46 over the molar mass in g/mol, and 287.05 for air");
    }
    flow = flow * (kAtmosphere / kZeroCelsius) / sheet.input(gas_constant_key);
  }
  if (sheet.has(actual) || sheet.has(normal)) {
    sheet.output(side + "_mass_flow", "kg/s", flow, "mass flow");
  }
  return flow;
}

}  // namespace

Stream Medium::stream_with(const LocalProperties& local) const {
  Stream stream = inlet;
  stream.specific_heat = local.specific_heat;
  stream.density = local.density;
  stream.viscosity = local.viscosity;
  stream.prandtl = local.prandtl;
  if (wall_viscosity) {
    stream.log_viscosity_ratio = wall_viscosity_applies * log(local.viscosity / *wall_viscosity);
  }
  return stream;
}

Medium read_medium(Sheet& sheet, const std::string& side) {
  Medium medium;
  medium.inlet.side = side;
  medium.inlet_temperature = sheet.input(side + ".inlet_temperature");
  medium.fluid = dynamic_cast<const Fluid*>(sheet.stream_data(side));
  medium.properties = medium.is_tabulated() ? read_tabulated_properties(sheet, side, *medium.fluid)
                                            : read_constant_properties(sheet, side);
  const Phase phase = read_phase(sheet, side, medium.fluid);
  medium.inlet.liquid = phase.liquid;
  medium.nominally_gas = phase.nominally_gas;

  // The detailed level corrects only liquids for the wall viscosity. The literature level
  // corrects gases too. See level.hpp for the two levels.
  medium.wall_viscosity_applies = is_detailed(sheet) ? phase.liquid : 1;
  if (const std::string key = side + ".wall_viscosity";
      !is_same(medium.wall_viscosity_applies, 0) && sheet.declares_input(key) && sheet.has(key)) {
    medium.wall_viscosity = sheet.input(key);
  }
  medium.inlet_enthalpy = medium.properties->enthalpy(medium.inlet_temperature);
  medium.inlet = medium.stream(medium.inlet_enthalpy);

  constexpr double kNoFlow = 1e-30;  // kg/s
  const Real flow = read_mass_flow(sheet, medium);
  medium.inlet.mass_flow = max(flow, kNoFlow);
  medium.inlet.flowing = if_below(flow, kNoFlow, 0, 1);
  return medium;
}

}  // namespace hxopt
