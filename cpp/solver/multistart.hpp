// The strategy of the default solver: SQP descents from several starts, each followed by branching
// on the discrete variables, and then a global check if the optimum is in doubt.
//
// A variable that cannot be relaxed, such as the flow regime, is held fixed in each descent. For an
// exchanger, or if there are few combinations of such variables, every combination is tried.
// Otherwise the search moves from the best combination to its neighbours. If many operating points
// give too many combinations of regimes, it tries those that occur in a random sample, and then the
// neighbours of the best.
#pragma once

#include "solver/settings.hpp"

namespace hxopt::solver {

/// Runs the default solver on a problem. A budget or an interrupt ends it with the best design so
/// far.
Outcome search(Problem& problem, const ProblemTraits& traits, const Settings& settings);

}  // namespace hxopt::solver
