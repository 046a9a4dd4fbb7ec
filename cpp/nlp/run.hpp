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

#include "model/measure.hpp"
#include "nlp/problem.hpp"

namespace hxopt::solver {

/// Merits compare feasibility first. The objective has the sign that makes lower better.
struct Merit {
  double violation = kInfinity;
  double objective = kInfinity;

  auto operator<=>(const Merit&) const = default;
};

constexpr std::uint64_t kNoBudget = std::uint64_t{1} << 53;

struct Settings {
  std::uint64_t seed = 0;
  /// The designs to descend from. Without any, the best of a random sample is taken.
  std::vector<std::vector<double>> starts = {};
  /// Whether to look for other local optima too.
  bool restarts = true;
  /// Whether a run with restarts may seek a second opinion, from bounds or from an evolution
  /// strategy. Bounds cost no evaluations, and so have no place in a contest that counts those.
  bool double_check = true;
  std::uint64_t evaluations = kNoBudget;
  double seconds = kInfinity;
  /// A feasible objective at which to stop, with the sign that makes lower better.
  double target = -kInfinity;
  /// Called a few times a second. It returns true to interrupt the run.
  std::function<bool()> interrupted = nullptr;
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
  Run(Problem& problem, const Settings& settings) : problem_(&problem), settings_(&settings) {}

  /// Counts evaluations before they are made, and throws `Stop` if they may not be. One is always
  /// kept for `offer_last`.
  void spend(std::size_t evaluations);
  /// Throws `Stop` if the time is up, or the caller interrupts.
  void look_at_the_clock();
  [[nodiscard]] std::uint64_t left() const { return settings_->evaluations - outcome.evaluations; }

  /// Rates designs that lie one after the other, and keeps the best if it is an improvement.
  const std::vector<Merit>& offer(std::span<const double> designs);
  /// For the design at which a run was stopped.
  void offer_last(std::span<const double> design);

  [[nodiscard]] Merit best() const {
    return outcome.history.empty() ? Merit{} : outcome.history.back().merit;
  }

  Outcome outcome;

 private:
  using Clock = std::chrono::steady_clock;

  void rate(std::span<const double> designs);

  Problem* problem_;
  const Settings* settings_;
  Clock::time_point start_ = Clock::now();
  double next_poll_ = 0.1;  ///< in seconds from the start
  unsigned calls_ = 0;
  std::vector<double> outputs_;
  std::vector<Merit> merits_;
};

}  // namespace hxopt::solver
