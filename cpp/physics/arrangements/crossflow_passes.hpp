// These arrangements are cross-flow with both streams unmixed, in one pass or in several. Several
// passes are in overall counterflow.
//
// A stream with n passes has 1/n of the flow area, and n times the flow length. If the other stream
// has one pass, the n passes lie side by side in each layer. If both have several, the stack is
// split into as many blocks as the smaller number, and the remaining passes lie side by side within
// each block. Both streams mix between passes, so the passes combine as shells in series do.
// Example: NTU 5 and Cr 0.868 give 0.79251, 0.83288 and 0.85807 in 1, 2 and 4 passes.
#pragma once

#include <cfloat>
#include <optional>

#include "physics/arrangements/wall_conduction.hpp"

namespace hxopt {

/// The number of passes of each stream. The larger must be a multiple of the smaller.
struct Passes {
  Real hot = 1;
  Real cold = 1;

  /// Returns how often the streams cross. Each crossing is a single-pass exchanger.
  [[nodiscard]] Real crossings() const { return max(hot, cold); }
  /// Returns the number of blocks that the stack is split into.
  [[nodiscard]] Real blocks() const { return is_one(hot) || is_one(cold) ? 1 : min(hot, cold); }
  /// Returns the number of crossings in each block.
  [[nodiscard]] Real side_by_side() const { return crossings() / blocks(); }

  /// Returns the effectiveness of all the passes together. `wall` has the conductances of the whole
  /// core, and is null to leave axial conduction out.
  [[nodiscard]] Real effectiveness(const Exchange& overall, const WallConduction* wall) const {
    const Real Cr = overall.capacity_ratio();
    Exchange crossing = overall;
    crossing.ua = overall.ua / crossings();
    Real per_crossing = effectiveness::crossflow(crossing.ntu(), Cr);
    if (wall != nullptr) {
      // Scale the wall's conductances to one crossing. It has its share of a stream's
      // cross-section, and only part of the length where the other stream's passes lie side by
      // side.
      const Real shape = cold / hot;
      per_crossing =
          WallConduction{wall->along_hot * shape / blocks(), wall->along_cold / shape / blocks()}
              .crossflow(per_crossing, crossing);
    }
    if (is_one(crossings())) {
      return per_crossing;
    }
    // The NTU at which counterflow would have the effectiveness of one block.
    Real ntu =
        side_by_side() * effectiveness::counterflow_ntu(effectiveness::odds_of(per_crossing), Cr);
    if (wall != nullptr && !is_one(side_by_side())) {
      Exchange block = overall;
      block.ua = ntu * overall.min_capacity_rate();
      ntu = if_below(side_by_side(), 1.5, ntu,
                     ntu_with_conduction(block, between_passes(overall, *wall)));
    }
    return if_below(crossings(), 1.5, per_crossing, effectiveness::counterflow(blocks() * ntu, Cr));
  }

 private:
  /// Whether the count is the constant 1. It is false for one that varies from row to row.
  static bool is_one(const Real& count) { return is_same(count, 1); }

  /// Returns the axial conductance, in W/K, that would cost counterflow as much effectiveness as
  /// conduction from pass to pass costs a block. The plates conduct that heat along the stream that
  /// runs straight through the block. The formula is our fit to finite-difference solutions, for
  /// capacity rates within a factor of 3.3 of each other.
  [[nodiscard]] Real between_passes(const Exchange& overall, const WallConduction& wall) const {
    // Selects the value for the stream that runs straight, which is the one with fewer passes.
    const auto of_straight = [&](const Real& if_hot, const Real& if_cold) {
      return if_below(hot - cold, 0, if_hot, if_cold);
    };
    const Real rates = overall.hot_capacity_rate / overall.cold_capacity_rate, n = side_by_side();
    const Real straight_over_turning = min(max(of_straight(rates, 1 / rates), 0.3), 3.3);
    const Real share = of_straight(overall.hot_resistance_share, overall.cold_resistance_share);
    return of_straight(wall.along_hot, wall.along_cold) / blocks() * (1 - 1 / n) *
           (1 + 3.6 * pow(straight_over_turning, 1.6) * share / square(n));
  }
};

/// Unmixed cross-flow, by the exact solution.
class Crossflow : public Arrangement {
 public:
  /// If `wall` is empty, axial conduction in the wall is left out.
  explicit Crossflow(const Passes& passes = {}, const std::optional<WallConduction>& wall = {})
      : passes_(passes), wall_(wall) {}

  [[nodiscard]] Real effectiveness(const Exchange& exchange) const override {
    return passes_.effectiveness(exchange, wall_ ? &*wall_ : nullptr);
  }

  /// The extreme lies at a corner. The part of a stream that runs along the other stream's inlet
  /// face meets the other's inlet temperature all the way, and so comes much closer to it than the
  /// mixed outlet does. With several crossings, this happens in the stream's last one.
  [[nodiscard]] Real extreme_wall_temperature(const Real& in_counterflow,
                                              const StreamChange& stream, const Exchange& exchange,
                                              const Real& F) const override {
    const Real crossings = passes_.crossings(), other_inlet_temperature = stream.other_inlet;
    // The temperature differences from the other stream's inlet that remain at that corner and at
    // the mixed outlet, as fractions of the difference at the start of the crossing.
    const Real at_corner = exp(-exchange.ua / (crossings * stream.capacity_rate));
    Real at_outlet = 1 - abs(stream.temperature_rise) /
                             max(abs(stream.inlet - other_inlet_temperature), DBL_MIN);
    if (!is_same(crossings, 1)) {
      const Real per_crossing =
          effectiveness::counterflow(F * exchange.ntu() / crossings, exchange.capacity_ratio());
      at_outlet = if_below(crossings, 1.5, at_outlet,
                           1 - per_crossing * exchange.min_capacity_rate() / stream.capacity_rate);
    }
    return other_inlet_temperature +
           (in_counterflow - other_inlet_temperature) * min(at_corner / max(at_outlet, 1e-12), 1);
  }

  /// Two zones are enough: they cause less error than does taking F at constant properties.
  [[nodiscard]] Resolution resolution_for_gases() const override { return {2, 3}; }

 private:
  Passes passes_;
  std::optional<WallConduction> wall_;
};

/// Single-pass cross-flow by the usual approximate formula, which the literature level uses.
class ApproximateCrossflow final : public Crossflow {
 public:
  [[nodiscard]] Real effectiveness(const Exchange& exchange) const override {
    return effectiveness::crossflow_approximate(exchange.ntu(), exchange.capacity_ratio());
  }
};

}  // namespace hxopt
