// Conduction along the wall, which carries heat from the hot end to the cold and so costs
// effectiveness.
#pragma once

#include "physics/arrangements/arrangement.hpp"
#include "physics/arrangements/counterflow_conduction.hpp"

namespace hxopt {

/// The metal's conductance k A / L along the flow of each stream, in W/K.
struct WallConduction {
  Real along_hot;
  Real along_cold;

  /// Lambda: the mean of the two conductances, each over its stream's capacity rate.
  [[nodiscard]] Real parameter(const Exchange& exchange) const {
    return (along_hot / exchange.hot_rate + along_cold / exchange.cold_rate) / 2;
  }

  /// The effectiveness of unmixed cross-flow, which is `ideal` without conduction. It lies between
  /// that and the effectiveness of a wall at one temperature.
  ///
  /// It is a fit to finite-difference solutions for NTU from 0.5 to 20, and keeps its end values
  /// beyond. Its error there is under 0.003 up to lambda 0.02, and under 0.012 up to 0.1.
  /// Example: NTU 5, equal rates and resistances, and lambda 0.05 give 0.711 for 0.751.
  [[nodiscard]] Real crossflow(const Real& ideal, const Exchange& exchange) const {
    const auto to_wall = [&](const Real& rate, const Real& share) {
      return -rate * expm1(-exchange.ua / (rate * share));  // W/K
    };
    const Real hot = to_wall(exchange.hot_rate, exchange.hot_share);
    const Real cold = to_wall(exchange.cold_rate, exchange.cold_share);
    const Real isothermal = 1 / (exchange.least_rate() * (1 / hot + 1 / cold));

    const Real x = log(min(max(exchange.ntu(), 0.5), 20));
    const Real unbalance = pow(max(1 - exchange.capacity_ratio(), 1e-9), 2.373);
    const Real z = 3.005 * pow(parameter(exchange), 0.976) *
                   exp(-0.015 * x + square(x) * (0.058 - 0.466 * unbalance));
    return (ideal + z * isothermal) / (1 + z);
  }
};

/// For counterflow whose metal has the conductance `along` the flow, in W/K: the NTU at which it
/// would do the same without.
inline Real conducting_ntu(const Exchange& exchange, const Real& along) {
  // The hot side's conductance over the cold side's.
  const Real hot_side = exchange.cold_share / exchange.hot_share;
  return effectiveness::conducting_counterflow_ntu(
      exchange.ntu(), if_below(exchange.hot_rate - exchange.cold_rate, 0, hot_side, 1 / hot_side),
      exchange.capacity_ratio(), along / exchange.least_rate());
}

class ConductingCounterflow final : public Arrangement {
 public:
  /// `along` is the metal's conductance along the flow, in W/K.
  explicit ConductingCounterflow(const Real& along) : along_(along) {}

  [[nodiscard]] Real effectiveness(const Exchange& exchange) const override {
    return effectiveness::counterflow(conducting_ntu(exchange, along_), exchange.capacity_ratio());
  }

 private:
  Real along_;
};

}  // namespace hxopt
