// The settings that a caller can give the default solver, and the constants of its strategy.
//
// A descent is one run of the SQP from one start. A global check follows the descents if they may
// have missed the optimum. If the model "has bounds", which means that its outputs can be enclosed
// over a box, that is a "check against bounds" by spatial branch and bound. Otherwise it uses an
// evolution strategy.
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
  /// Random designs are drawn in batches of `sample_batch`, until `min_rated_samples` of them can
  /// be rated or `max_samples` have been drawn.
  std::size_t sample_batch = 32, min_rated_samples = 4, max_samples = 4096;
  /// The number of starts after the first: by default, once there is a sign of several optima, and
  /// for a caller's own function. The last is the highest, since no global check will follow.
  int restarts = 1, restarts_if_multimodal = 4, restarts_of_a_function = 8;
  /// The longest step of a descent from a probe (see nlp/probes.cpp). A longer one could jump over
  /// a narrow basin.
  double max_probe_step = 0.2;
  /// Limits on trying every combination of the variables that cannot be relaxed. The flow regimes
  /// must have at most `max_regimes` combinations. For a caller's own function, there must also be
  /// at most `max_combinations` in all.
  double max_regimes = 32, max_combinations = 64;
  /// If the budget of evaluations is at least this, half of it is reserved for the descents that
  /// the check against bounds starts. (The bounds themselves cost no evaluations.) A smaller budget
  /// is taken as a wish for a quick answer.
  std::uint64_t min_budget_for_reserve = 10'000;
  /// The check starts no descent once less than the reserve divided by this is left.
  std::uint64_t final_reserve_divisor = 5;
  /// The cap on a run's descents is `descent_work` divided by the number of instructions in the
  /// model with its derivatives, clamped to the two limits. The cap thus takes about the same time
  /// for any model.
  std::size_t descent_work = 100'000'000, min_descent_cap = 2000, max_descent_cap = 100'000;
};

/// Branching on counts and stock sizes. See branching.hpp.
struct BranchingOptions {
  /// The smallest gain in the scaled objective that is worth a branch.
  double min_gain = 1e-9;
  /// While no design is feasible, a branch must lower the violation by this fraction.
  double min_violation_gain = 1e-4;
  /// A value within this relative distance of an allowed value counts as that value.
  double integrality_tolerance = 1e-8;
  /// A variable's pseudo-cost before it has been branched on, and the cap on one observed cost.
  double initial_pseudo_cost = 0.1, max_pseudo_cost = 10;
  /// A branch that ends more than this relative distance from its new bound shows that the problem
  /// is not convex.
  double convexity_tolerance = 0.05;
  /// A box with at most this many designs is solved by rating them all.
  std::size_t max_enumerated = 4096;
  /// Rating this many designs takes about as long as one descent.
  std::size_t ratings_per_descent = 512;
};

/// The evolution strategy for a problem whose variables are all discrete. See grid_search.hpp.
struct GridSearchOptions {
  double work = 1.5e7;  ///< the budget, in the units of `Prover::work`: about 15 ms
  /// The number of runs, and the size of each. The last run starts from the best design.
  std::size_t runs = 3, generations = 16, parents = 48;
  /// A generation has as many children as `work` allows, within these limits.
  double min_children = 64, max_children = 2048;
};

/// The evolution strategy for a model that has no bounds, and the final refinement of a design that
/// could not be checked. See exploration.hpp.
struct ExplorationOptions {
  /// The size of one round, which is one short run of the evolution strategy.
  std::size_t children = 96, parents = 12, generations = 12;
  /// A round counts as a gain if it lowers the objective by the fraction `min_gain` or, while no
  /// design is feasible, leaves less than the fraction `violation_progress` of the violation.
  double min_gain = 1e-6, violation_progress = 0.99;
  /// The search ends after a number of idle rounds (rounds in a row without a gain). That number is
  /// as many as fit in `idle_work`, about 50 ms, clamped to the two limits.
  double idle_work = 5e7, min_idle_rounds = 12, max_idle_rounds = 48;
  /// The cap on all rounds, as a multiple of that number of idle rounds.
  std::size_t max_rounds_factor = 5;
  /// One round in this many starts from the best design, and the rest at random.
  std::size_t rounds_per_warm_start = 4;
  /// Successive rounds cycle through these penalties on the violation. Ranking by feasibility first
  /// would ignore the objective under a tight limit, and no single penalty suits every case.
  std::array<double, 3> penalties = {3, 30, 0.7};

  /// The maximum number of rounds of `refine_by_evolution`, which searches close around the best
  /// design.
  std::size_t max_refinements = 12;
  /// `refine_by_evolution` first searches the fraction `refinement_span` of each range to either
  /// side. A round without a gain divides the span by `refinement_shrink`, and the search ends at
  /// the minimum span.
  double refinement_span = 0.03, refinement_shrink = 10, min_refinement_span = 1e-3;
};

/// All the constants of the default solver.
struct Options {
  nlp::SqpOptions sqp;
  MultistartOptions multistart;
  BranchingOptions branching;
  GridSearchOptions grid_search;
  ExplorationOptions exploration;
  /// The check against bounds. Its gap is a little below the 1e-4 that a checked result promises,
  /// and its work limit is about a second.
  global::Options check = {.gap = 0.9e-4, .max_work = 1e9};
  /// The maximum number of starting points that each local search of that check uses.
  std::size_t starts_per_check_round = 4;
  /// The budget of each local search within a proof.
  std::uint64_t evaluations_per_proof_search = 20'000;
};

/// What a caller chooses for one run of the default solver.
struct Settings : nlp::RunSettings {
  std::uint64_t seed = 0;
  /// The designs to descend from. Without any, the best of a random sample is taken.
  std::vector<std::vector<double>> starts;
  /// Whether to look for other local optima too.
  bool restarts = true;
  /// Whether a run with restarts may end with a global check. Bounds cost no evaluations, so the
  /// check would be unfair in a comparison of algorithms that counts evaluations.
  bool allow_global_check = true;
  Options options;
};

/// What is known of a problem beyond its values and derivatives. The defaults assume nothing.
struct ProblemTraits {
  /// The search gives up after this many descents, and says so.
  std::size_t max_descents = MultistartOptions{}.min_descent_cap;
  /// Whether the problem may be far from convex, as when its objective levels off or its model
  /// declares several optima. This brings more restarts and a global check.
  bool nonconvex = true;
  /// The effort of rating one design of a batch, in the units of `Prover::work`.
  double rating_work = kInfinity;
  /// Makes the prover for a check against bounds. It is null if the model is known to have no
  /// bounds, and returns nothing if that only turns out on trying.
  std::function<std::optional<global::Prover>()> make_prover = nullptr;
};

}  // namespace hxopt::solver
