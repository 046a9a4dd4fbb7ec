// Starts from constraint to look for a second optimum at the other end of a flat valley.
//
// Random starts seldom find one, since its basin is narrow. The quadratic model at the first
// optimum shows where the valleys run: away from a limit or a side whose multiplier is small, and
// along the direction of least curvature.
#include <algorithm>
#include <cmath>
#include <utility>

#include "nlp/sqp.hpp"
#include "util/dense.hpp"

namespace hxopt::nlp {

/// The active constraints and sides of the box that have the least multipliers. The constraints are
/// numbered first.
std::vector<std::size_t> Sqp::weakly_active() const {
  const std::size_t n = free_.size(), m = weights_.size();
  std::vector<std::pair<double, std::size_t>> binding;
  for (std::size_t k = 0; k < m; ++k) {
    if (qp_.multipliers[k] > 0 && !scaled_->problem().constraints[k].links_integer) {
      binding.emplace_back(qp_.multipliers[k], k);
    }
  }
  const std::vector<double> pull = lagrangian_gradient();  // the multipliers of the sides
  for (std::size_t i = 0; i < n; ++i) {
    if (qp_.low[i] > -1e-9 || qp_.high[i] < 1e-9) {
      binding.emplace_back(std::abs(pull[i]), m + i);
    }
  }
  std::sort(binding.begin(), binding.end());
  std::vector<std::size_t> weakest;
  for (const auto& [multiplier, k] : binding) {
    if (multiplier < options_.weak_multiplier && weakest.size() < options_.max_released) {
      weakest.push_back(k);
    }
  }
  return weakest;
}

/// Sets the QP's step to one that moves away from a limit or a side, and keeps to the others.
bool Sqp::release(std::size_t constraint) {
  fill_qp();
  if (const std::size_t m = weights_.size(); constraint >= m) {
    double &low = qp_.low[constraint - m], &high = qp_.high[constraint - m];
    low = high = -low > high ? std::max(low, -options_.probe_distance)
                             : std::min(high, options_.probe_distance);
    return qp_.solve();
  }
  qp_.margins[constraint] -= options_.probe_distance;
  const double penalty = std::exchange(qp_.penalties[constraint], 1);  // so that it gives way first
  const bool solved = qp_.solve();
  qp_.penalties[constraint] = penalty;
  return solved;
}

/// Sets the QP's step to its answer to a force along a direction. Returns the step's length.
double Sqp::push(const std::vector<double>& direction, double force) {
  const std::size_t n = free_.size();
  fill_qp();
  const double scale = -force / std::sqrt(dot(direction.data(), direction.data(), n));
  add_scaled(qp_.gradient.data(), scale, direction.data(), n);
  return qp_.solve() ? std::sqrt(dot(qp_.step.data(), qp_.step.data(), n)) : 0;
}

std::vector<Point> Sqp::probes(const Descent& optimum, const Box& box) {
  std::vector<Point> points;
  if (!start(optimum, box) || free_.empty() || !solve_qp()) {
    return points;
  }
  const auto keep_step = [&] {
    set_trial(1);
    points.push_back(trial_.point);
  };
  for (const std::size_t constraint : weakly_active()) {
    if (release(constraint)) {
      keep_step();
    }
  }

  // Inverse iteration, from a direction that favours no variable: the model gives way most along
  // its flattest direction.
  constexpr double kLightForce = 1e-5;  // a force so small that no constraint changes sides
  std::vector<double> flattest(free_.size());
  for (std::size_t i = 0; i < flattest.size(); ++i) {
    flattest[i] = std::sin(1 + (2.4 * static_cast<double>(i)));
  }
  double moved = 1;
  for (int round = 0; round < 2 && moved > 1e-7; ++round) {
    moved = push(flattest, kLightForce);
    flattest = qp_.step;
  }
  for (const double way : {-1.0, 1.0}) {
    if (moved * options_.weak_curvature > kLightForce &&
        push(flattest, way * options_.probe_distance * kLightForce / moved) >
            options_.min_probe_distance) {
      keep_step();
    }
  }
  return points;
}

}  // namespace hxopt::nlp
