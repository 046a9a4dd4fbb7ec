// A solver for small, dense quadratic programmes with elastic constraints: ones that may be
// violated, at the cost of a penalty.
//
// It finds the step d, between `low` and `high`, that minimises
//
//   d' H d / 2 + g' d + sum of penalty[i] max(0, -(margin[i] + normal[i]' d))
//
// for a positive definite H. There is always a solution, even if the constraints contradict each
// other.
//
// The method is the dual active-set method of Goldfarb and Idnani (1983). A multiplier that reaches
// its penalty stops there, and its constraint is left violated. That is implemented by reversing
// the constraint's inequality, and counting its multiplier down from the penalty.
#pragma once

#include <cstddef>
#include <vector>

namespace hxopt::nlp {

class QuadraticProgramme {
 public:
  /// Sizes the public arrays. Matrices are stored row by row.
  void reset(std::size_t variables, std::size_t constraints);

  /// Inputs: H, g, and the bounds on the step.
  std::vector<double> hessian, gradient, low, high;
  /// Inputs: a row of `normals`, a margin and a penalty for each elastic constraint.
  std::vector<double> normals, margins, penalties;

  /// False if H is not positive definite, or if rounding keeps the method from ending.
  bool solve();

  /// Outputs: d, and the multiplier of each elastic constraint.
  std::vector<double> step, multipliers;

 private:
  // The elastic constraints are numbered first, then the lower bounds, then the upper bounds.
  // kSize is the number of variables, so that short loops can be unrolled, or 0 for any number.

  template <std::size_t kSize>
  bool solve_sized();
  template <std::size_t kSize>
  bool factorise();
  /// By how much the current step satisfies a constraint. It is negative for a violated one.
  template <std::size_t kSize>
  [[nodiscard]] double slack(std::size_t constraint) const;
  /// The cap on a constraint's multiplier, which is infinite for a bound.
  [[nodiscard]] double penalty(std::size_t constraint) const;
  template <std::size_t kSize>
  [[nodiscard]] bool is_violated(std::size_t constraint) const;
  template <std::size_t kSize>
  [[nodiscard]] std::size_t most_violated() const;
  template <std::size_t kSize>
  bool enforce(std::size_t constraint);
  template <std::size_t kSize>
  double find_directions(std::size_t constraint);
  template <std::size_t kSize>
  void activate(std::size_t constraint, double multiplier, double length);
  template <std::size_t kSize>
  void deactivate(std::size_t index);
  template <std::size_t kSize>
  void refine();

  std::size_t n_ = 0, m_ = 0;     ///< the numbers of variables and of elastic constraints
  std::size_t changes_left_ = 0;  ///< changes of the active set before the method gives up
  /// The rows are conjugate directions: basis H basis' = I. All but the first `active_.size()` rows
  /// are orthogonal to the normals of the active constraints.
  std::vector<double> basis_;
  std::vector<double> triangle_;  ///< row k: the k-th active normal in that basis
  std::vector<std::size_t> active_, active_before_;  ///< the active set, and that of the last solve
  std::vector<double> duals_;                        ///< the multipliers of the active constraints
  std::vector<char> is_active_;
  std::vector<double> orientation_;  ///< -1 for an elastic constraint that is reversed, else 1
  /// Set by `find_directions`: the entering constraint's normal in the basis, the rate at which the
  /// step changes with its multiplier, and the rate at which each active multiplier falls.
  std::vector<double> transformed_normal_, primal_direction_, dual_direction_;
};

}  // namespace hxopt::nlp
