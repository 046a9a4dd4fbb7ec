// These functions interpolate linearly, between two values or through the points of a small table.
#pragma once

#include <vector>

#include "ir/real.hpp"

namespace hxopt {

/// Returns a at `share` 0, b at `share` 1, and is linear in between. The max does not change the
/// result, but tells a proof that the result is at least min(a, b).
inline Real linear_blend(const Real& a, const Real& b, const Real& share) {
  return max((1 - share) * a + share * b, min(a, b));
}

/// Interpolates linearly through the points (xs, ys), where `xs` increase. Beyond the first and the
/// last point, it keeps their values.
inline Real piecewise_linear(const Real& x, const std::vector<double>& xs,
                             const std::vector<double>& ys) {
  Real y = ys.front();
  for (std::size_t i = 1; i < xs.size(); ++i) {
    const double slope = (ys[i] - ys[i - 1]) / (xs[i] - xs[i - 1]);
    y = y + slope * (min(max(x, xs[i - 1]), xs[i]) - xs[i - 1]);
  }
  return y;
}

}  // namespace hxopt
