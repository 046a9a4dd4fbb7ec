// The constants of the SQP.
//
// Lengths are in the coordinates of scaled.hpp, where a step of 0.1 changes a variable by about
// 10%. Objectives and margins are scaled likewise.
#pragma once

#include <cstddef>

#include "model/limit.hpp"

namespace hxopt::nlp {

struct SqpOptions {
  // When a descent stops.
  /// It has converged once the next step is predicted to lower the merit function by less than
  /// this.
  double function_tolerance = 1e-11;
  /// The same while constraints cannot be met, as a share of the penalty that is being paid.
  double infeasible_tolerance = 1e-8;
  /// It also stops after this many steps in a row that gain less than those tolerances.
  int max_stalled_steps = 4;
  /// The most iterations are this many, and so many more for each free variable.
  std::size_t base_iterations = 150, iterations_per_variable = 10;
  /// The least margin at which it takes a constraint as met. That is well within the tolerance, so
  /// that the design passes the final check.
  double min_margin = -kFeasibilityTolerance / 2;

  // When a descent is abandoned, to save time.
  /// It is taken to gain at most this many times what its next step predicts. If even that cannot
  /// beat the best design so far, it is abandoned.
  double max_gain_over_prediction = 1000;
  /// The predictions of the first so many iterations are too poor for that.
  std::size_t iterations_before_cutoff = 2;
  /// Within this distance of a known optimum, in every coordinate, it is taken to be heading there.
  double duplicate_distance = 0.1;
  /// If its steps are limited, that distance is at most the longest step over this number.
  double max_step_over_duplicate_distance = 10;

  // The l1 penalty on broken constraints.
  /// It starts low, so that a descent can cut across the infeasible region. Each time a descent
  /// converges to an infeasible point, it grows by a factor, up to the maximum.
  double initial_penalty = 30, penalty_growth = 100, max_penalty = 1e7;
  /// The factor on it for the constraints that link a derived integer to the design. A point that
  /// breaks those describes no exchanger at all.
  double link_penalty_factor = 30;
  /// In the merit function, a constraint weighs at least this many times its multiplier.
  double weight_over_multiplier = 1.1;

  // The backtracking line search.
  /// Armijo's condition: a step must gain this share of what was predicted for it.
  double sufficient_decrease = 1e-3;
  /// A step that fails is multiplied by a factor between these.
  double min_backtracking = 0.1, max_backtracking = 0.5;
  /// The search fails below this share of the full step.
  double min_step_share = 1e-7;
  /// The relative rounding error of the merit function.
  double merit_rounding = 1e-14;
  /// A variable that ends this near a side of the box gets that side's exact value.
  double snap_distance = 1e-13;

  // The BFGS approximation of the Hessian.
  /// Its first diagonal: for a problem of power laws, which is nearly linear, and for any other.
  double initial_curvature_in_logs = 0.2, initial_curvature = 1;
  /// Powell's damping: one update keeps at least this share of the curvature along the step.
  double damping = 0.2;
  /// Added to the diagonal at each update, to keep the matrix clear of singular.
  double regularisation = 1e-9;

  // Feasibility restoration, for a descent that ends just outside a constraint.
  /// It is tried up to this violation, for at most so many Newton steps.
  double max_restored_violation = 1e-2;
  int max_restoration_steps = 8;
  /// A step that leaves more than this share of the violation is undone.
  double restoration_progress = 0.9;

  // A given point counts as an optimum, and has shadow prices, within these.
  double optimum_violation = 4 * kFeasibilityTolerance;
  double optimum_step = 1e-3;  ///< the length of the step that the SQP would take from it

  // Probes for a second optimum. See probes.cpp.
  /// How far a probe starts from the first optimum. One that is cut shorter than the least is
  /// dropped.
  double probe_distance = 0.7, min_probe_distance = 0.2;
  /// Probes move away from at most so many active constraints, whose multipliers are below this.
  std::size_t max_released = 2;
  double weak_multiplier = 0.05;
  /// They also follow the flattest direction, if its curvature is below this.
  double weak_curvature = 0.03;
};

}  // namespace hxopt::nlp
