// Starts from which to look for a second optimum at the other end of a flat valley.
//
// Random starts seldom find one, since its basin is narrow. The quadratic model at the first
// optimum shows where the valleys run: away from a limit or a side that it hardly leans on, and
// along the direction of least curvature.
#include <algorithm>
#include <cmath>
#include <utility>

#include "nlp/sqp.hpp"
#include "util/dense.hpp"

namespace hxopt::solver {
namespace {

constexpr double kReach = 0.7;  // how far a probe goes, in the coordinates
constexpr std::size_t kMostReleased = 2;
constexpr double kWeakMultiplier = 0.05, kWeakCurvature = 0.03;

}  // namespace

/// The limits and sides with the least multipliers. The limits are numbered first.
std::vector<std::size_t> Sqp::weakly_binding() const {
  const std::size_t n = free_.size(), m = weights_.size();
  std::vector<std::pair<double, std::size_t>> binding;
  std::vector<double> pull = now_.gradient;  // what the sides must hold
  for (std::size_t k = 0; k < m; ++k) {
    if (const double multiplier = model_.multipliers[k]; multiplier > 0) {
      add_scaled(pull.data(), -multiplier, &now_.normals[k * n], n);
      if (!scaled_->problem().bounds[k].links_integer) {
        binding.emplace_back(multiplier, k);
      }
    }
  }
  for (std::size_t i = 0; i < n; ++i) {
    if (model_.low[i] > -1e-9 || model_.high[i] < 1e-9) {
      binding.emplace_back(std::abs(pull[i]), m + i);
    }
  }
  std::sort(binding.begin(), binding.end());
  std::vector<std::size_t> weakest;
  for (const auto& [multiplier, k] : binding) {
    if (multiplier < kWeakMultiplier && weakest.size() < kMostReleased) {
      weakest.push_back(k);
    }
  }
  return weakest;
}

/// Sets the model's step to one that moves away from a limit or a side, and keeps to the others.
bool Sqp::release(std::size_t which) {
  fill_model();
  if (const std::size_t m = weights_.size(); which >= m) {
    double &low = model_.low[which - m], &high = model_.high[which - m];
    low = high = -low > high ? std::max(low, -kReach) : std::min(high, kReach);
    return model_.solve();
  }
  model_.margins[which] -= kReach;
  const double price = std::exchange(model_.prices[which], 1);  // so that it gives way first
  const bool solved = model_.solve();
  model_.prices[which] = price;
  return solved;
}

/// Sets the model's step to its answer to a force along a direction. Returns the step's length.
double Sqp::push(const std::vector<double>& direction, double force) {
  const std::size_t n = free_.size();
  fill_model();
  const double scale = -force / std::sqrt(dot(direction.data(), direction.data(), n));
  add_scaled(model_.gradient.data(), scale, direction.data(), n);
  return model_.solve() ? std::sqrt(dot(model_.step.data(), model_.step.data(), n)) : 0;
}

std::vector<Point> Sqp::probes(const Descent& optimum, const Box& box) {
  std::vector<Point> points;
  if (!start(optimum, box) || free_.empty() || !solve_model()) {
    return points;
  }
  const auto keep_step = [&] {
    place_trial(1);
    points.push_back(trial_.point);
  };
  for (const std::size_t which : weakly_binding()) {
    if (release(which)) {
      keep_step();
    }
  }

  // Inverse iteration, from a direction that favours no variable: the model gives way most along
  // its flattest direction.
  constexpr double kLight = 1e-5;
  std::vector<double> flattest(free_.size());
  for (std::size_t i = 0; i < flattest.size(); ++i) {
    flattest[i] = std::sin(1 + (2.4 * static_cast<double>(i)));
  }
  double moved = 1;
  for (int round = 0; round < 2 && moved > 1e-7; ++round) {
    moved = push(flattest, kLight);
    flattest = model_.step;
  }
  for (const double way : {-1.0, 1.0}) {
    if (moved * kWeakCurvature > kLight && push(flattest, way * kReach * kLight / moved) > 0.2) {
      keep_step();
    }
  }
  return points;
}

}  // namespace hxopt::solver
