// A (mu + lambda) evolution strategy. It needs no derivatives, so kinks and jumps do not hinder it.
//
// It moves on a grid: the allowed values of a discrete variable, and evenly spaced coordinates of a
// continuous one (see nlp/scaled.hpp).
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "search/random.hpp"
#include "solver/settings.hpp"

namespace hxopt::solver {

class Evolution {
 public:
  /// Turns the merit of a design into the one by which it is selected.
  using Ranking = std::function<Merit(const Merit&)>;

  /// Each generation rates `children` designs within `ranges`, and at most `parents` designs
  /// survive.
  Evolution(std::vector<Range> ranges, Run& run, RandomStream& random, std::size_t children,
            std::size_t parents);

  /// Runs the strategy, from the run's best design if `from_the_best` and otherwise from random
  /// designs. The run rates every child. Returns the design that ranks first at the end.
  std::vector<double> evolve(std::size_t generations, bool from_the_best,
                             const Ranking& ranking = std::identity{});

 private:
  /// A design, as the index of each variable on its grid.
  struct Member {
    Merit merit;
    std::vector<double> indices;
  };

  /// Makes the children. Each is a random parent with every variable moved by a random number of
  /// grid points, usually a small one. If there are no parents yet, the children are uniformly
  /// random.
  void breed();
  /// Keeps the best of the parents and the children. Of designs with equal merit, only one is kept.
  void select(const std::vector<Merit>& merits, const Ranking& ranking);

  std::vector<Range> grids_;
  Run* run_;
  RandomStream* random_;
  std::size_t max_parents_;
  std::vector<Member> parents_;  ///< sorted, the best first
  /// The children as grid indices and as designs, and the random number that picks each one's
  /// parent.
  std::vector<double> indices_, designs_, parent_draws_;
};

}  // namespace hxopt::solver
