// This header treats axial (longitudinal) conduction in the wall. It carries heat from the hot end
// to the cold end, and so lowers the effectiveness.
#pragma once

#include "physics/arrangements/arrangement.hpp"
#include "physics/arrangements/counterflow_conduction.hpp"

namespace hxopt {

/// The metal's conductance k A / L along the flow of each stream, in W/K.
struct WallConduction {
  Real along_hot;
  Real along_cold;

  /// Returns the conduction parameter lambda: the mean of the two conductances, each divided by its
  /// stream's capacity rate.
  [[nodiscard]] Real conduction_parameter(const Exchange& exchange) const {
    return (along_hot / exchange.hot_capacity_rate + along_cold / exchange.cold_capacity_rate) / 2;
  }

  /// Returns the effectiveness of unmixed cross-flow with conduction. It is a weighted mean of
  /// `ideal`, the effectiveness without conduction, and the effectiveness with an isothermal wall.
  ///
  /// It is a fit to finite-difference solutions for NTU from 0.5 to 20, and outside that range
  /// the weight uses the nearer end. Within it, the error is under 0.003 up to lambda 0.02, and
  /// under 0.012 up to 0.1.
  /// Example: NTU 5, equal rates and resistances, and lambda 0.05 lower 0.751 to 0.711.
  [[nodiscard]] Real crossflow(const Real& ideal, const Exchange& exchange) const {
    // The heat that a stream gives to an isothermal wall, for each kelvin of difference at its
    // inlet.
    const auto to_wall = [&](const Real& rate, const Real& share) {
      return -rate * expm1(-exchange.ua / (rate * share));  // W/K
    };
    const Real hot = to_wall(exchange.hot_capacity_rate, exchange.hot_resistance_share);
    const Real cold = to_wall(exchange.cold_capacity_rate, exchange.cold_resistance_share);
    const Real isothermal = 1 / (exchange.min_capacity_rate() * (1 / hot + 1 / cold));

    const Real x = log(min(max(exchange.ntu(), 0.5), 20));
    const Real unbalance = pow(max(1 - exchange.capacity_ratio(), 1e-9), 2.373);
    const Real z = 3.005 * pow(conduction_parameter(exchange), 0.976) *
                   exp(-0.015 * x + square(x) * (0.058 - 0.466 * unbalance));
    return (ideal + z * isothermal) / (1 + z);
  }
};

/// Returns the NTU at which counterflow without conduction matches counterflow whose wall has the
/// axial conductance `along`, in W/K.
inline Real ntu_with_conduction(const Exchange& exchange, const Real& along) {
  // The hot side's conductance over the cold side's.
  const Real hot_over_cold = exchange.cold_resistance_share / exchange.hot_resistance_share;
  return effectiveness::conducting_counterflow_ntu(
      exchange.ntu(),
      if_below(exchange.hot_capacity_rate - exchange.cold_capacity_rate, 0, hot_over_cold,
               1 / hot_over_cold),
      exchange.capacity_ratio(), along / exchange.min_capacity_rate());
}

/// Counterflow with axial conduction in the wall, by the exact solution.
class ConductingCounterflow final : public Arrangement {
 public:
  /// `along` is the metal's conductance along the flow, in W/K.
  explicit ConductingCounterflow(const Real& along) : along_(along) {}

  [[nodiscard]] Real effectiveness(const Exchange& exchange) const override {
    return effectiveness::counterflow(ntu_with_conduction(exchange, along_),
                                      exchange.capacity_ratio());
  }

 private:
  Real along_;
};

}  // namespace hxopt
