// The interface of a nonlinear programme (NLP), as the solvers see it. A problem can rate many
// designs at once, and can give derivatives at one point.
#pragma once

#include <cstddef>
#include <vector>

#include "model/limit.hpp"
#include "model/space.hpp"

namespace hxopt::nlp {

struct Variable {
  Range range;
  /// Whether the model can be evaluated between the allowed values of a discrete variable.
  bool relaxable = true;
};

/// One bound on one output.
struct Constraint {
  std::size_t output;  ///< the index of the output
  Bound bound;
  /// Whether this is one of the two constraints that tie a derived integer to the design.
  bool defines_derived_integer = false;
};

/// The values of all of a problem's variables: a design, followed by the model's derived integers.
/// In the relaxed model (`TraceMode::Relaxed`) those integers are inputs, so it has no jumps.
using Point = std::vector<double>;

/// A lower and an upper bound on each variable.
struct Box {
  Point low;
  Point high;
};

/// The directions of partial derivatives. Direction i moves only variable `variables[i]`, by
/// `scales[i]` for a unit step.
struct Directions {
  std::vector<std::size_t> variables;
  std::vector<double> scales;
};

/// Output 0 is the objective. An output is NaN for a design that cannot be rated.
class Problem {
 public:
  Problem() = default;
  Problem(const Problem&) = delete;
  Problem& operator=(const Problem&) = delete;
  virtual ~Problem() = default;

  std::vector<Variable> variables;  ///< one for each value of a point
  std::size_t design_size = 0;      ///< the number of variables that are not derived integers
  std::size_t output_count = 0;
  std::vector<Constraint> constraints;
  double sign = 1;  ///< -1 if the objective is maximised
  /// Whether the outputs are close to power laws, and so nearly linear in logarithms.
  bool is_near_power_law = false;

  [[nodiscard]] std::vector<Range> design_ranges() const {
    std::vector<Range> ranges;
    ranges.reserve(design_size);
    for (std::size_t i = 0; i < design_size; ++i) {
      ranges.push_back(variables[i].range);
    }
    return ranges;
  }

  /// Rates `rows` designs, which are stored one after another. Output j of design i is written to
  /// outputs[j * rows + i]. Outputs that only tie a derived integer to the design need not be
  /// written.
  virtual void rate(const double* designs, std::size_t rows, double* outputs) = 0;

  /// Sets the derived integers of a point to the values that follow from its design.
  virtual void set_derived_integers(Point& /*point*/) {}

  /// Evaluates the relaxed model at a point. Writes output j to outputs[j], and its derivative
  /// along direction i to slopes[j * n + i], where n is the number of directions.
  virtual void linearise(const Point& point, const Directions& directions, double* outputs,
                         double* slopes) = 0;
};

/// Returns the box that spans the whole range of every variable.
inline Box full_box(const Problem& problem) {
  Box box;
  for (const Variable& variable : problem.variables) {
    box.low.push_back(variable.range.low);
    box.high.push_back(variable.range.high);
  }
  return box;
}

/// Rounds a point to the nearest design whose values are all allowed.
inline std::vector<double> nearest_design(const Problem& problem, Point point) {
  point.resize(problem.design_size);
  for (std::size_t i = 0; i < point.size(); ++i) {
    point[i] = problem.variables[i].range.nearest(point[i]);
  }
  return point;
}

/// Returns the point that consists of a design and its derived integers.
inline Point with_derived_integers(Problem& problem, std::vector<double> design) {
  design.resize(problem.variables.size());
  problem.set_derived_integers(design);
  return design;
}

}  // namespace hxopt::nlp
