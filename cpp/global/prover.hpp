// The tree of the spatial branch and bound: the open boxes, of which the lowest bound goes first.
//
// Every feasible design with an objective below the cutoff lies in an open box or in a box that was
// too small to split. The least of their bounds and the cutoff is thus a global lower bound at any
// time, so the search may be stopped early.
#pragma once

#include <cstddef>
#include <vector>

#include "global/relaxation.hpp"

namespace hxopt::global {

/// Supplies lower bounds. `branch_and_bound` drives it, and supplies the cutoff. The objective is
/// always minimised: a maximised one is negated.
class Prover {
 public:
  explicit Prover(Tape tape);

  /// Examines about `boxes` more boxes, and prunes all that cannot beat `cutoff`, which must never
  /// increase. The outcome does not depend on `threads`.
  void advance(std::size_t boxes, double cutoff, int threads);

  /// No feasible design has a lower objective. Infinite if there is no such design.
  [[nodiscard]] double bound() const;
  [[nodiscard]] std::size_t open() const { return open_.size(); }
  [[nodiscard]] std::size_t examined() const { return examined_; }
  /// A measure of the effort so far that is the same on every run: about one for each nanosecond.
  [[nodiscard]] double work() const { return work_; }
  /// The relaxation's solution in each box of the last batch that kept any, lowest bound first.
  [[nodiscard]] const std::vector<std::vector<double>>& relaxed_solutions() const {
    return relaxed_solutions_;
  }

  /// Hands over a design that beat the cutoff in a box whose designs were all rated. Empty if there
  /// has been none since the last call.
  std::vector<double> take_design() { return std::exchange(found_, {}); }
  /// What the bound rests on that has not been derived, in words.
  [[nodiscard]] const std::set<std::string>& assumptions() const { return tape_.assumptions; }

 private:
  struct Open {
    double bound;
    Box box;
    bool operator<(const Open& other) const { return bound > other.bound; }
  };

  void examine_batch(int threads);

  Tape tape_;
  std::vector<Open> open_;  ///< a heap
  double cutoff_ = kInfinity;
  double stuck_ = kInfinity;  ///< the lowest bound of the boxes that could not be split
  std::size_t examined_ = 0;
  double work_ = 0;
  std::vector<std::vector<double>> relaxed_solutions_;
  std::vector<double> found_;
};

}  // namespace hxopt::global
