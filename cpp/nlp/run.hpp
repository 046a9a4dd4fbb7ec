// A `Run` is the state of one optimisation: its best design so far, the evaluations and time that
// it has used, and the conditions on which it stops.
#pragma once

#include <chrono>
#include <compare>
#include <cstdint>
#include <exception>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "nlp/problem.hpp"
#include "nlp/summary.hpp"

namespace hxopt::nlp {

/// How good a design is. Lower is better, and the violation is compared before the objective. A
/// maximised objective is negated. The default stands for a design that cannot be rated.
struct Merit {
  double violation = kInfinity;
  double objective = kInfinity;

  auto operator<=>(const Merit&) const = default;
};

/// A budget of evaluations that is never reached.
constexpr std::uint64_t kNoBudget = std::uint64_t{1} << 53;

/// The stopping conditions and the callbacks of a run.
struct RunSettings {
  std::uint64_t evaluations = kNoBudget;
  double seconds = kInfinity;
  /// The run stops at a feasible design whose `Merit::objective` is at most this.
  double target = -kInfinity;
  /// Called a few times a second. It returns true to interrupt the run.
  std::function<bool()> interrupted = nullptr;
  /// If set, this is called for every iteration of the SQP.
  std::function<void(const IterationSummary&)> log = nullptr;
};

/// A new best design's merit, and the number of evaluations up to that design.
struct Improvement {
  std::uint64_t evaluations;
  Merit merit;
};

/// The result of a run.
struct Outcome {
  std::vector<double> design;        ///< the best design
  std::vector<Improvement> history;  ///< every improvement; the last belongs to `design`
  std::uint64_t evaluations = 0;
  /// The objective of the best random design, before any descent (one run of the SQP). It stays
  /// infinite if the caller gave the starting points.
  double objective_before_descents = kInfinity;
  /// Why the run ended: "converged", an internal cap ("branches", "iterations", "checks"), or one
  /// of the `RunSettings` ("evaluations", "seconds", "target", "interrupt").
  std::string stopped_by = "converged";
  /// Whether branch and bound or enumeration has shown that no design is better by more than a
  /// relative 1e-4. Otherwise the design is only the best that was found.
  bool globally_checked = false;
};

/// Thrown to end a run, which keeps its best design.
struct Stop : std::exception {
  explicit Stop(const char* why) : reason(why) {}
  const char* reason;  ///< a value for `Outcome::stopped_by`
};

class Run {
 public:
  Run(Problem& problem, const RunSettings& settings) : problem_(&problem), settings_(&settings) {}

  /// Counts evaluations before they are made. Throws `Stop` if the budget does not allow them or
  /// `check_time` fails. One evaluation is always reserved for `rate_and_record_without_stop`.
  void count_evaluations(std::size_t evaluations);
  /// Throws `Stop` if the time is up, or the caller interrupts.
  void check_time();
  [[nodiscard]] double elapsed_seconds() const {
    return std::chrono::duration<double>(Clock::now() - start_).count();
  }
  [[nodiscard]] const RunSettings& settings() const { return *settings_; }
  [[nodiscard]] std::uint64_t evaluations_left() const {
    return settings_->evaluations - outcome.evaluations;
  }

  /// Rates designs that are stored one after another, and keeps the best if it is an improvement.
  /// Returns their merits, which are valid until the next rating. May throw `Stop`.
  const std::vector<Merit>& rate_and_record(std::span<const double> designs);
  /// Rates one design and keeps it if it is an improvement. Unlike `rate_and_record`, this never
  /// throws `Stop`, and may use the reserved evaluation. It does nothing if no evaluation is left.
  void rate_and_record_without_stop(std::span<const double> design);

  [[nodiscard]] Merit best() const {
    return outcome.history.empty() ? Merit{} : outcome.history.back().merit;
  }

  Outcome outcome;

 private:
  using Clock = std::chrono::steady_clock;

  /// Fills `merits_`, and records any improvement. The evaluations must already have been counted.
  void rate(std::span<const double> designs);

  Problem* problem_;
  const RunSettings* settings_;
  Clock::time_point start_ = Clock::now();
  double next_poll_ = 0.1;  ///< when next to call `interrupted`, in seconds from the start
  unsigned count_evaluations_calls_ = 0;  ///< lets most calls skip reading the clock
  std::vector<double> outputs_;
  std::vector<Merit> merits_;
};

}  // namespace hxopt::nlp
