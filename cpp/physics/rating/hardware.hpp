// What the thermal rating needs to know of an exchanger.
#pragma once

#include "ir/real.hpp"
#include "physics/arrangements/effectiveness.hpp"
#include "physics/fluids/stream.hpp"

namespace hxopt {

/// The conditions that an effectiveness depends on.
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

class Hardware {
 public:
  virtual ~Hardware() = default;

  /// The flow of either stream, with both conductances set.
  [[nodiscard]] virtual Passage flow(const Stream& stream) const = 0;

  [[nodiscard]] virtual Real effectiveness(const Exchange& exchange) const = 0;

  /// F: the NTU at which counterflow has the same effectiveness, over the true NTU.
  [[nodiscard]] virtual Real lmtd_correction(const Exchange& exchange) const {
    const Real e = effectiveness(exchange);
    return effectiveness::counterflow_ntu(effectiveness::odds_of(e), exchange.capacity_ratio()) /
           exchange.ntu();
  }

  /// Of the wall between the streams, in K/W.
  [[nodiscard]] virtual Real wall_resistance() const { return 0; }

  /// The pressure lost at the entrance and the exit, in Pa, beyond what `flow` gives.
  [[nodiscard]] virtual Real end_loss(const Passage& /*passage*/, const Real& /*inlet_density*/,
                                      const Real& /*outlet_density*/) const {
    return 0;
  }

  /// The number of like parts, such as shells, that are priced one by one.
  [[nodiscard]] virtual Real units() const { return 1; }

  /// Whether it stands for a paper's equations. Properties are then taken at one mean temperature,
  /// and neither the wall nor the pressure changes them.
  [[nodiscard]] virtual bool as_published() const { return false; }

  /// Whether neither stream is mixed across its flow. One corner is then far colder than the mean
  /// outlet, and another far hotter.
  [[nodiscard]] virtual bool unmixed() const { return false; }

  /// The number of such crossings, which the streams go through in opposite order.
  [[nodiscard]] virtual Real crossings() const { return 1; }

  /// Whether the passages are wide enough for a hot gas to radiate to their walls.
  [[nodiscard]] virtual bool radiates() const { return true; }

  /// Whether this stream may make several passes, in opposite directions.
  [[nodiscard]] virtual bool turns_back(const Stream& /*stream*/) const { return false; }

  [[nodiscard]] Real ua(const Passage& hot, const Passage& cold) const {
    const Real films = hot.conductance * cold.conductance / (hot.conductance + cold.conductance);
    return films / (1 + films * wall_resistance());
  }

  /// Of the resistance 1 / ua, from this stream to the middle of the wall.
  [[nodiscard]] Real share(const Passage& passage, const Real& ua) const {
    return ua * (1 / passage.conductance + wall_resistance() / 2);
  }
};

}  // namespace hxopt
