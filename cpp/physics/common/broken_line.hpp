// Straight lines between two values, and between the points of a small table.
#pragma once

#include <vector>

#include "ir/real.hpp"

namespace hxopt {

/// From a to b as `share` goes from 0 to 1. The max changes nothing, but tells a proof the sign.
inline Real part_way(const Real& a, const Real& b, const Real& share) {
  return max((1 - share) * a + share * b, min(a, b));
}

/// `xs` rise. Beyond its ends the line keeps the end values.
inline Real broken_line(const Real& x, const std::vector<double>& xs,
                        const std::vector<double>& ys) {
  Real y = ys.front();
  for (std::size_t i = 1; i < xs.size(); ++i) {
    const double slope = (ys[i] - ys[i - 1]) / (xs[i] - xs[i - 1]);
    y = y + slope * (min(max(x, xs[i - 1]), xs[i]) - xs[i - 1]);
  }
  return y;
}

}  // namespace hxopt
