// The state of one run: its best design so far, what it has spent, and when it must stop.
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

/// How good a design is. Merits compare feasibility first. The objective has the sign that makes
/// lower better.
struct Merit {
  double violation = kInfinity;
  double objective = kInfinity;

  auto operator<=>(const Merit&) const = default;
};

constexpr std::uint64_t kNoBudget = std::uint64_t{1} << 53;

/// When a run must stop, and whom it reports to.
struct RunSettings {
  std::uint64_t evaluations = kNoBudget;
  double seconds = kInfinity;
  /// A feasible objective at which to stop, with the sign that makes lower better.
  double target = -kInfinity;
  /// Called a few times a second. It returns true to interrupt the run.
  std::function<bool()> interrupted = nullptr;
  /// If set, it is told of every iteration of the SQP.
  std::function<void(const IterationSummary&)> log = nullptr;
};

struct Improvement {
  std::uint64_t evaluations;
  Merit merit;
};

struct Outcome {
  std::vector<double> design;
  std::vector<Improvement> history;  ///< the last is that of `design`
  std::uint64_t evaluations = 0;
  /// The objective before the first descent.
  double unpolished = kInfinity;
  /// "converged", a cap of the search ("branches", "iterations", "checks"), or one of the settings
  /// ("evaluations", "seconds", "target", "interrupt").
  std::string stopped_by = "converged";
  /// Whether bounds, or rating every design, have ruled out one that is better by more than 1e-4.
  /// Otherwise the design is only the best that was found.
  bool checked = false;
};

/// Thrown to end a run, which keeps its best design.
struct Stop : std::exception {
  explicit Stop(const char* why) : reason(why) {}
  const char* reason;
};

class Run {
 public:
  Run(Problem& problem, const RunSettings& settings) : problem_(&problem), settings_(&settings) {}

  /// Counts evaluations before they are made, and throws `Stop` if they may not be. One is always
  /// kept for `offer_last`.
  void spend(std::size_t evaluations);
  /// Throws `Stop` if the time is up, or the caller interrupts.
  void check_time();
  [[nodiscard]] double elapsed_seconds() const {
    return std::chrono::duration<double>(Clock::now() - start_).count();
  }
  [[nodiscard]] const RunSettings& settings() const { return *settings_; }
  /// The evaluations that are left of the budget.
  [[nodiscard]] std::uint64_t left() const { return settings_->evaluations - outcome.evaluations; }

  /// Rates designs that lie one after the other, and keeps the best if it is an improvement.
  const std::vector<Merit>& offer(std::span<const double> designs);
  /// The same for one design. It never stops the run, and may use the evaluation that is kept.
  void offer_last(std::span<const double> design);

  [[nodiscard]] Merit best() const {
    return outcome.history.empty() ? Merit{} : outcome.history.back().merit;
  }

  Outcome outcome;

 private:
  using Clock = std::chrono::steady_clock;

  void rate(std::span<const double> designs);

  Problem* problem_;
  const RunSettings* settings_;
  Clock::time_point start_ = Clock::now();
  double next_poll_ = 0.1;  ///< in seconds from the start
  unsigned calls_ = 0;
  std::vector<double> outputs_;
  std::vector<Merit> merits_;
};

}  // namespace hxopt::nlp
