// An `Arrangement` says how the two streams meet: in counterflow, in cross-flow, or in shells with
// several tube passes. It gives the effectiveness, and the corrections that follow from the
// pattern.
#pragma once

#include <string>

#include "physics/arrangements/effectiveness.hpp"

namespace hxopt {

/// The conductance and the capacity rates of an exchanger with constant properties. With its
/// arrangement, they decide its effectiveness.
struct Exchange {
  Real ua;                  ///< W/K
  Real hot_capacity_rate;   ///< capacity rate m cp of the hot stream, W/K
  Real cold_capacity_rate;  ///< capacity rate of the cold stream, W/K
  /// The fractions of the total resistance 1 / ua that lie between each stream and the middle of
  /// the wall. They add up to 1.
  Real hot_resistance_share;
  Real cold_resistance_share;

  [[nodiscard]] Real min_capacity_rate() const {
    return min(hot_capacity_rate, cold_capacity_rate);
  }
  [[nodiscard]] Real ntu() const { return ua / min_capacity_rate(); }
  [[nodiscard]] Real capacity_ratio() const {
    return min_capacity_rate() / max(hot_capacity_rate, cold_capacity_rate);
  }
};

/// One stream of a rated exchanger. Temperatures are in K.
struct StreamChange {
  Real inlet;             ///< inlet temperature
  Real other_inlet;       ///< inlet temperature of the other stream
  Real temperature_rise;  ///< outlet temperature minus inlet temperature
  Real capacity_rate;     ///< W/K
};

/// Real fluids, whose properties vary, are rated iteratively in zones of the duty. These are the
/// numbers of zones and of iterations. A traced graph has no loops, so both are fixed for a case.
struct Resolution {
  int zones = 10;
  int iterations = 6;
};

/// A subclass must implement only `effectiveness`. The other functions have defaults, which derive
/// the LMTD correction factor F from it and otherwise treat the exchanger as counterflow.
class Arrangement {
 public:
  virtual ~Arrangement() = default;

  [[nodiscard]] virtual Real effectiveness(const Exchange& exchange) const = 0;
  /// Returns the LMTD correction factor F: the NTU at which counterflow has the same effectiveness,
  /// divided by the true NTU.
  [[nodiscard]] virtual Real lmtd_correction(const Exchange& exchange) const {
    const Real e = effectiveness(exchange);
    return effectiveness::counterflow_ntu(effectiveness::odds_of(e), exchange.capacity_ratio()) /
           exchange.ntu();
  }

  /// Returns the wall temperature that is furthest from a stream's inlet temperature, in K.
  /// `in_counterflow` is its value in a counterflow exchanger with the same outlets.
  [[nodiscard]] virtual Real extreme_wall_temperature(const Real& in_counterflow,
                                                      const StreamChange& /*stream*/,
                                                      const Exchange& /*exchange*/,
                                                      const Real& /*F*/) const {
    return in_counterflow;
  }

  /// Returns the resolution to use if every real fluid is a gas whose specific heat has no peak.
  [[nodiscard]] virtual Resolution resolution_for_gases() const { return {}; }
  /// The zone model assumes that a stream passes the zones in counterflow order. This estimates the
  /// relative error of the duty if the stream on `side` passes them in another order. `film_spread`
  /// is the mean absolute deviation, over the zones, of that side's share of the resistance.
  [[nodiscard]] virtual Real zone_order_error(const std::string& /*side*/, const Real& /*F*/,
                                              const Real& /*film_spread*/) const {
    return 0;
  }
};

/// An arrangement that is given by one formula of effectiveness.hpp, such as
/// `effectiveness::parallel`.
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
