// An evolution strategy that works from ratings alone, so kinks and jumps do not hinder it.
//
// It moves on a grid: the allowed values of a discrete variable, and evenly spaced coordinates of
// a continuous one.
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

  /// It rates so many `children` in each generation, all within the `ranges`, and keeps so many
  /// `parents`.
  Evolution(std::vector<Range> ranges, Run& run, RandomStream& random, std::size_t children,
            std::size_t parents);

  /// Evolves random designs or, `from_the_best`, those around the run's best design. Returns the
  /// design that ranks first at the end.
  std::vector<double> evolve(std::size_t generations, bool from_the_best,
                             const Ranking& ranking = std::identity{});

 private:
  /// A design, as the index of each variable on its grid.
  struct Member {
    Merit merit;
    std::vector<double> indices;
  };

  void breed();
  void select(const std::vector<Merit>& merits, const Ranking& ranking);

  std::vector<Range> grids_;
  Run* run_;
  RandomStream* random_;
  std::size_t most_parents_;
  std::vector<Member> parents_;
  std::vector<double> indices_, designs_, picks_;
};

}  // namespace hxopt::solver
