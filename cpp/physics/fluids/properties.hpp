// `Properties` is the interface through which the rating gets a fluid's properties at any state.
// This header also has the implementation for constant properties.
#pragma once

#include <optional>

#include "ir/real.hpp"

namespace hxopt {

/// The properties that the correlations need, at one state.
struct LocalProperties {
  Real specific_heat;  ///< J/(kg K)
  Real density;        ///< kg/m3
  Real viscosity;      ///< Pa s
  Real prandtl;
};

/// A state is given by its specific enthalpy, in J/kg from any datum. The pressure is always the
/// stream's inlet pressure, and temperatures are in K.
class Properties {
 public:
  virtual ~Properties() = default;

  /// `enthalpy` and `temperature` must be exact inverses of each other.
  [[nodiscard]] virtual Real enthalpy(const Real& temperature) const = 0;
  [[nodiscard]] virtual Real temperature(const Real& enthalpy) const = 0;
  [[nodiscard]] virtual LocalProperties at(const Real& enthalpy) const = 0;
  /// Returns the change of specific entropy, in J/(kg K), from `enthalpy` to `enthalpy + gain`.
  [[nodiscard]] virtual Real entropy_gain(const Real& enthalpy, const Real& gain) const = 0;
  /// Returns ln(viscosity at the `bulk` temperature / viscosity at the `wall` temperature).
  [[nodiscard]] virtual Real log_viscosity_ratio(const Real& bulk, const Real& wall) const = 0;

  /// Returns the speed of sound in m/s, or nothing if it is not known.
  [[nodiscard]] virtual std::optional<Real> sound_speed(const Real& /*enthalpy*/) const {
    return std::nullopt;
  }
  /// Returns the Joule-Thomson coefficient in K/Pa. It is positive if the fluid cools on expanding.
  [[nodiscard]] virtual Real joule_thomson(const Real& /*enthalpy*/) const { return 0; }

  /// Returns the maximum of |d ln(cp) / d ln(T)| over the fluid's range.
  [[nodiscard]] virtual double specific_heat_steepness() const { return 0; }
  /// Whether the specific heat has a peak, as it has near a critical point.
  [[nodiscard]] bool has_peak() const { return specific_heat_steepness() >= 2; }
};

/// Properties that a case states as single values.
class ConstantProperties final : public Properties {
 public:
  explicit ConstantProperties(const LocalProperties& values) : values_(values) {}

  [[nodiscard]] Real enthalpy(const Real& temperature) const override {
    return values_.specific_heat * temperature;
  }
  [[nodiscard]] Real temperature(const Real& enthalpy) const override {
    return enthalpy / values_.specific_heat;
  }
  [[nodiscard]] LocalProperties at(const Real& /*enthalpy*/) const override { return values_; }
  [[nodiscard]] Real entropy_gain(const Real& enthalpy, const Real& gain) const override {
    return values_.specific_heat * log1p(gain / enthalpy);
  }
  [[nodiscard]] Real log_viscosity_ratio(const Real& /*bulk*/,
                                         const Real& /*wall*/) const override {
    return 0;
  }

 private:
  LocalProperties values_;
};

}  // namespace hxopt
