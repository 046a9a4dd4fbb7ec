// Probes are starting points from which to look for a second optimum at the other end of a flat
// valley.
//
// Random starts seldom find such an optimum, since its basin is narrow. The quadratic model at the
// first optimum shows where the valleys run: away from a constraint or a bound whose multiplier is
// small, and along the direction of least curvature.
#include <algorithm>
#include <cmath>
#include <utility>

#include "nlp/sqp.hpp"
#include "util/dense.hpp"

namespace hxopt::nlp {

/// Returns the active constraints and variable bounds with the smallest multipliers. With m
/// constraints, the index m + i stands for a bound of free variable i.
std::vector<std::size_t> Sqp::weakly_active_constraints() const {
  const std::size_t n = free_.size(), m = merit_weights_.size();
  std::vector<std::pair<double, std::size_t>> active;
  for (std::size_t k = 0; k < m; ++k) {
    if (qp_.multipliers[k] > 0 && !scaled_->problem().constraints[k].defines_derived_integer) {
      active.emplace_back(qp_.multipliers[k], k);
    }
  }
  const std::vector<double> bound_multipliers = lagrangian_gradient();
  for (std::size_t i = 0; i < n; ++i) {
    if (qp_.low[i] > -1e-9 || qp_.high[i] < 1e-9) {  // no room for a step: it is on a bound
      active.emplace_back(std::abs(bound_multipliers[i]), m + i);
    }
  }
  std::sort(active.begin(), active.end());
  std::vector<std::size_t> weakest;
  for (const auto& [multiplier, k] : active) {
    if (multiplier < options_.weak_multiplier && weakest.size() < options_.max_released) {
      weakest.push_back(k);
    }
  }
  return weakest;
}

/// Sets the QP's step to one that moves away from a constraint or a bound, and respects the others.
/// `constraint` is an index from `weakly_active_constraints`. False if the QP fails.
bool Sqp::step_off_constraint(std::size_t constraint) {
  fill_qp();
  if (const std::size_t m = merit_weights_.size(); constraint >= m) {
    // Fixes this variable's step, towards the side that has more room.
    double &low = qp_.low[constraint - m], &high = qp_.high[constraint - m];
    low = high = -low > high ? std::max(low, -options_.probe_distance)
                             : std::min(high, options_.probe_distance);
    return qp_.solve();
  }
  // Tightening the constraint pushes the step away from it.
  qp_.margins[constraint] -= options_.probe_distance;
  // A low penalty makes the shifted constraint give way if it conflicts with the others.
  const double penalty = std::exchange(qp_.penalties[constraint], 1);
  const bool solved = qp_.solve();
  qp_.penalties[constraint] = penalty;
  return solved;
}

/// Solves the QP with its gradient perturbed, as if by a force of this size along `direction`.
/// Returns the length of the step, or 0 if the QP fails.
double Sqp::step_under_force(const std::vector<double>& direction, double force) {
  const std::size_t n = free_.size();
  fill_qp();
  const double scale = -force / std::sqrt(dot(direction.data(), direction.data(), n));
  add_scaled(qp_.gradient.data(), scale, direction.data(), n);
  return qp_.solve() ? std::sqrt(dot(qp_.step.data(), qp_.step.data(), n)) : 0;
}

std::vector<Point> Sqp::probe_starts(const Descent& optimum, const Box& box) {
  std::vector<Point> points;
  if (!start(optimum, box) || free_.empty() || !solve_qp()) {
    return points;
  }
  const auto keep_step = [&] {
    set_trial(1);
    points.push_back(trial_.point);
  };
  for (const std::size_t constraint : weakly_active_constraints()) {
    if (step_off_constraint(constraint)) {
      keep_step();
    }
  }

  // Inverse iteration finds the direction of least curvature, along which a force moves the QP's
  // solution furthest. It starts from an arbitrary direction that favours no variable.
  constexpr double kLightForce = 1e-5;  // too small to change the active set
  std::vector<double> flattest(free_.size());
  for (std::size_t i = 0; i < flattest.size(); ++i) {
    flattest[i] = std::sin(1 + (2.4 * static_cast<double>(i)));
  }
  double moved = 1;
  for (int round = 0; round < 2 && moved > 1e-7; ++round) {
    moved = step_under_force(flattest, kLightForce);
    flattest = qp_.step;
  }
  // The curvature along that direction is about kLightForce / moved.
  for (const double sign : {-1.0, 1.0}) {
    if (moved * options_.weak_curvature > kLightForce &&
        step_under_force(flattest, sign * options_.probe_distance * kLightForce / moved) >
            options_.min_probe_distance) {
      keep_step();
    }
  }
  return points;
}

}  // namespace hxopt::nlp
