// A real fluid's properties as functions of its enthalpy.
//
// Near a critical point the specific heat has a peak a fraction of a kelvin wide, but everything is
// smooth in the enthalpy. So are the plateaus of boiling and condensing, which these tables could
// hold as they are.
#pragma once

#include <vector>

#include "ir/real.hpp"
#include "physics/fluids/fluid.hpp"
#include "physics/fluids/properties.hpp"

namespace hxopt {

/// Beyond the data, the temperature goes on at a constant specific heat, and each other property
/// keeps its last value.
class TabulatedProperties final : public Properties {
 public:
  /// A quantity that is linear in the enthalpy within each cell of a fixed grid.
  struct PiecewiseLinear {
    Table intercept;
    Table slope;
  };

  explicit TabulatedProperties(const Fluid& fluid);

  [[nodiscard]] Real enthalpy(const Real& temperature) const override;
  [[nodiscard]] Real temperature(const Real& enthalpy) const override;
  [[nodiscard]] LocalProperties at(const Real& enthalpy) const override;
  [[nodiscard]] Real entropy_gain(const Real& enthalpy, const Real& gain) const override {
    return entropy(enthalpy + gain) - entropy(enthalpy);
  }
  [[nodiscard]] Real log_viscosity_ratio(const Real& bulk, const Real& wall) const override {
    return log_viscosity(bulk) - log_viscosity(wall);
  }
  [[nodiscard]] std::optional<Real> sound_speed(const Real& enthalpy) const override;
  [[nodiscard]] Real joule_thomson(const Real& enthalpy) const override;
  [[nodiscard]] double specific_heat_steepness() const override { return steepness_; }

 private:
  /// The enthalpy, clamped to the data.
  [[nodiscard]] Real inside(const Real& enthalpy) const;
  /// The index of its cell, with a fraction that a lookup drops.
  [[nodiscard]] Real cell(const Real& enthalpy) const;
  [[nodiscard]] Real evaluate(const PiecewiseLinear& quantity, const Real& enthalpy) const;
  [[nodiscard]] Real entropy(const Real& enthalpy) const;
  [[nodiscard]] Real log_viscosity(const Real& temperature) const;

  double least_ = 0, most_ = 0;  ///< the range of the enthalpy
  double coldest_, hottest_;
  double steepness_ = 0;
  PiecewiseLinear temperature_, specific_heat_, density_, viscosity_, prandtl_;
  PiecewiseLinear sound_speed_, joule_thomson_;  ///< null if the fluid lacks these data
  Table edge_temperatures_, edge_entropies_;     ///< at the edges of the cells
  Table log_viscosities_;                        ///< at evenly spaced temperatures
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
