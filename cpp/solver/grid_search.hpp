// A derivative-free search for a problem whose variables are all discrete. It cross-checks the
// result of `Branching`.
//
// Branching treats local optima as bounds, which fails where a model has kinks. Ratings are so
// cheap that an evolution strategy can try some 100,000 designs in the time that branching takes.
// The two methods share no assumptions, and so seldom miss the same optimum.
#pragma once

#include "search/random.hpp"
#include "solver/settings.hpp"

namespace hxopt::solver {

/// Rates every design if they are few enough, which sets `Outcome::globally_checked`. Otherwise
/// runs the evolution strategy. Returns true if the search found a better design than the run had,
/// or if the budget was too small to search.
bool search_grid(const Problem& problem, const ProblemTraits& traits, Run& run,
                 RandomStream& random, const GridSearchOptions& options);

}  // namespace hxopt::solver
