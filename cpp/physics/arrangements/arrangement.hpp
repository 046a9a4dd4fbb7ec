// How the two streams meet: in counterflow, in cross-flow, in shells with several tube passes.
#pragma once

#include <string>

#include "physics/arrangements/effectiveness.hpp"

namespace hxopt {

/// The conductance and the capacity rates of an exchanger with constant properties. With its
/// arrangement, they decide its effectiveness.
struct Exchange {
  Real ua;          ///< W/K
  Real hot_rate;    ///< capacity rate, W/K
  Real cold_rate;   ///< likewise
  Real hot_share;   ///< of the resistance 1 / ua, from the hot stream to the middle of the wall
  Real cold_share;  ///< the rest of it

  [[nodiscard]] Real least_rate() const { return min(hot_rate, cold_rate); }
  [[nodiscard]] Real ntu() const { return ua / least_rate(); }
  [[nodiscard]] Real capacity_ratio() const { return least_rate() / max(hot_rate, cold_rate); }
};

/// One stream of a rated exchanger. Temperatures are in K.
struct StreamChange {
  Real inlet;
  Real other_inlet;    ///< of the other stream
  Real rise;           ///< outlet less inlet
  Real capacity_rate;  ///< W/K
};

/// How finely real fluids are rated. The traced graph has no loops, so this is fixed for a case.
struct Resolution {
  int zones = 10;
  int iterations = 6;
};

/// Only the effectiveness must be given. The rating treats the rest as it would for counterflow.
class Arrangement {
 public:
  virtual ~Arrangement() = default;

  [[nodiscard]] virtual Real effectiveness(const Exchange& exchange) const = 0;
  /// F: the NTU at which counterflow has the same effectiveness, over the true NTU.
  [[nodiscard]] virtual Real lmtd_correction(const Exchange& exchange) const {
    const Real e = effectiveness(exchange);
    return effectiveness::counterflow_ntu(effectiveness::odds_of(e), exchange.capacity_ratio()) /
           exchange.ntu();
  }

  /// The wall temperature that lies furthest from a stream's inlet temperature. `in_counterflow` is
  /// what it would be in counterflow with the same outlets.
  [[nodiscard]] virtual Real extreme_wall(const Real& in_counterflow,
                                          const StreamChange& /*stream*/,
                                          const Exchange& /*exchange*/, const Real& /*F*/) const {
    return in_counterflow;
  }

  /// What is worth spending on gases whose specific heats have no peak.
  [[nodiscard]] virtual Resolution resolution_for_gases() const { return {}; }
  /// The zones of a real fluid follow each other as in counterflow. This is the share of the duty
  /// that may be off since one side's stream takes them in another order. `film_spread` is the mean
  /// deviation of that side's share of the resistance.
  [[nodiscard]] virtual Real zone_order_error(const std::string& /*side*/, const Real& /*F*/,
                                              const Real& /*film_spread*/) const {
    return 0;
  }
};

/// An arrangement that is one formula of effectiveness.hpp, such as `effectiveness::parallel`.
class SimpleArrangement final : public Arrangement {
 public:
  using Formula = Real (*)(const Real& ntu, const Real& capacity_ratio);

  explicit SimpleArrangement(Formula formula) : formula_(formula) {}

  [[nodiscard]] Real effectiveness(const Exchange& exchange) const override {
    return formula_(exchange.ntu(), exchange.capacity_ratio());
  }

 private:
  Formula formula_;
};

}  // namespace hxopt
