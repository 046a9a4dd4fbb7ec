// A fluid stream: its flow, its inlet state and its properties.
#pragma once

#include <string>
#include <vector>

#include "engine/error.hpp"
#include "engine/sheet.hpp"

namespace hxopt {

struct Stream {
  std::string side;        ///< "hot" or "cold"
  Real mass_flow;          ///< kg/s
  Real inlet_temperature;  ///< K
  Real specific_heat;      ///< J/(kg K)
  Real density;            ///< kg/m3
  Real viscosity;          ///< Pa s
  Real prandtl;

  [[nodiscard]] Real capacity_rate() const { return mass_flow * specific_heat; }
  [[nodiscard]] Real conductivity() const { return viscosity * specific_heat / prandtl; }
};

inline std::vector<InputSpec> stream_inputs(const std::string& side) {
  const Domain positive = Domain::positive();
  return {
      {side + ".mass_flow", "kg/s", positive, "mass flow"},
      {side + ".inlet_temperature", "K", positive, "inlet temperature"},
      {side + ".inlet_pressure", "Pa", positive, "absolute inlet pressure"},
      {side + ".specific_heat", "J/(kg*K)", positive, "specific heat"},
      {side + ".density", "kg/m^3", positive, "density"},
      {side + ".viscosity", "Pa*s", positive, "dynamic viscosity"},
      {side + ".prandtl", "", positive, "Prandtl number, or the conductivity in its place"},
      {side + ".conductivity", "W/(m*K)", positive, "thermal conductivity"},
      {side + ".gas_constant", "J/(kg*K)", positive, "specific gas constant", 287.0},
  };
}

inline Stream read_stream(Sheet& sheet, const std::string& side) {
  Stream stream{.side = side,
                .mass_flow = sheet.input(side + ".mass_flow"),
                .inlet_temperature = sheet.input(side + ".inlet_temperature"),
                .specific_heat = sheet.input(side + ".specific_heat"),
                .density = sheet.input(side + ".density"),
                .viscosity = sheet.input(side + ".viscosity")};
  if (!sheet.has(side + ".conductivity")) {
    stream.prandtl = sheet.input(side + ".prandtl");
  } else if (!sheet.has(side + ".prandtl")) {
    stream.prandtl = stream.viscosity * stream.specific_heat / sheet.input(side + ".conductivity");
  } else {
    throw InputError(side + ".prandtl and " + side +
                     ".conductivity are both given; give one, since each fixes the other");
  }
  return stream;
}

}  // namespace hxopt
