#include "search/ledger.hpp"

#include <algorithm>
#include <cmath>

namespace hxopt {

void to_costs(std::span<const double> fitness, double* costs) {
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

void RunRecord::add(const double* position, std::size_t variables, double objective,
                    double violation, double fitness) {
  ++evaluations;
  if (fitness < leader_fitness) {
    leader_fitness = fitness;
    leader.assign(position, position + variables);
  }
  if (history.empty() || violation < history.back()[2] ||
      (violation == history.back()[2] && objective < history.back()[1])) {
    history.push_back({static_cast<double>(evaluations), objective, violation});
    best.assign(position, position + variables);
  }
}

Stop Ledger::stop(std::size_t run) const {
  const RunRecord& record = runs[run];
  if (record.history.empty()) {
    return Stop::Running;
  }
  const auto [improved_at, objective, violation] = record.history.back();
  if (violation == 0 && objective <= sign * target) {
    return Stop::Target;
  }
  const std::size_t idle = record.evaluations - static_cast<std::size_t>(improved_at);
  return stall > 0 && idle >= stall ? Stop::Stall : Stop::Running;
}

void Ledger::record(std::size_t run, std::size_t count, const double* positions,
                    const Scores& scores, double* fitness) {
  if (stop(run) != Stop::Running) {
    std::fill_n(fitness, count, kWorstFitness);
    return;
  }
  for (std::size_t i = 0; i < count; ++i) {
    double objective = sign * scores.objective[i];
    double violation = scores.violation[i];
    double rank = kWorstFitness;
    if (!std::isfinite(objective + violation)) {
      objective = violation = RunRecord::kUnknown;
    } else if (scores.penalized != nullptr) {
      rank = sign * scores.penalized[i];
    } else {
      rank = violation > 0 ? kInfeasible + (kViolationScale * violation)
                           : std::min(objective, kInfeasible / 2);
    }
    fitness[i] = rank < kWorstFitness ? rank : kWorstFitness;
    runs[run].add(positions + (i * variables), variables, objective, violation, fitness[i]);
  }
}

}  // namespace hxopt
