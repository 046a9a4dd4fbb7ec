// Sequential quadratic programming (SQP): finds a local optimum within a box.
//
// Each iteration solves a quadratic programme (QP) with linearised constraints, whose Hessian comes
// from damped BFGS updates (Powell 1978). Its step is shortened until it lowers an l1 merit
// function. The constraints are elastic: breaking one costs a penalty, which is raised until they
// all hold. If they cannot, the descent ends at the point that breaks them least.
#pragma once

#include <optional>
#include <vector>

#include "nlp/options.hpp"
#include "nlp/quadratic.hpp"
#include "nlp/run.hpp"
#include "nlp/scaled.hpp"

namespace hxopt::nlp {

/// The start of one run of the SQP, and afterwards its end. One can start where another ended.
struct Descent {
  Point point;
  std::vector<double> hessian = {};  ///< in all the variables; empty for a first guess
  Merit merit = {};                  ///< on the scale of `Scaled`
  Termination termination = Termination::NotRated;
  double max_step = kInfinity;  ///< in any one coordinate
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
  Sqp(Scaled& scaled, Run& run, const SqpOptions& options)
      : scaled_(&scaled), run_(&run), options_(options) {}

  /// Moves to the nearest optimum in the box. The descent is abandoned once it will clearly not get
  /// below `cutoff`, or comes close to one of the `known` optima.
  void descend(Descent& descent, const Box& box, double cutoff,
               const std::vector<Point>& known = {});
  /// Starts from which to look for another optimum in the box. See probes.cpp.
  std::vector<Point> probes(const Descent& optimum, const Box& box);
  /// Both parts are empty for a point that is infeasible.
  Optimality optimality_at(const Point& point, const Box& box);

  /// Whether any descent has got stuck, as at a kink. It may then have ended short of an optimum.
  [[nodiscard]] bool got_stuck() const { return got_stuck_; }
  /// The point that was evaluated last.
  [[nodiscard]] const Point& latest() const { return trial_.point; }

 private:
  struct Iterate : Linearised {
    Point point;
    std::vector<double> coordinates;  ///< of the free variables
  };

  /// What the QP predicts for its step.
  struct Prediction {
    double merit;      ///< the merit function before the step
    double reduction;  ///< by how much the step lowers it
    bool infeasible;   ///< whether the step leaves a linearised constraint broken
  };

  /// False if the start cannot be rated.
  bool start(const Descent& descent, const Box& box);
  Termination iterate(double cutoff, const std::vector<Point>& known);
  /// For a descent that can gain no more at this penalty. `Running` if the penalty was raised.
  Termination stop_or_raise_penalty(const Prediction& predicted, double cutoff);
  void report(Termination termination) const;

  void reset_hessian();
  void set_penalty(double penalty);
  void fill_qp();
  bool solve_qp();
  /// Also updates the weights of the merit function from the QP's multipliers.
  Prediction predict();
  [[nodiscard]] double merit_at(const Iterate& at) const;
  [[nodiscard]] double violation() const;
  /// The gradient of the Lagrangian at the current point, with the QP's multipliers.
  [[nodiscard]] std::vector<double> lagrangian_gradient() const;
  /// The largest error in the Karush-Kuhn-Tucker conditions: of that gradient, projected onto the
  /// box; of feasibility; and of complementarity. It is 0 at a smooth local optimum.
  [[nodiscard]] double kkt_residual() const;
  [[nodiscard]] bool is_near(const Point& point) const;
  /// Sets the trial point to this share of the QP's step.
  void set_trial(double share);
  /// The same, and evaluates it. False if it cannot be rated.
  bool try_step(double share);
  bool line_search(const Prediction& predicted);
  void update_hessian();
  void restore_feasibility();

  // In probes.cpp.
  [[nodiscard]] std::vector<std::size_t> weakly_active() const;
  bool release(std::size_t constraint);
  double push(const std::vector<double>& direction, double force);

  Scaled* scaled_;
  Run* run_;
  SqpOptions options_;
  const Box* box_ = nullptr;
  std::vector<std::size_t> free_;      ///< the variables that the box does not fix
  std::vector<double> lower_, upper_;  ///< the box, in their coordinates
  Iterate now_, trial_;
  QuadraticProgramme qp_;
  std::size_t descents_ = 0, iteration_ = 0;
  bool got_stuck_ = false;
  double penalty_ = 0;
  double max_step_ = kInfinity;
  std::vector<double> weights_;  ///< of each constraint in the merit function
  /// The vectors of a BFGS update: the step, the change of the Lagrangian's gradient, and H s.
  std::vector<double> s_, y_, hessian_s_;
};

}  // namespace hxopt::nlp
