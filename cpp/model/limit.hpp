// This header defines limits on outputs, and is the only place that decides whether a limit holds.
#pragma once

#include <cmath>
#include <cstdint>
#include <string>

#include "ir/real.hpp"
#include "util/infinity.hpp"

namespace hxopt {

/// A limit holds if it is exceeded by no more than this fraction of its bound.
constexpr double kFeasibilityTolerance = 1e-9;
/// A search scores designs with a slightly tighter tolerance. It converges to the boundary of the
/// feasible region, and a design there must still pass a check that rounds differently.
constexpr double kSearchTolerance = kFeasibilityTolerance - 1e-13;

/// One side of a limit: a minimum or a maximum.
struct Bound {
  double sign;  ///< 1 for a minimum, -1 for a maximum
  double value;

  /// Returns the scale that makes an excess or a margin relative: |value|, or 1 for a bound of 0.
  [[nodiscard]] double scale() const { return value == 0 ? 1 : std::abs(value); }
  /// Returns the bound moved outwards by the tolerance, which is the last value that still meets
  /// it.
  [[nodiscard]] double with_tolerance() const {
    return value - (sign * kFeasibilityTolerance * scale());
  }

  /// Returns how far x lies beyond the bound, relative to `scale()`, or 0 if x meets the bound.
  [[nodiscard]] double excess(double x) const {
    const double share = sign / scale() * (value - x);
    return share <= kSearchTolerance ? 0 : share;
  }
  /// Returns sum + excess(x) for traced numbers. An infinite bound adds nothing.
  [[nodiscard]] Real add_excess(const Real& sum, const Real& x) const {
    return std::isinf(value) ? sum
                             : trace<op::Excess>({sum, x.without_factor()},
                                                 {-sign * x.factor() / scale(),
                                                  sign * value / scale(), kSearchTolerance});
  }
};

/// What follows when an output breaks a limit.
enum class Severity : std::uint8_t {
  Advisory,  ///< a warning
  Binding,   ///< the design is infeasible
  Refusing,  ///< the design is infeasible, and its rating is refused
};

/// A minimum, a maximum or both, on the output of the given name.
struct Limit {
  std::string output;
  double low = -kInfinity;
  double high = kInfinity;
  std::string reason = {};  ///< why the model itself sets this limit; empty for a user's
  Severity severity = Severity::Binding;
  /// Whether this is one of the two limits that link a `DerivedInteger` to the design.
  bool defines_derived_integer = false;

  [[nodiscard]] Bound lower() const { return {1, low}; }
  [[nodiscard]] Bound upper() const { return {-1, high}; }
  /// These two return the lowest and the highest value that meets the limit, tolerance included.
  [[nodiscard]] double low_with_tolerance() const { return lower().with_tolerance(); }
  [[nodiscard]] double high_with_tolerance() const { return upper().with_tolerance(); }
  [[nodiscard]] bool is_broken_by(double x) const {
    return x < low_with_tolerance() || x > high_with_tolerance();
  }
};

}  // namespace hxopt
