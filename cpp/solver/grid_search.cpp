#include "solver/grid_search.hpp"

#include <algorithm>

#include "solver/evolution.hpp"

namespace hxopt::solver {

bool search_grid(const Problem& problem, const ProblemTraits& traits, Run& run,
                 RandomStream& random, const GridSearchOptions& options) {
  const Merit before = run.best();
  double count = 1;
  for (const Range& range : problem.design_ranges()) {
    count *= range.count();
  }
  const auto left = static_cast<double>(run.evaluations_left());
  if (count * traits.rating_work < options.work && count < left) {
    const Box box = full_box(problem);
    run.rate_and_record(every_design(problem.design_ranges(), box.low, box.high));
    run.outcome.globally_checked = true;
    return run.best() < before;
  }
  const auto generations = static_cast<double>(options.runs * options.generations);
  if (left <= 2 * generations * options.max_children) {
    return true;
  }
  const double affordable = options.work / (traits.rating_work * generations);
  const auto children =
      static_cast<std::size_t>(std::clamp(affordable, options.min_children, options.max_children));
  Evolution evolution(problem.design_ranges(), run, random, children, options.parents);
  for (std::size_t restart = 1; restart <= options.runs; ++restart) {
    evolution.evolve(options.generations, /*from_the_best=*/restart == options.runs);
  }
  return run.best() < before;
}

}  // namespace hxopt::solver
