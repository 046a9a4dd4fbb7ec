// Runs a proof of global optimality: the spatial branch and bound, with the default solver as its
// local search.
#pragma once

#include <string>
#include <vector>

#include "solver/settings.hpp"

namespace hxopt::solver {

struct ProofOutcome {
  /// No feasible design has a lower objective. A maximised objective is negated here.
  double bound = -kInfinity;
  /// Why the proof ended: "proved", "rounding" (the boxes left are too small to split), "boxes" (a
  /// limit in `global::Options` was reached), "seconds" or "interrupt".
  std::string stopped_by;
  /// What found a design better than the start: "local search", "enumeration", or "" if nothing
  /// did.
  std::string improved_by;
  /// The outcome of the run that found that better design, if there is one.
  Outcome best;
};

/// Proves a bound on the objective, and improves the design on the way. `start` is the best design
/// that is known so far.
ProofOutcome prove(Problem& problem, const ProblemTraits& traits, global::Prover& prover,
                   const std::vector<double>& start, const Settings& settings,
                   const global::Options& options);

}  // namespace hxopt::solver
