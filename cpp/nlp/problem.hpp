// A nonlinear programme (NLP): it gives values for many designs, and derivatives at one.
#pragma once

#include <cstddef>
#include <vector>

#include "model/limit.hpp"
#include "model/space.hpp"

namespace hxopt::nlp {

struct Variable {
  Range range;
  /// Whether the model has a meaning between the allowed values.
  bool relaxable = true;
};

/// One bound on one output.
struct Constraint {
  std::size_t output;
  Bound bound;
  bool links_integer = false;  ///< see `Limit`
};

/// A design, followed by the model's derived integers: the inputs of a relaxed `Sheet`.
using Point = std::vector<double>;

/// The least and the greatest value of each variable.
struct Box {
  Point low;
  Point high;
};

/// The variables that move, and how fast each does for a unit step of its coordinate.
struct Directions {
  std::vector<std::size_t> variables;
  std::vector<double> rates;
};

/// Output 0 is the objective. An output is NaN for a design that cannot be rated.
class Problem {
 public:
  Problem() = default;
  Problem(const Problem&) = delete;
  Problem& operator=(const Problem&) = delete;
  virtual ~Problem() = default;

  std::vector<Variable> variables;  ///< one for each value of a point
  std::size_t design_size = 0;
  std::size_t output_count = 0;
  std::vector<Constraint> constraints;
  double sign = 1;  ///< -1 if the objective is maximised
  /// Whether the outputs are close to power laws, and so nearly linear in logarithms.
  bool power_laws = false;

  [[nodiscard]] std::vector<Range> design_ranges() const {
    std::vector<Range> ranges;
    ranges.reserve(design_size);
    for (std::size_t i = 0; i < design_size; ++i) {
      ranges.push_back(variables[i].range);
    }
    return ranges;
  }

  /// Rates designs that lie one after the other. Output j of design i is written to j rows + i.
  /// The outputs that only link a derived integer are left as they are.
  virtual void rate(const double* designs, std::size_t rows, double* outputs) = 0;

  /// Sets the derived integers of a point to those of its design.
  virtual void set_derived_integers(Point& /*point*/) {}

  /// The outputs of the relaxed model, and the slope of output j along direction i at j n + i.
  virtual void linearise(const Point& point, const Directions& directions, double* outputs,
                         double* slopes) = 0;
};

inline Box whole_box(const Problem& problem) {
  Box box;
  for (const Variable& variable : problem.variables) {
    box.low.push_back(variable.range.low);
    box.high.push_back(variable.range.high);
  }
  return box;
}

/// The allowed design that is nearest to a point.
inline std::vector<double> nearest_design(const Problem& problem, Point point) {
  point.resize(problem.design_size);
  for (std::size_t i = 0; i < point.size(); ++i) {
    point[i] = problem.variables[i].range.nearest(point[i]);
  }
  return point;
}

/// A design with its derived integers.
inline Point point_at(Problem& problem, std::vector<double> design) {
  design.resize(problem.variables.size());
  problem.set_derived_integers(design);
  return design;
}

}  // namespace hxopt::nlp
