#include "solver/exploration.hpp"

#include <algorithm>
#include <cmath>

#include "solver/evolution.hpp"

namespace hxopt::solver {
namespace {

bool has_gained(const Merit& before, const Merit& after, const ExplorationOptions& options) {
  return before.violation > 0
             ? after.violation < options.violation_progress * before.violation
             : after.objective < before.objective - (options.min_gain * std::abs(after.objective));
}

/// Narrows each continuous range to this fraction of its width on either side of a design.
std::vector<Range> ranges_around(std::vector<Range> ranges, const std::vector<double>& design,
                                 double fraction) {
  for (std::size_t i = 0; i < ranges.size(); ++i) {
    if (const Range whole = ranges[i]; !whole.discrete()) {
      const double here = nlp::to_coordinate(whole, design[i]);
      const auto [low, high] = nlp::coordinate_range(whole);
      const double reach = fraction * (high - low);
      ranges[i].low = std::clamp(nlp::from_coordinate(whole, here - reach), whole.low, design[i]);
      ranges[i].high = std::clamp(nlp::from_coordinate(whole, here + reach), design[i], whole.high);
    }
  }
  return ranges;
}

}  // namespace

void refine_by_evolution(const Problem& problem, Run& run, RandomStream& random,
                         const ExplorationOptions& options) {
  double span = options.refinement_span;
  for (std::size_t round = 0; round < options.max_refinements && span > options.min_refinement_span;
       ++round) {
    // The run reserves its last evaluation, hence the - 1.
    const std::size_t generations = std::min<std::uint64_t>(
        options.generations, (run.evaluations_left() - 1) / options.children);
    if (run.evaluations_left() == 0 || generations == 0) {
      return;
    }
    const Merit before = run.best();
    const std::vector<Range> ranges =
        ranges_around(problem.design_ranges(), run.outcome.design, span);
    Evolution(ranges, run, random, options.children, options.parents)
        .evolve(generations, /*from_the_best=*/true);
    span /= has_gained(before, run.best(), options) ? 1 : options.refinement_shrink;
  }
}

void explore_by_evolution(const ScaledProblem& scaled, const ProblemTraits& traits, Run& run,
                          RandomStream& random, Branching& tree,
                          const ExplorationOptions& options) {
  const double round_work =
      traits.rating_work * static_cast<double>(options.children * options.generations);
  const auto max_idle = static_cast<std::size_t>(
      std::clamp(options.idle_work / round_work, options.min_idle_rounds, options.max_idle_rounds));
  const std::size_t max_rounds = options.max_rounds_factor * max_idle;
  Evolution evolution(scaled.problem().design_ranges(), run, random, options.children,
                      options.parents);
  std::size_t idle = 0;  // rounds in a row without a gain
  for (std::size_t round = 0; round < max_rounds && idle < max_idle && tree.may_descend();
       ++round) {
    const Merit before = run.best();
    const double penalty = options.penalties[round % options.penalties.size()];
    const auto penalised = [&](const Merit& merit) {
      const double charge = penalty * std::log1p(merit.violation);
      return merit.violation < kInfinity
                 ? Merit{0, scaled.scale_objective(merit.objective) + charge}
                 : merit;
    };
    const bool from_the_best = (round + 1) % options.rounds_per_warm_start == 0;
    tree.search_around(evolution.evolve(options.generations, from_the_best, penalised));
    idle = has_gained(before, run.best(), options) ? 0 : idle + 1;
  }
}

}  // namespace hxopt::solver
