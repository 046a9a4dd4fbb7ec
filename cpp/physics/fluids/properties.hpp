// A fluid's properties as functions of its state.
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

/// A state is given by its enthalpy, in J/kg from any zero, at the stream's inlet pressure.
class Properties {
 public:
  virtual ~Properties() = default;

  /// These two are each other's exact inverse.
  [[nodiscard]] virtual Real enthalpy(const Real& temperature) const = 0;
  [[nodiscard]] virtual Real temperature(const Real& enthalpy) const = 0;
  [[nodiscard]] virtual LocalProperties at(const Real& enthalpy) const = 0;
  /// In J/(kg K), while the enthalpy changes by `gain`.
  [[nodiscard]] virtual Real entropy_gain(const Real& enthalpy, const Real& gain) const = 0;
  /// ln(viscosity at the bulk temperature / viscosity at the wall temperature), for a liquid.
  [[nodiscard]] virtual Real log_viscosity_ratio(const Real& bulk, const Real& wall) const = 0;

  /// In m/s. Empty if it is not known.
  [[nodiscard]] virtual std::optional<Real> sound_speed(const Real& /*enthalpy*/) const {
    return std::nullopt;
  }
  /// The Joule-Thomson coefficient, in K/Pa: how a real gas cools as it loses pressure.
  [[nodiscard]] virtual Real joule_thomson(const Real& /*enthalpy*/) const { return 0; }

  /// The greatest size of d ln(specific heat) / d ln(temperature).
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
