// What a caller can ask of the default solver, and the constants of its strategy.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "global/branch_and_bound.hpp"
#include "nlp/options.hpp"
#include "nlp/run.hpp"

namespace hxopt::solver {

using nlp::Box, nlp::Merit, nlp::Outcome, nlp::Point, nlp::Problem, nlp::Run;

/// Where the descents start. See multistart.hpp.
struct MultistartOptions {
  /// Random designs are drawn in batches of this size, until so many can be rated, and at most so
  /// many in all.
  std::size_t sample_batch = 32, min_rated_samples = 4, max_samples = 4096;
  /// The further starts after the first: as a rule, and once there is a sign of several optima. A
  /// caller's own function gets most, since no second opinion will follow.
  int restarts = 1, restarts_if_multimodal = 4, restarts_of_a_function = 8;
  /// The longest step of a descent from a probe. A longer one could jump over a narrow basin.
  double max_probe_step = 0.2;
  /// Every combination of the variables that cannot be relaxed is tried if flow regimes have at
  /// most this many combinations and, for a caller's function, there are at most so many in all.
  double max_regimes = 32, max_combinations = 64;
  /// Bounds cost no evaluations. So of a budget of at least this size, half is kept for the
  /// descents that they suggest. A smaller budget is taken as a wish for a quick answer.
  std::uint64_t min_budget_for_reserve = 10'000;
  /// No descent starts in the last part of that reserve, which is this many times smaller.
  std::uint64_t reserve_over_last_part = 5;
  /// The most descents of a run are this number over the instructions of a model with derivatives,
  /// within the two limits. That is about the same time for any model.
  std::size_t descent_work = 100'000'000, min_descent_cap = 2000, max_descent_cap = 100'000;
};

/// Branching on counts and stock sizes. See branching.hpp.
struct BranchingOptions {
  /// The least gain in the scaled objective that is worth a branch.
  double min_gain = 1e-9;
  /// While no design is feasible: the least share by which a branch must lower the violation.
  double min_violation_gain = 1e-4;
  /// A value within this share of an allowed one counts as that one.
  double integrality_tolerance = 1e-8;
  /// A variable's pseudo-cost before it has been branched on, and the most that one branch adds.
  double initial_pseudo_cost = 0.1, max_pseudo_cost = 10;
  /// A branch that ends further than this share from its new bound shows that there is no
  /// convexity.
  double convexity_tolerance = 0.05;
  /// A box with at most this many designs is settled by rating them all.
  std::size_t max_enumerated = 4096;
  /// Rating this many designs takes about as long as one descent.
  std::size_t ratings_per_descent = 512;
};

/// The evolution strategy where every variable is discrete. See grid_search.hpp.
struct GridSearchOptions {
  double work = 1.5e7;  ///< as `Prover::work` counts it: about 15 ms
  /// It runs so many times, the last from the best design.
  std::size_t runs = 3, generations = 16, parents = 48;
  /// A generation has as many children as that work allows, within these limits.
  double min_children = 64, max_children = 2048;
};

/// The evolution strategy where there are no bounds, or they fall short. See exploration.hpp.
struct ExplorationOptions {
  /// The size of one round.
  std::size_t children = 96, parents = 12, generations = 12;
  /// A round has gained if it lowers the objective by this share, or the violation to this share.
  double min_gain = 1e-6, violation_progress = 0.99;
  /// It ends after as many rounds in a row without a gain as fit in this work (about 50 ms), within
  /// the two limits; or after so many times that number of rounds in all.
  double idle_work = 5e7, min_idle_rounds = 12, max_idle_rounds = 48;
  std::size_t rounds_over_idle_rounds = 5;
  /// One round in this many starts from the best design, and the rest at random.
  std::size_t rounds_per_warm_start = 4;
  /// The rounds take turns with these penalties on the violation. With feasibility first, the
  /// objective would have no say under a tight limit, and no one penalty suits every case.
  std::array<double, 3> penalties = {3, 30, 0.7};

  /// The last search, close around the best design, has at most so many rounds.
  std::size_t max_refinements = 12;
  /// It spans this share of each range. A round without a gain divides that by the factor, and it
  /// ends below the least share.
  double refinement_span = 0.03, refinement_shrink = 10, min_refinement_span = 1e-3;
};

struct Options {
  nlp::SqpOptions sqp;
  MultistartOptions multistart;
  BranchingOptions branching;
  GridSearchOptions grid_search;
  ExplorationOptions exploration;
  /// The check against bounds. Its gap is a little below the 1e-4 that a checked result promises,
  /// and its work is about a second.
  global::Options check = {.gap = 0.9e-4, .max_work = 1e9};
  /// The descents that each round of that check may start.
  std::size_t starts_per_check_round = 4;
  /// The budget of each local search within a proof.
  std::uint64_t evaluations_per_proof_search = 20'000;
};

struct Settings : nlp::RunSettings {
  std::uint64_t seed = 0;
  /// The designs to descend from. Without any, the best of a random sample is taken.
  std::vector<std::vector<double>> starts;
  /// Whether to look for other local optima too.
  bool restarts = true;
  /// Whether a run with restarts may seek a second opinion, from bounds or from an evolution
  /// strategy. Bounds cost no evaluations, and so would be unfair in a comparison that counts
  /// those.
  bool double_check = true;
  Options options;
};

/// What is known of a problem beyond its values and derivatives. The defaults assume nothing.
struct ProblemTraits {
  /// The search gives up after this many descents, and says so.
  std::size_t max_descents = MultistartOptions{}.min_descent_cap;
  /// Whether the objective is not monotone along some line, as entropy generation is not with size.
  bool nonconvex = true;
  /// The effort of rating one design of a batch, as `Prover::work` counts it.
  double rating_work = kInfinity;
  /// Null if no bounds can be had. It may also find that out itself, and return nothing.
  std::function<std::optional<global::Prover>()> make_prover = nullptr;
};

}  // namespace hxopt::solver
