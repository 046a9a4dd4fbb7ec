// A small, dense quadratic programme with elastic limits.
//
// It minimises  d' H d / 2 + g' d + sum of penalty[i] max(0, -(margin[i] + normal[i]' d))  within a
// box, for a positive definite H. There is always a solution, even if the limits contradict each
// other.
//
// The method is the dual active-set method of Goldfarb and Idnani (1983). A multiplier that reaches
// its penalty stops there, and its limit is left broken. That is the same as turning the limit
// round and counting its multiplier down from the penalty, which is how it is done here.
#pragma once

#include <cstddef>
#include <vector>

namespace hxopt::nlp {

class QuadraticProgramme {
 public:
  /// Sizes the arrays below. Matrices are stored row by row.
  void reset(std::size_t variables, std::size_t limits);

  std::vector<double> hessian, gradient, low, high;
  std::vector<double> normals, margins, penalties;

  /// False if H is not positive definite, or if rounding keeps the method from ending.
  bool solve();

  std::vector<double> step, multipliers;

 private:
  // Constraints are numbered: the limits, then the box's lower sides, then its upper sides.
  // kSize is the number of variables, so that short loops can be unrolled, or 0 for any number.

  template <std::size_t kSize>
  bool solve_sized();
  template <std::size_t kSize>
  bool factorise();
  template <std::size_t kSize>
  [[nodiscard]] double room(std::size_t constraint) const;
  [[nodiscard]] double penalty(std::size_t constraint) const;
  template <std::size_t kSize>
  [[nodiscard]] bool is_broken(std::size_t constraint) const;
  template <std::size_t kSize>
  [[nodiscard]] std::size_t most_broken() const;
  template <std::size_t kSize>
  bool enforce(std::size_t constraint);
  template <std::size_t kSize>
  double find_directions(std::size_t constraint);
  template <std::size_t kSize>
  void activate(std::size_t constraint, double multiplier, double length);
  template <std::size_t kSize>
  void release(std::size_t index);
  template <std::size_t kSize>
  void refine();

  std::size_t n_ = 0, m_ = 0;
  std::size_t changes_left_ = 0;
  /// Its rows are conjugate directions: basis H basis' = I. All but the first `active_.size()` run
  /// along the active constraints.
  std::vector<double> basis_;
  std::vector<double> triangle_;  ///< row k: the k-th active normal in that basis
  std::vector<std::size_t> active_, active_before_;
  std::vector<double> duals_;  ///< of the active constraints
  std::vector<char> is_active_;
  std::vector<double> facing_;  ///< -1 for a limit that is turned round, else 1
  std::vector<double> in_basis_, primal_direction_, dual_direction_;
};

}  // namespace hxopt::nlp
