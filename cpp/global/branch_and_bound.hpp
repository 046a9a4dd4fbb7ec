// The main loop of the spatial branch and bound. It serves both proofs and the default solver's
// check against bounds.
//
// The prover raises the lower bound, and a local search lowers the upper bound. That search starts
// from the solutions of the relaxations with the lowest bounds, where a better design is likeliest.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "global/prover.hpp"
#include "nlp/run.hpp"

namespace hxopt::global {

struct Options {
  /// The relative optimality gap: the search ends once no design can beat the best one so far by
  /// more than this fraction.
  double gap = 1e-4;
  int threads = 1;  ///< 0 for the default number
  /// The number of boxes to examine between two checks of the stopping conditions.
  std::size_t boxes_per_round = 1;
  /// The number of boxes to examine before the first local search. The earliest boxes are too large
  /// for the solutions of their relaxations to be good starts.
  std::size_t boxes_before_first_search = 5;
  /// The next local search is due once the number of examined boxes has grown by this factor.
  std::size_t search_spacing_factor = 1;

  // The search gives up when it reaches any of these three limits.
  double max_boxes = kInfinity;
  std::size_t max_open_boxes = 400'000;  ///< each takes about a kilobyte
  double max_work = kInfinity;           ///< see `Prover::work`

  /// If set, this is called after each round with the remaining relative gap.
  std::function<void(double gap)> progress = nullptr;
};

/// Why `branch_and_bound` ended.
enum class Verdict : std::uint8_t {
  Proved,         ///< the gap is closed, or no design is feasible
  BoxesTooSmall,  ///< the boxes that may hold a better design are too small to split
  GaveUp,         ///< a limit in `Options` was reached
};

/// A local search. It gets starting points, the most promising first, and records the designs that
/// it finds in the run.
using LocalSearch = std::function<void(const std::vector<std::vector<double>>& starts)>;

/// Returns the cutoff: the objective that a design must beat to be better than `best` by the
/// relative gap. It is infinite if `best` is infeasible.
double cutoff_for(const nlp::Merit& best, double gap);

/// Advances the prover until the gap is closed or the search must give up. `run` holds the
/// incumbent, and may end the search by throwing `nlp::Stop`. The prover's bound is valid even
/// then.
Verdict branch_and_bound(Prover& prover, nlp::Run& run, const LocalSearch& search,
                         const Options& options);

}  // namespace hxopt::global
