#include "search/run_tracker.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>

namespace hxopt {

void fitness_to_costs(std::span<const double> fitness, double* costs) {
  double worst = -kInfeasible;
  for (const double value : fitness) {
    worst = std::max(worst, value < kInfeasible ? value : worst);
  }
  worst = worst == -kInfeasible ? 0 : worst;
  const double per_fitness = (worst == 0 ? 1 : std::abs(worst)) / kViolationScale;
  std::transform(fitness.begin(), fitness.end(), costs, [=](double value) {
    return value < kInfeasible ? std::max(value, -kInfeasible) : worst + (value * per_fitness);
  });
}

void RunRecord::keep_if_better(const double* position, std::size_t variables, std::size_t number,
                               double objective, double violation, double fitness) {
  if (!std::isfinite(objective + violation)) {
    objective = violation = kUnknown;
  }
  if (fitness < lowest_fitness) {
    lowest_fitness = fitness;
    fittest_scores = {objective, violation};
    fittest.assign(position, position + variables);
  }
  if (history.empty() || violation < history.back()[2] ||
      (violation == history.back()[2] && objective < history.back()[1])) {
    history.push_back({static_cast<double>(number), objective, violation});
    best.assign(position, position + variables);
  }
}

Stop RunTracker::stop_reason(std::size_t run) const {
  const RunRecord& record = runs[run];
  if (record.history.empty()) {
    return Stop::Running;
  }
  const auto [improved_at, objective, violation] = record.history.back();
  if (violation == 0 && objective <= sign * target) {
    return Stop::Target;
  }
  const std::size_t idle = record.evaluations - static_cast<std::size_t>(improved_at);
  return stall_evaluations > 0 && idle >= stall_evaluations ? Stop::Stall : Stop::Running;
}

void RunTracker::record(std::size_t run, std::size_t count, const double* positions,
                        const Scores& scores, double* fitness) {
  if (stop_reason(run) != Stop::Running) {
    std::fill_n(fitness, count, kWorstFitness);
    return;
  }
  // Whether a design is feasible cannot be predicted, so this loop is written without branches.
  const auto [objectives, violations, penalized] = scores;
  const double direction = sign;
  for (std::size_t i = 0; i < count; ++i) {
    const double objective = direction * objectives[i], violation = violations[i];
    const double infeasible = kInfeasible + (kViolationScale * violation);
    // -DBL_MAX for a feasible design, so that its objective wins the max below; else +DBL_MAX.
    // `0 - violation` is +0 for a violation of 0, where `-violation` would be -0.
    const double feasibility_cap = -std::copysign(DBL_MAX, 0 - violation);
    const double rank = penalized != nullptr ? direction * penalized[i]
                                             : std::max(std::min(objective, kInfeasible / 2),
                                                        std::min(infeasible, feasibility_cap));
    const double or_nan = rank + (0 * (objective + violation));  // NaN unless both are finite
    fitness[i] = or_nan < kWorstFitness ? or_nan : kWorstFitness;
  }
  // Without a penalty, a design that is less fit than `fittest` cannot be the best.
  RunRecord& record = runs[run];
  for (std::size_t i = 0; i < count; ++i) {
    if (penalized != nullptr || fitness[i] <= record.lowest_fitness) {
      record.keep_if_better(positions + (i * variables), variables, record.evaluations + i + 1,
                            direction * objectives[i], violations[i], fitness[i]);
    }
  }
  record.evaluations += count;
}

}  // namespace hxopt
