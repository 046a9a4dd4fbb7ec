// A proof: the branch and bound, with the default solver's descents as its local search.
#pragma once

#include <string>
#include <vector>

#include "solver/settings.hpp"

namespace hxopt::solver {

struct ProofOutcome {
  /// No feasible design has a lower objective, with the sign that makes lower better.
  double bound = -kInfinity;
  /// "proved", "rounding", "boxes", "seconds" or "interrupt".
  std::string stopped_by;
  /// "local search" or "enumeration" if a design has beaten the start, and otherwise empty.
  std::string improved_by;
  /// The run that found that design.
  Outcome best;
};

/// `start` is the best design that is known so far.
ProofOutcome prove(Problem& problem, const ProblemTraits& traits, global::Prover& prover,
                   const std::vector<double>& start, const Settings& settings,
                   const global::Options& options);

}  // namespace hxopt::solver
