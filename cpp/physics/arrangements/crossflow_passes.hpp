// Cross-flow with neither stream mixed, in one pass or in several, which the two streams go through
// in opposite order.
//
// A stream with n passes has 1/n of its flow area, and goes its length n times. If the other has
// one pass, they lie side by side in each layer. If both have several, the stack is split into as
// many blocks as the lesser number, and the remaining passes lie side by side within each block.
// Both streams mix between passes, which then combine as shells in series do.
// Example: NTU 5 and Cr 0.868 give 0.79251, 0.83288 and 0.85807 in 1, 2 and 4 passes.
#pragma once

#include <cfloat>
#include <optional>

#include "physics/arrangements/wall_conduction.hpp"

namespace hxopt {

struct Passes {
  Real hot = 1;
  Real cold = 1;

  [[nodiscard]] Real crossings() const { return max(hot, cold); }
  [[nodiscard]] Real blocks() const { return is_one(hot) || is_one(cold) ? 1 : min(hot, cold); }
  [[nodiscard]] Real side_by_side() const { return crossings() / blocks(); }

  /// `wall` is that of the whole core, and null to leave conduction out.
  [[nodiscard]] Real effectiveness(const Exchange& whole, const WallConduction* wall) const {
    const Real Cr = whole.capacity_ratio();
    Exchange crossing = whole;
    crossing.ua = whole.ua / crossings();
    Real each = effectiveness::crossflow(crossing.ntu(), Cr);
    if (wall != nullptr) {
      // A crossing has its share of its own stream's section, and less than the whole length where
      // the other stream's passes lie side by side.
      const Real shape = cold / hot;
      each = WallConduction{wall->along_hot * shape / blocks(), wall->along_cold / shape / blocks()}
                 .crossflow(each, crossing);
    }
    if (is_one(crossings())) {
      return each;
    }
    // The NTU at which counterflow would do the same.
    Real ntu = side_by_side() * effectiveness::counterflow_ntu(effectiveness::odds_of(each), Cr);
    if (wall != nullptr && !is_one(side_by_side())) {
      Exchange block = whole;
      block.ua = ntu * whole.least_rate();
      ntu = if_below(side_by_side(), 1.5, ntu, conducting_ntu(block, between_passes(whole, *wall)));
    }
    return if_below(crossings(), 1.5, each, effectiveness::counterflow(blocks() * ntu, Cr));
  }

 private:
  static bool is_one(const Real& count) { return is_same(count, 1); }

  /// The plates of a block also carry heat from pass to pass, along the stream that crosses them
  /// all. This is the conductance, in W/K, that costs counterflow as much. It is our fit to
  /// finite-difference solutions, for capacity rates within a factor of 3.3.
  [[nodiscard]] Real between_passes(const Exchange& whole, const WallConduction& wall) const {
    const auto of_straight = [&](const Real& if_hot, const Real& if_cold) {
      return if_below(hot - cold, 0, if_hot, if_cold);
    };
    const Real rates = whole.hot_rate / whole.cold_rate, n = side_by_side();
    const Real over_turning = min(max(of_straight(rates, 1 / rates), 0.3), 3.3);
    const Real share = of_straight(whole.hot_share, whole.cold_share);
    return of_straight(wall.along_hot, wall.along_cold) / blocks() * (1 - 1 / n) *
           (1 + 3.6 * pow(over_turning, 1.6) * share / square(n));
  }
};

class Crossflow : public Arrangement {
 public:
  /// Without a `wall`, conduction along it is left out.
  explicit Crossflow(const Passes& passes = {}, const std::optional<WallConduction>& wall = {})
      : passes_(passes), wall_(wall) {}

  [[nodiscard]] Real effectiveness(const Exchange& exchange) const override {
    return passes_.effectiveness(exchange, wall_ ? &*wall_ : nullptr);
  }

  /// The part of a stream that runs along the other's inlet meets that inlet temperature all the
  /// way, and so comes much closer to it than the mean outlet does. With several crossings, that
  /// happens in the stream's last.
  [[nodiscard]] Real extreme_wall(const Real& in_counterflow, const StreamChange& stream,
                                  const Exchange& exchange, const Real& F) const override {
    const Real crossings = passes_.crossings(), far = stream.other_inlet;
    // Both are shares of the difference with which the stream enters that crossing.
    const Real at_corner = exp(-exchange.ua / (crossings * stream.capacity_rate));
    Real at_outlet = 1 - abs(stream.rise) / max(abs(stream.inlet - far), DBL_MIN);
    if (!is_same(crossings, 1)) {
      const Real each =
          effectiveness::counterflow(F * exchange.ntu() / crossings, exchange.capacity_ratio());
      at_outlet = if_below(crossings, 1.5, at_outlet,
                           1 - each * exchange.least_rate() / stream.capacity_rate);
    }
    return far + (in_counterflow - far) * min(at_corner / max(at_outlet, 1e-12), 1);
  }

  /// F is that of constant properties, and is less certain than even two zones are.
  [[nodiscard]] Resolution resolution_for_gases() const override { return {2, 3}; }

 private:
  Passes passes_;
  std::optional<WallConduction> wall_;
};

/// One pass, by the usual fit in place of the exact solution.
class ApproximateCrossflow final : public Crossflow {
 public:
  [[nodiscard]] Real effectiveness(const Exchange& exchange) const override {
    return effectiveness::crossflow_approximate(exchange.ntu(), exchange.capacity_ratio());
  }
};

}  // namespace hxopt
