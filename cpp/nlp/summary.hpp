// The types in which the SQP reports its iterations, and why a descent stopped.
#pragma once

#include <cstddef>
#include <cstdint>

namespace hxopt::nlp {

/// Why a descent stopped. A descent is one run of the SQP, from one start.
enum class Termination : std::uint8_t {
  Running,
  Converged,
  Infeasible,
  IterationLimit,
  SubproblemFailed,
  // A descent that stops for one of the following reasons is abandoned, and has no result.
  NotRated,
  CutOff,
  Duplicate,
};

inline bool is_abandoned(Termination reason) { return reason >= Termination::NotRated; }
/// Whether the descent may have stopped short of an optimum.
inline bool is_unfinished(Termination reason) {
  return reason == Termination::IterationLimit || reason == Termination::SubproblemFailed;
}

/// Returns the reason as the log shows it, or "" for `Running`.
inline const char* in_words(Termination reason) {
  switch (reason) {
    case Termination::Running: break;
    case Termination::Converged: return "no step improves the objective any further";
    case Termination::Infeasible: return "no step brings it any nearer to meeting the limits";
    case Termination::IterationLimit: return "it reached its cap on iterations";
    case Termination::SubproblemFailed: return "its quadratic programme could not be solved";
    case Termination::NotRated: return "its start cannot be rated";
    case Termination::CutOff: return "it cannot beat the best design so far";
    case Termination::Duplicate: return "it is heading for an optimum that is already known";
  }
  return "";
}

/// The state at the start of one iteration, or at the end of a descent.
struct IterationSummary {
  std::size_t descent;        ///< counted from 1
  std::size_t iteration;      ///< counted from 0 within the descent
  std::uint64_t evaluations;  ///< of the whole run so far
  double objective;           ///< unscaled
  double violation;           ///< the weighted sum of the scaled constraints' violations
  double kkt_residual;        ///< see `Sqp::kkt_residual`
  double step;                ///< the largest change of a coordinate in the last iteration
  double penalty;             ///< the l1 penalty on violated constraints
  /// Any value but `Running` means that the descent has ended. Only `descent`, `iteration` and
  /// `evaluations` are then meaningful.
  Termination termination;
};

}  // namespace hxopt::nlp
