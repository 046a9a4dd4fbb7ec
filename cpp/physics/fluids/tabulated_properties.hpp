// These classes interpolate a real fluid's tables.
//
// The detailed level (see level.hpp) interpolates in enthalpy and not in temperature. Near a
// critical point the specific heat has a peak that is a fraction of a kelvin wide, but every
// property is a smooth function of the enthalpy.
#pragma once

#include <vector>

#include "ir/real.hpp"
#include "physics/fluids/fluid.hpp"
#include "physics/fluids/properties.hpp"

namespace hxopt {

/// A fluid's properties, resampled on a grid of enthalpies whose intervals are called cells. Beyond
/// the data, the temperature is extrapolated at a constant specific heat, and every other property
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
  /// Returns the enthalpy, clamped to the range of the data.
  [[nodiscard]] Real clamped(const Real& enthalpy) const;
  /// Returns the index of the cell that holds this enthalpy. Its fractional part is ignored by
  /// `lookup`.
  [[nodiscard]] Real cell_index(const Real& enthalpy) const;
  [[nodiscard]] Real evaluate(const PiecewiseLinear& quantity, const Real& enthalpy) const;
  /// Returns the specific entropy in J/(kg K), relative to that at the lowest temperature.
  [[nodiscard]] Real entropy(const Real& enthalpy) const;
  [[nodiscard]] Real log_viscosity(const Real& temperature) const;

  double min_enthalpy_ = 0, max_enthalpy_ = 0;  ///< the range of the data, J/kg
  double coldest_, hottest_;                    ///< the range of the data, K
  double steepness_ = 0;
  PiecewiseLinear temperature_, specific_heat_, density_, viscosity_, prandtl_;
  PiecewiseLinear sound_speed_, joule_thomson_;  ///< null if the fluid lacks these data
  Table edge_temperatures_, edge_entropies_;     ///< at the edges of the cells
  Table log_viscosities_;                        ///< at evenly spaced temperatures
};

/// One property of a fluid as a function of temperature, for the literature level. Beyond the data
/// it keeps its last value.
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
