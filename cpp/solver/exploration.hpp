// Searches with an evolution strategy, for the cases in which bounds cannot check the optimum.
#pragma once

#include "search/random.hpp"
#include "solver/branching.hpp"

namespace hxopt::solver {

/// Stands in for the spatial branch and bound, for an exchanger whose model cannot be enclosed.
///
/// `Branching` treats local optima as bounds, and so can prune the branch that holds the best
/// design. Short runs of an evolution strategy share none of its assumptions. The best design of
/// each run starts a descent, until several runs in a row have found nothing better.
void explore_by_evolution(const ScaledProblem& scaled, const ProblemTraits& traits, Run& run,
                          RandomStream& random, Branching& tree, const ExplorationOptions& options);

/// Evolves designs near the run's best one, on ever finer grids. It needs no derivatives, and so
/// still gains where the descents fail, as they can near a jump in the model.
void refine_by_evolution(const Problem& problem, Run& run, RandomStream& random,
                         const ExplorationOptions& options);

}  // namespace hxopt::solver
