// Sequential quadratic programming (SQP), which finds a local optimum within a box.
//
// Each iteration solves a quadratic programme (QP) with linearised constraints, whose Hessian comes
// from damped BFGS updates (Powell 1978). The QP's step is shortened until it lowers an l1 merit
// function. The constraints are elastic: violating one costs a penalty, which is raised until they
// all hold. If they cannot all hold, the descent ends at a point of locally minimal violation.
#pragma once

#include <optional>
#include <vector>

#include "nlp/options.hpp"
#include "nlp/quadratic.hpp"
#include "nlp/run.hpp"
#include "nlp/scaled.hpp"

namespace hxopt::nlp {

/// A descent is one run of the SQP. This holds its start, and `Sqp::descend` overwrites that with
/// its end, so one descent can warm-start another.
struct Descent {
  Point point;
  /// The approximate Hessian over all the variables, row by row. Empty selects the default
  /// diagonal.
  std::vector<double> hessian = {};
  Merit merit = {};  ///< scaled as in `ScaledProblem`
  Termination termination = Termination::NotRated;
  double max_step = kInfinity;  ///< the longest step allowed in any one coordinate
};

/// How near a given point is to a local optimum.
struct Optimality {
  /// See `Sqp::kkt_residual`. Empty if no variable is free.
  std::optional<double> kkt_residual;
  /// One for each constraint. Empty unless the point is an optimum.
  std::optional<std::vector<double>> multipliers;
};

class Sqp {
 public:
  Sqp(ScaledProblem& scaled, Run& run, const SqpOptions& options)
      : scaled_(&scaled), run_(&run), options_(options) {}

  /// Moves `descent` to a local optimum in the box. The descent is abandoned once its scaled
  /// objective will clearly not get below `cutoff`, or it comes close to one of `known_optima`.
  void descend(Descent& descent, const Box& box, double cutoff,
               const std::vector<Point>& known_optima = {});
  /// Returns starting points from which to look for another optimum in the box. See probes.cpp.
  std::vector<Point> probe_starts(const Descent& optimum, const Box& box);
  /// Tests a point for optimality in the box. Both parts of the result are empty if it is
  /// infeasible.
  Optimality optimality_at(const Point& point, const Box& box);

  /// Whether any descent so far has had a failed line search, as at a kink, or has ended
  /// unfinished. It may then have stopped short of an optimum.
  [[nodiscard]] bool got_stuck() const { return got_stuck_; }
  /// The latest trial point or, after an accepted step, the iterate before that step.
  [[nodiscard]] const Point& latest_point() const { return trial_.point; }

 private:
  struct Iterate : Linearised {
    Point point;
    std::vector<double> coordinates;  ///< of the free variables
  };

  /// What the QP predicts for its step.
  struct Prediction {
    double merit;      ///< the merit function before the step
    double reduction;  ///< by how much the step lowers it
    bool infeasible;   ///< whether the step leaves a linearised constraint violated
  };

  /// Sets up a descent, and evaluates its starting point. False if that cannot be rated.
  bool start(const Descent& descent, const Box& box);
  /// The main loop of a descent. Returns why it stopped.
  Termination iterate(double cutoff, const std::vector<Point>& known_optima);
  /// Called when a descent can gain no more at the current penalty. Returns why the descent ends,
  /// or raises the penalty and returns `Running`.
  Termination stop_or_raise_penalty(const Prediction& predicted, double cutoff);
  /// Sends an `IterationSummary` to the run's log, if it has one.
  void report(Termination termination) const;

  void reset_hessian();
  /// Sets the cost of violating a constraint. Those that define a derived integer get a multiple.
  void set_penalty(double penalty);
  /// Sets the QP's gradient, constraints and bounds from the current iterate.
  void fill_qp();
  /// Fills and solves the QP, and tries once more with a reset Hessian. False if both fail.
  bool solve_qp();
  /// Updates the merit function's weights from the QP's multipliers, and predicts the step's gain.
  Prediction predict();
  /// The l1 merit function: the objective plus the weighted violations.
  [[nodiscard]] double merit_at(const Iterate& at) const;
  /// The sum of the current iterate's violations, each weighted by its penalty over `penalty_`.
  [[nodiscard]] double violation() const;
  /// The gradient of the Lagrangian at the current point, with the QP's multipliers.
  [[nodiscard]] std::vector<double> lagrangian_gradient() const;
  /// The largest error in the Karush-Kuhn-Tucker conditions: stationarity (projected onto the box),
  /// feasibility and complementarity. It is 0 at a smooth local optimum.
  [[nodiscard]] double kkt_residual() const;
  /// Whether the current iterate is so near to `point`, a known optimum, that it is assumed to be
  /// heading there.
  [[nodiscard]] bool is_near(const Point& point) const;
  /// Sets the trial point to the current iterate plus this fraction of the QP's step.
  void set_trial(double fraction);
  /// Calls `set_trial`, and evaluates the trial point. False if it cannot be rated.
  bool try_step(double fraction);
  /// Backtracks until the trial point satisfies Armijo's condition. False if no step does.
  bool line_search(const Prediction& predicted);
  /// The damped BFGS update for the step from the current iterate to the trial point.
  void update_hessian();
  /// Takes Newton steps on the constraints alone. A descent needs them if it ends just outside a
  /// constraint, as it can at a kink.
  void restore_feasibility();

  // Helpers of `probe_starts`, which are defined and described in probes.cpp.
  [[nodiscard]] std::vector<std::size_t> weakly_active_constraints() const;
  bool step_off_constraint(std::size_t constraint);
  double step_under_force(const std::vector<double>& direction, double force);

  ScaledProblem* scaled_;
  Run* run_;
  SqpOptions options_;
  const Box* box_ = nullptr;
  std::vector<std::size_t> free_;      ///< the variables that the box does not fix
  std::vector<double> lower_, upper_;  ///< the bounds on the coordinates of the free variables
  Iterate current_, trial_;
  QuadraticProgramme qp_;
  std::size_t descents_ = 0, iteration_ = 0;  ///< counters for the log
  bool got_stuck_ = false;
  double penalty_ = 0;
  double max_step_ = kInfinity;
  std::vector<double> merit_weights_;  ///< the weight of each constraint in the merit function
  /// The vectors of a BFGS update: the step, the change of the Lagrangian's gradient, and H s.
  std::vector<double> s_, y_, hessian_s_;
};

}  // namespace hxopt::nlp
