// Limits on outputs, and what it means for one to hold. No other code decides that.
#pragma once

#include <cmath>
#include <cstdint>
#include <string>

#include "ir/real.hpp"
#include "util/infinity.hpp"

namespace hxopt {

/// A limit holds if it is exceeded by no more than this share of its size.
constexpr double kFeasibilityTolerance = 1e-9;
/// A search scores designs with a slightly tighter tolerance. It converges to the boundary of the
/// feasible region, and a design there must still pass a check that rounds differently.
constexpr double kSearchTolerance = kFeasibilityTolerance - 1e-13;

/// One side of a limit.
struct Bound {
  double sign;  ///< 1 for a minimum, -1 for a maximum
  double value;

  /// What an excess or a margin is a share of.
  [[nodiscard]] double size() const { return value == 0 ? 1 : std::abs(value); }
  /// The last value at which the bound holds.
  [[nodiscard]] double with_tolerance() const {
    return value - (sign * kFeasibilityTolerance * size());
  }

  /// What x adds to a design's violation: how far it lies beyond the bound, as a share of its size.
  [[nodiscard]] double excess(double x) const {
    const double share = sign / size() * (value - x);
    return share <= kSearchTolerance ? 0 : share;
  }
  /// `sum` plus that excess, for traced numbers. An infinite bound adds nothing.
  [[nodiscard]] Real add_excess(const Real& sum, const Real& x) const {
    return std::isinf(value) ? sum
                             : trace<op::Excess>({sum, x.without_factor()},
                                                 {-sign * x.factor() / size(),
                                                  sign * value / size(), kSearchTolerance});
  }
};

/// What follows when an output breaks a limit.
enum class Severity : std::uint8_t {
  Advisory,  ///< a warning
  Binding,   ///< the design is infeasible
  Refusing,  ///< the design is infeasible, and its rating is refused
};

/// Bounds on an output.
struct Limit {
  std::string output;
  double low = -kInfinity;
  double high = kInfinity;
  std::string reason = {};  ///< why the model itself sets this limit; empty for a user's
  Severity severity = Severity::Binding;
  bool links_integer = false;  ///< it is one of the two that link a `DerivedInteger` to the design

  [[nodiscard]] Bound lower() const { return {1, low}; }
  [[nodiscard]] Bound upper() const { return {-1, high}; }
  /// The least and the greatest value at which the limit holds.
  [[nodiscard]] double least() const { return lower().with_tolerance(); }
  [[nodiscard]] double most() const { return upper().with_tolerance(); }
  [[nodiscard]] bool is_broken_by(double x) const { return x < least() || x > most(); }
};

}  // namespace hxopt
