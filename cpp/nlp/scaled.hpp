// A problem in the coordinates and on the scale in which a gradient method sees it.
//
// Exchangers are close to products of powers, so in logarithms they are nearly linear and nearly
// convex, and every variable and limit has about the same scale.
#pragma once

#include <cmath>
#include <utility>
#include <vector>

#include "nlp/problem.hpp"

namespace hxopt::nlp {

/// A variable's coordinate: its logarithm if it is positive, or else a share of its range.
inline double to_coordinate(const Range& range, double value) {
  return range.low > 0 ? std::log(value)
                       : value / (range.high > range.low ? range.high - range.low : 1);
}

inline double from_coordinate(const Range& range, double coordinate) {
  return range.low > 0 ? std::exp(coordinate) : coordinate * (range.high - range.low);
}

/// The coordinates of the two ends of a range.
inline std::pair<double, double> coordinate_range(const Range& range) {
  return {to_coordinate(range, range.low), to_coordinate(range, range.high)};
}

/// The objective, to be lowered, and for each limit a margin, to be kept above 0.
struct Linearised {
  double objective = 0;
  double unscaled_objective = 0;
  std::vector<double> gradient;
  std::vector<double> margins;
  std::vector<double> normals;  ///< the gradient of each margin, one after the other
};

class Scaled {
 public:
  /// The objective is divided by a `typical` value of it. Its logarithm is taken only if it is
  /// known to be `positive`.
  Scaled(Problem& problem, double typical, bool positive);

  [[nodiscard]] Problem& problem() const { return *problem_; }

  /// In the coordinates of the `free` variables. False if the point cannot be rated.
  bool linearise(const Point& point, const std::vector<std::size_t>& free, Linearised& out);

  /// An objective on this scale, from one with the sign that makes lower better.
  [[nodiscard]] double scale_objective(double objective) const;

  /// From a limit's multiplier at the latest point to d(objective) / d(its bound).
  [[nodiscard]] double shadow_price(std::size_t limit, double multiplier) const;

 private:
  /// Turns one output into the scaled objective, or into the margin of a constraint.
  struct Row {
    std::size_t output;
    double sign;
    double per_size;
    double zero;  ///< the value of output / size at which a plain row is 0
    bool in_logs;

    struct Value {
      double value;
      double slope;
    };
    [[nodiscard]] Value at(double x) const;
  };

  Problem* problem_;
  Row objective_;
  std::vector<Row> limits_;
  Directions directions_;
  std::vector<double> outputs_, slopes_;
};

}  // namespace hxopt::nlp
