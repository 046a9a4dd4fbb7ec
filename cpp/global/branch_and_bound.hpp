// The loop of the spatial branch and bound. It serves proofs, and the default solver's check.
//
// The prover raises the lower bound, and a local search lowers the upper one. That search starts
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
  /// It ends once no design can be better than the run's best by more than this share.
  double gap = 1e-4;
  int threads = 1;  ///< 0 for the default number
  /// The boxes that it examines between two looks at the clock.
  std::size_t boxes_per_round = 1;
  /// The boxes that it examines before the first local search. Until a few have been, they are too
  /// large for their solutions to say much.
  std::size_t first_search = 5;
  /// The next search is due once the number of examined boxes has grown by this factor.
  std::size_t search_spacing = 1;

  // It gives up at any of these.
  double max_boxes = kInfinity;
  std::size_t max_open_boxes = 400'000;  ///< each takes about a kilobyte
  double max_work = kInfinity;           ///< see `Prover::work`

  /// If set, it is told the gap that is left after each round.
  std::function<void(double gap)> progress = nullptr;
};

enum class Verdict : std::uint8_t {
  Proved,
  Rounding,  ///< the boxes that may hold a better design are too small to split
  GaveUp,
};

/// Searches from some points, the most promising first, and offers what it finds to the run.
using LocalSearch = std::function<void(const std::vector<std::vector<double>>& starts)>;

/// A box whose bound is at least this holds no design that is better than `best` by the gap.
double cutoff_for(const nlp::Merit& best, double gap);

/// The run holds the best design so far. Like any run it may throw `nlp::Stop`, and the prover's
/// bound holds even then.
Verdict branch_and_bound(Prover& prover, nlp::Run& run, const LocalSearch& search,
                         const Options& options);

}  // namespace hxopt::global
