// The constants of the sequential quadratic programming (SQP) in sqp.hpp. A descent is one run of
// the SQP from one start.
//
// Distances are in the coordinates of scaled.hpp, where a step of 0.1 changes a variable by about
// 10%. Objectives and margins are scaled likewise. A constraint's margin is how far it is from
// being violated, and is negative once it is.
#pragma once

#include <cstddef>

#include "model/limit.hpp"

namespace hxopt::nlp {

struct SqpOptions {
  // When a descent stops.
  /// A descent has converged once its next step is predicted to lower the merit function by less
  /// than this.
  double function_tolerance = 1e-11;
  /// Replaces `function_tolerance` while the linearised constraints are not met. It is relative to
  /// the penalty times the violation.
  double infeasible_tolerance = 1e-8;
  /// A descent also stops after this many steps in a row that gain less than the tolerance.
  int max_stalled_steps = 4;
  /// The iteration limit is the first number plus the second for each free variable.
  std::size_t base_iterations = 150, iterations_per_variable = 10;
  /// A constraint counts as met if its margin is at least this. That is well within the feasibility
  /// tolerance, so that the design passes the final check.
  double min_margin = -kFeasibilityTolerance / 2;

  // When a descent is abandoned, to save time.
  /// A descent is assumed to gain at most this many times what its next step predicts. If even that
  /// cannot beat the best design so far, it is abandoned.
  double max_gain_ratio = 1000;
  /// The number of initial iterations whose predictions are too poor for that test.
  std::size_t iterations_before_cutoff = 2;
  /// A descent within this distance of a known optimum, in every coordinate, is assumed to be
  /// heading for that optimum.
  double duplicate_distance = 0.1;
  /// If the step length is limited, `duplicate_distance` is capped at the limit divided by this.
  double duplicate_step_divisor = 10;

  // The l1 penalty on violated constraints.
  /// The penalty starts low, so that a descent can cut across the infeasible region. Each time a
  /// descent converges to an infeasible point, the penalty grows by a factor, up to the maximum.
  double initial_penalty = 30, penalty_growth = 100, max_penalty = 1e7;
  /// The penalty is this many times higher for the constraints that tie a derived integer to the
  /// design. A point that violates those describes no exchanger at all.
  double derived_integer_penalty_factor = 30;
  /// A constraint's weight in the merit function is at least this many times its multiplier, unless
  /// that exceeds its penalty.
  double merit_weight_factor = 1.1;

  // The backtracking line search.
  /// Armijo's condition: a step must gain this fraction of what was predicted for it.
  double sufficient_decrease = 1e-3;
  /// A step that fails is multiplied by a factor between these.
  double min_backtracking = 0.1, max_backtracking = 0.5;
  /// The line search fails below this fraction of the full step.
  double min_step_share = 1e-7;
  /// The relative rounding error of the merit function.
  double merit_rounding = 1e-14;
  /// A variable that ends this near to one of its bounds is set to exactly that bound.
  double snap_distance = 1e-13;

  // The BFGS approximation of the Hessian.
  /// The initial diagonal: for a problem that is nearly linear in logarithms, and for any other.
  double initial_curvature_in_logs = 0.2, initial_curvature = 1;
  /// Powell's damping: one update keeps at least this fraction of the curvature along the step.
  double damping = 0.2;
  /// Added to the diagonal at each update, to keep the matrix from becoming singular.
  double regularisation = 1e-9;

  // Feasibility restoration, for a descent that ends just outside a constraint.
  /// Restoration is tried only if the violation is below this.
  double max_restored_violation = 1e-2;
  int max_restoration_steps = 8;  ///< the maximum number of Newton steps
  /// A step that leaves more than this fraction of the violation is undone.
  double restoration_progress = 0.9;

  // `Sqp::optimality_at` accepts a point as an optimum within these tolerances.
  double optimum_violation = 4 * kFeasibilityTolerance;
  double optimum_step = 1e-3;  ///< the length of the step that the SQP would take from it

  // Probes for a second optimum. See probes.cpp.
  /// A probe starts at the first distance from the known optimum. If the constraints cut a probe
  /// along the flattest direction to less than the second distance, it is dropped.
  double probe_distance = 0.7, min_probe_distance = 0.2;
  /// The maximum number of active constraints that probes move away from.
  std::size_t max_released = 2;
  /// A probe moves away from an active constraint only if its multiplier is below this.
  double weak_multiplier = 0.05;
  /// Probes also follow the direction of least curvature, if that curvature is below this.
  double weak_curvature = 0.03;
};

}  // namespace hxopt::nlp
