// A linear programme over the cube [-1, 1]^n of the unknowns, solved by the simplex method.
//
// Its only product is a weight for each limit. By weak duality, any non-negative weights give a
// valid bound. Rounding error or an early stop can therefore loosen a bound, but cannot make a
// proof wrong.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "global/arithmetic/affine.hpp"

namespace hxopt::global {

/// Limits can be added and the objective changed between solves. Each starts where the last ended.
class Simplex {
 public:
  /// Drops all limits. The forms must gain no unknown afterwards.
  void reset(const AffineForms& forms);
  void set_objective(const AffineForm& objective);
  /// The form must be at most 0. `label` is the caller's name for it.
  void add_limit(const AffineForm& limit, std::size_t label);
  /// Removes the limits that the solution does not touch, and appends their labels to `dropped`.
  void drop_slack_limits(std::vector<std::size_t>& dropped);

  /// Minimises the objective. False if the limits seem to contradict each other.
  bool solve();

  /// The cells that pivots have changed since this was last called.
  double take_work() { return std::exchange(work_, 0); }

  /// The unknowns at the solution.
  [[nodiscard]] const std::vector<double>& point() const { return point_; }
  /// The label and the weight of each limit that has one. After a contradiction they are a Farkas
  /// certificate: the weighted sum of the limits is above 0 throughout the cube.
  [[nodiscard]] const std::vector<std::pair<std::size_t, double>>& weights() const {
    return weights_;
  }

 private:
  /// An unknown, or the linear part of a limit. All have two bounds, so that any basis can be made
  /// dual feasible by moving each non-basic one to the right bound.
  struct Variable {
    double value, low, high;
    std::size_t label;  ///< for an unknown, its number
    double scale;       ///< by which a limit was multiplied; 0 for an unknown

    [[nodiscard]] double excess() const { return value - std::clamp(value, low, high); }
  };

  double* row(std::size_t i) { return cells_.data() + (i * columns_); }
  double express(const AffineForm& form, double scale, double* to);
  void move(std::size_t column, double step);
  bool improve();
  std::size_t leaving_row();
  bool mend(std::size_t i);
  void pivot(std::size_t i, std::size_t column);
  void read_solution(const double* prices, double sign);

  const AffineForms* forms_ = nullptr;
  std::size_t columns_ = 0;
  std::vector<Variable> basic_, non_basic_;
  std::vector<double> cells_;  ///< row i gives basic variable i in terms of the non-basic ones
  std::vector<double> costs_;  ///< likewise the objective
  double cost_scale_ = 1;
  double work_ = 0;
  std::vector<std::pair<double, std::size_t>> candidates_;
  std::vector<double> point_;
  std::vector<std::pair<std::size_t, double>> weights_;
};

}  // namespace hxopt::global
