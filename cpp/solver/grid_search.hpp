// A second opinion on a problem whose variables are all discrete, from ratings alone.
//
// Branching trusts local optima as bounds, which fails where a model has kinks. Ratings are so
// cheap that an evolution strategy can try some 100,000 designs in the time that branching takes.
// The two share nothing, and so seldom miss the same optimum.
#pragma once

#include "search/random.hpp"
#include "solver/settings.hpp"

namespace hxopt::solver {

/// Returns whether the run's design needs a further check: this search has found a better one, or
/// the budget did not allow it to look.
bool search_grid(const Problem& problem, const ProblemTraits& traits, Run& run,
                 RandomStream& random, const GridSearchOptions& options);

}  // namespace hxopt::solver
