// Checks a search against the prover's bounds, for a limited effort.
//
// Wherever the bounds leave room for a better design, a descent starts from the relaxation's
// solution. The check ends once no design can be better by more than 1e-4, or the effort is spent.
#pragma once

#include "global/prover.hpp"
#include "solver/branching.hpp"

namespace hxopt::solver {

/// Sets the outcome's `checked`. Returns false if the effort was spent first.
bool check_against_bounds(global::Prover& prover, Run& run, Branching& tree);

}  // namespace hxopt::solver
