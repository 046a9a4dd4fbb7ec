// Smooth interpolation of measured curves, both for plain numbers and for traced ones.
#pragma once

#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "ir/real.hpp"

namespace hxopt {

/// The shape-preserving piecewise cubic through some points (Fritsch and Butland 1984, known as
/// PCHIP). Between the points its slope is continuous, and it never overshoots. Beyond them it
/// continues as a straight line for one unit of x, to steer a search back, and is then constant.
class Spline {
 public:
  /// The cubic c0 + c1 u + c2 u^2 + c3 u^3, where u = x - start.
  struct Piece {
    double start, c0, c1 = 0, c2 = 0, c3 = 0;

    [[nodiscard]] double at(double u) const { return c0 + (u * (c1 + (u * (c2 + (u * c3))))); }
  };

  /// Requires at least two points, with strictly increasing `xs`.
  Spline(const std::vector<double>& xs, const std::vector<double>& ys);

  /// The pieces, in order. The first and the last are constant, and extend to infinity.
  [[nodiscard]] const std::vector<Piece>& pieces() const { return pieces_; }

  [[nodiscard]] double at(double x) const;

  /// Returns a lower and an upper bound on at(x) - slope x for x from `low` to `high`. They allow
  /// for rounding.
  [[nodiscard]] std::pair<double, double> residuals(double slope, double low, double high) const;

 private:
  std::vector<Piece> pieces_;
};

/// Returns the value at x of the spline with the index `which`. A proof bounds it as one function.
Real interpolate(const std::shared_ptr<const std::vector<Spline>>& splines, const Real& which,
                 const Real& x);

}  // namespace hxopt
