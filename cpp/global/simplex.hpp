// A dense simplex method for the linear programme of a relaxation. The programme's variables are
// the noise symbols, which range over the cube [-1, 1]^n.
//
// A proof relies only on the Lagrange multipliers of the limits. By weak duality, any non-negative
// multipliers give a valid bound. Rounding error or an early stop can therefore loosen a bound, but
// cannot make a proof wrong.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "global/arithmetic/affine.hpp"

namespace hxopt::global {

/// Limits can be added and the objective changed between solves. Each solve is warm-started from
/// the last basis.
class Simplex {
 public:
  /// Drops all limits. No noise symbol may be added to `forms` afterwards.
  void reset(const AffineForms& forms);
  void set_objective(const AffineForm& objective);
  /// Adds the constraint `limit` <= 0. `label` identifies it in the results.
  void add_limit(const AffineForm& limit, std::size_t label);
  /// Removes the limits that are inactive at the solution, and appends their labels to `dropped`.
  void drop_slack_limits(std::vector<std::size_t>& dropped);

  /// Minimises the objective by the dual simplex method. False if the limits seem to be infeasible.
  bool solve();

  /// Returns the number of tableau cells that pivots have updated since the last call.
  double take_work() { return std::exchange(work_, 0); }

  /// The value of each noise symbol at the solution.
  [[nodiscard]] const std::vector<double>& point() const { return point_; }
  /// The label and the multiplier of each limit whose multiplier is positive. If `solve` returned
  /// false, they are a Farkas certificate: the weighted sum of the limits is above 0 throughout the
  /// cube.
  [[nodiscard]] const std::vector<std::pair<std::size_t, double>>& multipliers() const {
    return multipliers_;
  }

 private:
  /// A noise symbol, or the linear part of a limit. Every variable has two finite bounds, so any
  /// basis can be made dual feasible by moving each non-basic variable to the appropriate bound.
  struct Variable {
    double value, low, high;
    std::size_t label;  ///< a limit's label, or a noise symbol's index
    double scale;       ///< the factor by which a limit was scaled; 0 for a noise symbol

    /// How far the value lies above `high` (positive) or below `low` (negative).
    [[nodiscard]] double excess() const { return value - std::clamp(value, low, high); }
  };

  double* row(std::size_t i) { return tableau_.data() + (i * columns_); }
  /// Writes scale times the form's linear part to `to`, in terms of the non-basic variables.
  /// Returns its value at the current point.
  double to_tableau_row(const AffineForm& form, double scale, double* to);
  /// Adds `step` to a non-basic variable, and updates the basic variables.
  void move(std::size_t column, double step);
  /// One step of the primal method: moves the non-basic variable that promises the largest gain
  /// until it, or a basic variable, reaches a bound. False if no variable promises a gain.
  bool primal_step();
  /// Steepest-edge pricing: returns the row that is furthest out of bounds relative to its norm, or
  /// the number of rows if all are within bounds.
  std::size_t leaving_row();
  /// One step of the dual method, with the bound-flipping ratio test. Brings row i's basic variable
  /// to its bound by flipping non-basic variables, lowest ratio first, until one can enter the
  /// basis. False if none can, which means that the programme is infeasible.
  bool dual_step(std::size_t i);
  void pivot(std::size_t i, std::size_t column);
  /// Sets `point_`, and sets `multipliers_` from `factor` times a row of reduced costs.
  void read_solution(const double* reduced_costs, double factor);

  const AffineForms* forms_ = nullptr;
  std::size_t columns_ = 0;
  std::vector<Variable> basic_, non_basic_;
  std::vector<double> tableau_;  ///< row i gives basic variable i in terms of the non-basic ones
  /// The reduced costs: the objective in terms of the non-basic variables.
  std::vector<double> costs_;
  double cost_scale_ = 1;  ///< the factor by which the objective was scaled
  double work_ = 0;
  /// The ratio test's heap of (ratio, column).
  std::vector<std::pair<double, std::size_t>> ratios_;
  std::vector<double> point_;
  std::vector<std::pair<std::size_t, double>> multipliers_;
};

}  // namespace hxopt::global
