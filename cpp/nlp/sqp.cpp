#include "nlp/sqp.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "util/dense.hpp"

namespace hxopt::nlp {

void Sqp::reset_hessian() {
  const std::size_t n = free_.size();
  std::fill(qp_.hessian.begin(), qp_.hessian.end(), 0);
  for (std::size_t i = 0; i < n; ++i) {
    qp_.hessian[(i * n) + i] = scaled_->problem().is_near_power_law
                                   ? options_.initial_curvature_in_logs
                                   : options_.initial_curvature;
  }
}

void Sqp::set_penalty(double penalty) {
  penalty_ = penalty;
  const auto& constraints = scaled_->problem().constraints;
  for (std::size_t k = 0; k < constraints.size(); ++k) {
    qp_.penalties[k] =
        penalty *
        (constraints[k].defines_derived_integer ? options_.derived_integer_penalty_factor : 1);
  }
}

bool Sqp::start(const Descent& descent, const Box& box) {
  const Problem& problem = scaled_->problem();
  const std::size_t variable_count = problem.variables.size();
  box_ = &box;
  max_step_ = descent.max_step;
  current_.point = descent.point;
  for (auto* list : {&current_.coordinates, &lower_, &upper_}) {
    list->clear();
  }
  free_.clear();
  for (std::size_t i = 0; i < variable_count; ++i) {
    current_.point[i] = std::clamp(current_.point[i], box.low[i], box.high[i]);
    if (const Range& range = problem.variables[i].range; box.low[i] < box.high[i]) {
      free_.push_back(i);
      current_.coordinates.push_back(to_coordinate(range, current_.point[i]));
      lower_.push_back(to_coordinate(range, box.low[i]));
      upper_.push_back(to_coordinate(range, box.high[i]));
    }
  }
  trial_.point = current_.point;
  const std::size_t n = free_.size();
  for (auto* list : {&trial_.coordinates, &s_, &y_, &hessian_s_}) {
    list->resize(n);
  }
  qp_.reset(n, problem.constraints.size());
  reset_hessian();
  for (std::size_t i = 0; i < n * n && !descent.hessian.empty(); ++i) {
    qp_.hessian[i] = descent.hessian[(free_[i / n] * variable_count) + free_[i % n]];
  }
  merit_weights_.assign(problem.constraints.size(), 0);
  set_penalty(options_.initial_penalty);
  run_->count_evaluations(1 + n);
  return scaled_->linearise(current_.point, free_, current_);
}

void Sqp::fill_qp() {
  qp_.gradient = current_.gradient;
  qp_.margins = current_.margins;
  qp_.normals = current_.normals;
  for (std::size_t i = 0; i < free_.size(); ++i) {
    qp_.low[i] = lower_[i] - current_.coordinates[i];
    qp_.high[i] = upper_[i] - current_.coordinates[i];
  }
}

bool Sqp::solve_qp() {
  fill_qp();
  if (qp_.solve()) {
    return true;
  }
  reset_hessian();
  return qp_.solve();
}

double Sqp::merit_at(const Iterate& at) const {
  double sum = at.objective;
  for (std::size_t k = 0; k < merit_weights_.size(); ++k) {
    sum -= merit_weights_[k] * std::min(at.margins[k], 0.0);
  }
  return sum;
}

double Sqp::violation() const {
  double sum = 0;
  for (std::size_t k = 0; k < merit_weights_.size(); ++k) {
    sum -= current_.margins[k] < options_.min_margin
               ? current_.margins[k] * qp_.penalties[k] / penalty_
               : 0;
  }
  return sum;
}

Sqp::Prediction Sqp::predict() {
  const std::size_t n = free_.size();
  double after = current_.objective + dot(current_.gradient.data(), qp_.step.data(), n);
  bool infeasible = false;
  for (std::size_t k = 0; k < merit_weights_.size(); ++k) {
    const double multiplier = qp_.multipliers[k];
    const double minimum = std::min(options_.merit_weight_factor * multiplier, qp_.penalties[k]);
    // Powell's rule: a weight rises at once, and falls only halfway in each iteration.
    merit_weights_[k] = std::max(minimum, (merit_weights_[k] + minimum) / 2);
    if (multiplier == qp_.penalties[k]) {  // only then can the QP leave the constraint violated
      const double linearised_margin =
          current_.margins[k] + dot(&current_.normals[k * n], qp_.step.data(), n);
      after -= merit_weights_[k] * std::min(linearised_margin, 0.0);
      infeasible = infeasible || linearised_margin < options_.min_margin;
    }
  }
  const double before = merit_at(current_);
  return {before, before - after, infeasible};
}

std::vector<double> Sqp::lagrangian_gradient() const {
  const std::size_t n = free_.size();
  std::vector<double> gradient = current_.gradient;
  for (std::size_t k = 0; k < merit_weights_.size(); ++k) {
    if (const double multiplier = qp_.multipliers[k]; multiplier > 0) {
      add_scaled(gradient.data(), -multiplier, &current_.normals[k * n], n);
    }
  }
  return gradient;
}

double Sqp::kkt_residual() const {
  const std::vector<double> gradient = lagrangian_gradient();
  double worst = 0;
  for (std::size_t i = 0; i < gradient.size(); ++i) {
    worst = std::max(worst, std::abs(std::clamp(-gradient[i], qp_.low[i], qp_.high[i])));
  }
  for (std::size_t k = 0; k < merit_weights_.size(); ++k) {
    worst = std::max({worst, -current_.margins[k], qp_.multipliers[k] * current_.margins[k]});
  }
  return worst;
}

bool Sqp::is_near(const Point& point) const {
  const double distance =
      std::min(options_.duplicate_distance, max_step_ / options_.duplicate_step_divisor);
  for (const std::size_t i : free_) {
    const Range& range = scaled_->problem().variables[i].range;
    const double size = range.low > 0 ? point[i] : range.high - range.low;
    if (std::abs(current_.point[i] - point[i]) > distance * size) {
      return false;
    }
  }
  return true;
}

void Sqp::set_trial(double fraction) {
  for (std::size_t i = 0; i < free_.size(); ++i) {
    const std::size_t variable = free_[i];
    const double to =
        std::clamp(current_.coordinates[i] + (fraction * qp_.step[i]), lower_[i], upper_[i]);
    const double low = box_->low[variable], high = box_->high[variable];
    trial_.coordinates[i] = to;
    if (to < lower_[i] + options_.snap_distance || to > upper_[i] - options_.snap_distance) {
      trial_.point[variable] = to - lower_[i] < upper_[i] - to ? low : high;
    } else {
      const Range& range = scaled_->problem().variables[variable].range;
      trial_.point[variable] = std::clamp(from_coordinate(range, to), low, high);
    }
  }
}

bool Sqp::try_step(double fraction) {
  set_trial(fraction);
  run_->count_evaluations(1 + free_.size());
  return scaled_->linearise(trial_.point, free_, trial_);
}

bool Sqp::line_search(const Prediction& predicted) {
  const double rounding = options_.merit_rounding * (1 + std::abs(predicted.merit));
  double longest = 0;
  for (const double step : qp_.step) {
    longest = std::max(longest, std::abs(step));
  }
  for (double fraction = std::min(1.0, max_step_ / longest); fraction > options_.min_step_share;) {
    const double gained = try_step(fraction) ? predicted.merit - merit_at(trial_) : -kInfinity;
    const double expected = fraction * predicted.reduction;
    if (gained + rounding >= options_.sufficient_decrease * expected) {
      return true;
    }
    // Quadratic interpolation, from the predicted slope and the actual gain.
    const double parabola_minimum = expected / (2 * (expected - gained));
    fraction *= std::clamp(parabola_minimum, options_.min_backtracking, options_.max_backtracking);
  }
  return false;
}

void Sqp::update_hessian() {
  const std::size_t n = free_.size();
  for (std::size_t i = 0; i < n; ++i) {
    s_[i] = trial_.coordinates[i] - current_.coordinates[i];
    y_[i] = trial_.gradient[i] - current_.gradient[i];
  }
  for (std::size_t k = 0; k < merit_weights_.size(); ++k) {
    if (const double multiplier = qp_.multipliers[k]; multiplier > 0) {
      add_scaled(y_.data(), -multiplier, &trial_.normals[k * n], n);
      add_scaled(y_.data(), multiplier, &current_.normals[k * n], n);
    }
  }
  for (std::size_t i = 0; i < n; ++i) {
    hessian_s_[i] = dot(&qp_.hessian[i * n], s_.data(), n);
  }
  const double s_hessian_s = dot(s_.data(), hessian_s_.data(), n);
  double s_y = dot(s_.data(), y_.data(), n);
  if (!(s_hessian_s > 1e-30)) {  // the step is too short to show any curvature
    return;
  }
  // Powell's damping: the curvature along the step may fall, but never to 0 or below.
  if (const double minimum = options_.damping * s_hessian_s; s_y < minimum) {
    const double fraction = (s_hessian_s - minimum) / (s_hessian_s - s_y);
    for (std::size_t i = 0; i < n; ++i) {
      y_[i] = (fraction * y_[i]) + ((1 - fraction) * hessian_s_[i]);
    }
    s_y = minimum;
  }
  for (std::size_t i = 0; i < n; ++i) {
    double* const row = &qp_.hessian[i * n];
    add_scaled(row, y_[i] / s_y, y_.data(), n);
    add_scaled(row, -hessian_s_[i] / s_hessian_s, hessian_s_.data(), n);
    row[i] += options_.regularisation;
  }
}

void Sqp::report(Termination termination) const {
  if (const auto& log = run_->settings().log) {
    const bool running = termination == Termination::Running;
    double step = 0;
    for (std::size_t i = 0; running && iteration_ > 0 && i < s_.size(); ++i) {
      step = std::max(step, std::abs(s_[i]));
    }
    log({descents_, iteration_, run_->outcome.evaluations, current_.unscaled_objective,
         running ? violation() : 0, running ? kkt_residual() : 0, step, penalty_, termination});
  }
}

Termination Sqp::stop_or_raise_penalty(const Prediction& predicted, double cutoff) {
  if (!predicted.infeasible || penalty_ >= options_.max_penalty) {
    return predicted.infeasible ? Termination::Infeasible : Termination::Converged;
  }
  if (predicted.merit - predicted.reduction > cutoff) {
    return Termination::CutOff;
  }
  set_penalty(options_.penalty_growth * penalty_);
  return Termination::Running;
}

Termination Sqp::iterate(double cutoff, const std::vector<Point>& known_optima) {
  const std::size_t max_iterations =
      options_.base_iterations + (options_.iterations_per_variable * free_.size());
  bool hessian_was_reset = false;
  int stalled_steps = 0;
  for (; iteration_ < max_iterations; ++iteration_) {
    if (!solve_qp()) {
      return Termination::SubproblemFailed;
    }
    report(Termination::Running);
    std::ranges::fill(s_, 0);  // so that the log shows no step if none is taken
    const Prediction predicted = predict();
    const double optimistic_merit =
        predicted.merit - (options_.max_gain_ratio * predicted.reduction);
    if (iteration_ >= options_.iterations_before_cutoff && optimistic_merit > cutoff) {
      return Termination::CutOff;
    }
    if (std::ranges::any_of(known_optima, [&](const Point& point) { return is_near(point); })) {
      return Termination::Duplicate;
    }
    const double tolerance = predicted.infeasible
                                 ? options_.infeasible_tolerance * penalty_ * violation()
                                 : options_.function_tolerance;
    bool stopped = stalled_steps >= options_.max_stalled_steps ||
                   (predicted.reduction < tolerance && (predicted.infeasible || violation() == 0));
    if (!stopped && line_search(predicted)) {
      stalled_steps = predicted.merit - merit_at(trial_) < tolerance ? stalled_steps + 1 : 0;
      update_hessian();
      std::swap(current_, trial_);
    } else if (!stopped) {  // the Hessian may be to blame, so it gets one fresh start
      stopped = std::exchange(hessian_was_reset, true);
      got_stuck_ = true;
      reset_hessian();
    }
    if (!stopped) {
      continue;
    }
    if (const auto why = stop_or_raise_penalty(predicted, cutoff); why != Termination::Running) {
      return why;
    }
    stalled_steps = 0;
  }
  return Termination::IterationLimit;
}

void Sqp::restore_feasibility() {
  const std::vector<double> hessian = qp_.hessian;
  for (int steps = 0; steps < options_.max_restoration_steps; ++steps) {
    const double before = violation();
    // With no gradient of the objective, the QP seeks the shortest step that meets the constraints.
    std::fill(current_.gradient.begin(), current_.gradient.end(), 0);
    reset_hessian();
    if (before == 0 || !solve_qp() || !try_step(1)) {
      break;
    }
    std::swap(current_, trial_);
    if (violation() > options_.restoration_progress * before) {
      std::swap(current_, trial_);
      break;
    }
  }
  qp_.hessian = hessian;
}

void Sqp::descend(Descent& descent, const Box& box, double cutoff,
                  const std::vector<Point>& known_optima) {
  descent.merit = {};
  descent.termination = Termination::NotRated;
  ++descents_;
  iteration_ = 0;
  if (start(descent, box)) {
    descent.termination = free_.empty() ? Termination::Converged : iterate(cutoff, known_optima);
  }
  report(descent.termination);
  got_stuck_ = got_stuck_ || is_unfinished(descent.termination);
  if (is_abandoned(descent.termination)) {
    descent.point = current_.point;
    return;
  }
  if (const double remaining_violation = violation();
      remaining_violation > 0 && remaining_violation < options_.max_restored_violation &&
      !free_.empty()) {
    restore_feasibility();
  }
  descent.point = current_.point;
  descent.merit = {violation(), current_.objective};
  descent.max_step = kInfinity;
  const std::size_t n = free_.size(), variable_count = current_.point.size();
  descent.hessian.resize(variable_count * variable_count);
  for (std::size_t i = 0; i < n * n; ++i) {
    descent.hessian[(free_[i / n] * variable_count) + free_[i % n]] = qp_.hessian[i];
  }
}

Optimality Sqp::optimality_at(const Point& point, const Box& box) {
  if (!start({point}, box) || violation() > options_.optimum_violation) {
    return {};
  }
  set_penalty(options_.max_penalty);
  if (!solve_qp()) {
    return {};
  }
  // At an optimum the QP's step is next to nothing, even though it assumes little curvature.
  const double step = std::sqrt(dot(qp_.step.data(), qp_.step.data(), free_.size()));
  return {free_.empty() ? std::nullopt : std::optional(kkt_residual()),
          step > options_.optimum_step ? std::nullopt : std::optional(qp_.multipliers)};
}

}  // namespace hxopt::nlp
