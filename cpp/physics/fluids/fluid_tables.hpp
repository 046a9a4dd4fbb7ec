// A real fluid's properties as functions of its enthalpy.
//
// Near a critical point the specific heat has a peak a fraction of a kelvin wide, but everything is
// smooth in the enthalpy. So are the plateaus of boiling and condensing, which these tables could
// hold as they are.
#pragma once

#include <vector>

#include "ir/real.hpp"
#include "physics/fluids/fluid.hpp"

namespace hxopt {

class FluidTables {
 public:
  /// A property that is linear in the enthalpy within each cell.
  struct Property {
    Table intercept;
    Table slope;
  };

  explicit FluidTables(const Fluid& fluid);

  /// Enthalpies are in J/kg, from a zero of the tables' own. Beyond the data these two go on at a
  /// constant specific heat. Each is the exact inverse of the other.
  [[nodiscard]] Real temperature(const Real& enthalpy) const;
  [[nodiscard]] Real enthalpy(const Real& temperature) const;

  /// In J/(kg K), at the tables' pressure.
  [[nodiscard]] Real entropy(const Real& enthalpy) const;

  /// Beyond the data a property keeps its last value.
  [[nodiscard]] Real at(const Property& property, const Real& enthalpy) const;
  /// Likewise. It is for liquids, whose range of temperatures is narrow.
  [[nodiscard]] Real log_viscosity(const Real& temperature) const;

  /// Whether the specific heat has no peak anywhere in the data.
  [[nodiscard]] bool is_gentle() const { return sharpness < 2; }

  Property specific_heat;
  Property density;
  Property viscosity;
  Property prandtl;
  Property sound_speed;    ///< only if the fluid has that table
  Property joule_thomson;  ///< likewise
  /// The greatest size of d ln(specific heat) / d ln(temperature).
  double sharpness = 0;

 private:
  [[nodiscard]] Real inside(const Real& enthalpy) const;
  [[nodiscard]] Real cell(const Real& enthalpy) const;

  double least_ = 0;  ///< enthalpy
  double most_ = 0;
  double coldest_;
  double hottest_;
  Property temperature_;
  Table edge_temperatures_;
  Table edge_entropies_;
  Table log_viscosities_;
};

/// One of a fluid's tables as a function of temperature, as the literature level reads it. Beyond
/// the data it keeps its last value.
class TemperatureTable {
 public:
  TemperatureTable(const Fluid& fluid, const std::vector<double>& values);
  [[nodiscard]] Real at(const Real& temperature) const;

 private:
  double coldest_;
  double hottest_;
  Table values_;  ///< at temperatures in geometric progression
};

}  // namespace hxopt
