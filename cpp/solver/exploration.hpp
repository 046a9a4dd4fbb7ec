// Takes the place of a check against bounds, for an exchanger that has none.
//
// Branching trusts local optima as bounds, and so can rule out the branch that holds the best
// design. Short runs of an evolution strategy share none of its assumptions. Each one's best design
// starts a descent, until several in a row have found nothing better.
#pragma once

#include "search/random.hpp"
#include "solver/branching.hpp"

namespace hxopt::solver {

void explore(const ScaledProblem& scaled, const ProblemTraits& traits, Run& run,
             RandomStream& random, Branching& tree, const ExplorationOptions& options);

/// Evolves designs near the run's best one, on ever finer grids. It needs no derivatives, and so
/// still gains where the descents fail, as they can near a jump in the model.
void refine(const Problem& problem, Run& run, RandomStream& random,
            const ExplorationOptions& options);

}  // namespace hxopt::solver
