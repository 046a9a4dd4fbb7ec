// The tree of the spatial branch and bound. It keeps the open boxes, and examines them best first.
//
// The cutoff is the objective that a design must beat to be of interest. Every feasible design with
// an objective below the cutoff lies in an open box or in a box that was too small to split. The
// minimum of those boxes' bounds and the cutoff is thus a global lower bound at any time, so the
// search may be stopped early.
#pragma once

#include <cstddef>
#include <vector>

#include "global/relaxation.hpp"

namespace hxopt::global {

/// Computes a global lower bound on the objective. `branch_and_bound` drives it, and supplies the
/// cutoff. The objective is always minimised: a maximised one is negated.
class Prover {
 public:
  explicit Prover(Tape tape);

  /// Examines about `boxes` more boxes, and prunes all that cannot beat `cutoff`, which must never
  /// increase. The outcome does not depend on `threads`.
  void advance(std::size_t boxes, double cutoff, int threads);

  /// Returns a value below which no feasible design's objective lies. It is infinite once the
  /// problem is proved infeasible.
  [[nodiscard]] double bound() const;
  /// The number of boxes that wait to be examined.
  [[nodiscard]] std::size_t open_box_count() const { return open_.size(); }
  [[nodiscard]] std::size_t examined() const { return examined_; }
  /// A deterministic measure of the effort so far. One unit takes about a nanosecond.
  [[nodiscard]] double work() const { return work_; }
  /// The solutions of the linear relaxations, lowest bound first, of the boxes that survived the
  /// latest batch in which any did. They are good starts for a local search.
  [[nodiscard]] const std::vector<std::vector<double>>& relaxed_solutions() const {
    return relaxed_solutions_;
  }

  /// Returns the best design with which enumeration has beaten the cutoff since the last call, or
  /// an empty vector if there is none.
  std::vector<double> take_enumerated_design() { return std::exchange(best_design_, {}); }
  /// Descriptions of the unproved assumptions that the bound relies on.
  [[nodiscard]] const std::set<std::string>& assumptions() const { return tape_.assumptions; }

 private:
  struct OpenBox {
    double bound;  ///< the bound of the box's parent
    Box box;
    bool operator<(const OpenBox& other) const { return bound > other.bound; }
  };

  /// Examines the open boxes with the lowest bounds in parallel, and puts their children on the
  /// heap.
  void examine_batch(int threads);

  Tape tape_;
  std::vector<OpenBox> open_;  ///< a heap, with the lowest bound on top
  double cutoff_ = kInfinity;
  double unsplittable_bound_ =
      kInfinity;  ///< the lowest bound of the boxes that could not be split
  std::size_t examined_ = 0;
  double work_ = 0;
  std::vector<std::vector<double>> relaxed_solutions_;
  std::vector<double> best_design_;  ///< for `take_enumerated_design`
};

}  // namespace hxopt::global
