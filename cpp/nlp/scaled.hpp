// Scales a problem's variables, objective and constraints for a gradient method.
//
// Exchangers are close to products of powers, so in logarithms they are nearly linear and nearly
// convex, and every variable and limit has about the same scale.
#pragma once

#include <cmath>
#include <utility>
#include <vector>

#include "nlp/problem.hpp"

namespace hxopt::nlp {

/// Returns a variable's coordinate: its logarithm if its range is positive, and otherwise its value
/// divided by the width of its range.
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

/// The scaled problem's values and gradients at one point. The objective is to be minimised.
struct Linearised {
  double objective = 0;
  double unscaled_objective = 0;
  std::vector<double> gradient;
  std::vector<double> margins;  ///< one for each constraint, which holds if its margin is >= 0
  std::vector<double> normals;  ///< the gradient of each margin, one after another
};

/// A view of a `Problem` in scaled coordinates, with a scaled objective and constraint margins.
class ScaledProblem {
 public:
  /// The objective is divided by the magnitude of `typical`. Its logarithm is taken if the problem
  /// is near a power law and the objective is believed to be `positive`.
  ScaledProblem(Problem& problem, double typical, bool positive);

  [[nodiscard]] Problem& problem() const { return *problem_; }

  /// Evaluates a point, with gradients in the coordinates of the `free` variables. False if the
  /// point cannot be rated.
  bool linearise(const Point& point, const std::vector<std::size_t>& free, Linearised& out);

  /// Returns the scaled value of `objective`, which the caller has negated if it is maximised.
  [[nodiscard]] double scale_objective(double objective) const;

  /// Converts a constraint's multiplier, at the point that was linearised last, to the unscaled
  /// derivative of the optimal objective with respect to the constraint's bound.
  [[nodiscard]] double shadow_price(std::size_t constraint, double multiplier) const;

 private:
  /// Turns one output x into the scaled objective, or into the margin of a constraint. The result
  /// is sign log(x inverse_scale) if `in_logs`, and otherwise sign (x inverse_scale - offset).
  struct Transform {
    std::size_t output;
    double sign;
    double inverse_scale;
    double offset;
    bool in_logs;

    struct Value {
      double value;
      double slope;
    };
    /// Returns the result and its derivative with respect to x.
    [[nodiscard]] Value at(double x) const;
  };

  Problem* problem_;
  Transform objective_;
  std::vector<Transform> margins_;
  Directions directions_;
  std::vector<double> outputs_, slopes_;
};

}  // namespace hxopt::nlp
