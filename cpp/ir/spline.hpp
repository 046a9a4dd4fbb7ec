// Smooth interpolation of measured curves.
#pragma once

#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "ir/real.hpp"

namespace hxopt {

/// The shape-preserving cubic through some points (Fritsch and Butland 1984, known as PCHIP). Its
/// slope is continuous, and it never overshoots. Beyond the points it goes straight on for one unit
/// of x, to steer a search back, and is level from there.
class Spline {
 public:
  /// c0 + c1 u + c2 u^2 + c3 u^3, where u is x less `start`.
  struct Piece {
    double start, c0, c1 = 0, c2 = 0, c3 = 0;

    [[nodiscard]] double at(double u) const { return c0 + (u * (c1 + (u * (c2 + (u * c3))))); }
  };

  /// At least two points, with rising `xs`.
  Spline(const std::vector<double>& xs, const std::vector<double>& ys);

  /// The first also serves below its start. It and the last are level.
  [[nodiscard]] const std::vector<Piece>& pieces() const { return pieces_; }

  [[nodiscard]] double at(double x) const;

  /// Bounds on y - slope x for x from `low` to `high`, with an allowance for rounding.
  [[nodiscard]] std::pair<double, double> residuals(double slope, double low, double high) const;

 private:
  std::vector<Piece> pieces_;
};

/// The value at x of spline number `which`. A proof bounds it as one function.
Real interpolate(const std::shared_ptr<const std::vector<Spline>>& splines, const Real& which,
                 const Real& x);

}  // namespace hxopt
