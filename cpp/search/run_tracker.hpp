// Tracks the runs of a metaheuristic, which advance together one generation at a time. It ranks
// their designs, keeps each run's best design, and says when a run must stop.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

namespace hxopt {

/// Feasibility-first ranking in one number: a feasible design's fitness is its objective, and an
/// infeasible one's is kInfeasible + kViolationScale times its violation.
constexpr double kInfeasible = 1e150;
constexpr double kViolationScale = 1e200;

/// No fitness is greater, so that differences of fitness are never NaN.
constexpr double kWorstFitness = 1e300;

/// Converts a population's fitness to costs that rank the members in the same order, but whose
/// sizes can be compared and added (Deb 2000). An infeasible member costs as much as the worst
/// feasible one, plus an amount in proportion to its violation.
void fitness_to_costs(std::span<const double> fitness, double* costs);

/// Arrays with one score for each design. `penalized` is the objective with a penalty for the
/// violation, and is null under feasibility-first ranking.
struct Scores {
  const double* objective;
  const double* violation;
  const double* penalized;
};

/// The state of one run. A maximised objective is stored negated, so that lower is better.
struct RunRecord {
  static constexpr double kUnknown = std::numeric_limits<double>::infinity();

  /// The incumbent: the best design seen, feasibility first. It is the run's result.
  std::vector<double> best = {};
  /// Evaluations, objective and violation at each improvement of `best`.
  std::vector<std::array<double, 3>> history = {};
  /// The design of lowest fitness, which the algorithm follows. Under a penalty it may be
  /// infeasible even if `best` is feasible.
  std::vector<double> fittest = {};
  double lowest_fitness = kUnknown;
  std::size_t evaluations = 0;
  std::array<double, 2> fittest_scores = {kUnknown, kUnknown};  ///< objective and violation

  /// Updates `fittest` and `best` with one design. `number` is the count of evaluations up
  /// to and including this one.
  void keep_if_better(const double* position, std::size_t variables, std::size_t number,
                      double objective, double violation, double fitness);
};

/// Why a run has stopped, if it has.
enum class Stop : std::uint8_t { Running, Target, Stall };

struct RunTracker {
  std::vector<RunRecord> runs;
  std::size_t variables;  ///< the number of values in a position
  double sign;            ///< 1 to minimise, -1 to maximise
  double target;          ///< a run stops at a feasible objective this good; NaN for never
  /// A run stops after this many evaluations without a gain; 0 for never.
  std::size_t stall_evaluations;

  [[nodiscard]] Stop stop_reason(std::size_t run) const;

  /// Records `count` designs of a run, and writes their fitness. A run that has stopped records
  /// nothing, and its designs get `kWorstFitness`.
  void record(std::size_t run, std::size_t count, const double* positions, const Scores& scores,
              double* fitness);
};

}  // namespace hxopt
