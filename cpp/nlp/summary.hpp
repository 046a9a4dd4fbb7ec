// What the SQP reports of its work.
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
  // A descent that stops for one of these is abandoned, and has no result.
  NotRated,
  CutOff,
  Duplicate,
};

inline bool is_abandoned(Termination reason) { return reason >= Termination::NotRated; }
/// Whether the descent may have stopped short of an optimum.
inline bool is_unfinished(Termination reason) {
  return reason == Termination::IterationLimit || reason == Termination::SubproblemFailed;
}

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
  double objective;           ///< in its own unit
  double violation;           ///< the sum of the scaled constraints' excesses
  double kkt_residual;        ///< see `Sqp::kkt_residual`
  double step;                ///< the largest change of a coordinate in the last iteration
  double penalty;
  /// For any value but `Running`, the descent has ended, and only the counts above have a meaning.
  Termination termination;
};

}  // namespace hxopt::nlp
