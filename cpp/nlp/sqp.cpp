#include "nlp/sqp.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/limit.hpp"
#include "util/dense.hpp"

namespace hxopt::solver {
namespace {

constexpr double kAccuracy = 1e-11;                    // of the scaled objective
constexpr double kHolds = -kFeasibilityTolerance / 2;  // the least margin of a limit that holds

// The price of breaking a limit by a share x, in shares of the objective, is x times this.
constexpr double kFirstPrice = 30, kPriceRise = 100, kLastPrice = 1e7;
/// A step that is out of line with its design describes no exchanger at all.
constexpr double kTieWeight = 30;

/// A descent is taken to gain at most this many times what its next step promises.
constexpr double kDoubt = 1000;

/// A descent this near a known optimum, in every coordinate, is taken to be heading for it.
constexpr double kNear = 0.1;

}  // namespace

void Sqp::reset_hessian() {
  const std::size_t n = free_.size();
  std::fill(model_.hessian.begin(), model_.hessian.end(), 0);
  for (std::size_t i = 0; i < n; ++i) {
    model_.hessian[(i * n) + i] = scaled_->problem().power_laws ? 0.2 : 1;
  }
}

void Sqp::set_price(double price) {
  price_ = price;
  const auto& bounds = scaled_->problem().bounds;
  for (std::size_t k = 0; k < bounds.size(); ++k) {
    model_.prices[k] = price * (bounds[k].links_integer ? kTieWeight : 1);
  }
}

bool Sqp::start(const Descent& descent, const Box& box) {
  const Problem& problem = scaled_->problem();
  const std::size_t all = problem.variables.size();
  box_ = &box;
  stride_ = descent.stride;
  now_.point = descent.point;
  for (auto* list : {&now_.coordinates, &bottom_, &top_}) {
    list->clear();
  }
  free_.clear();
  for (std::size_t i = 0; i < all; ++i) {
    now_.point[i] = std::clamp(now_.point[i], box.low[i], box.high[i]);
    if (const Range& range = problem.variables[i].range; box.low[i] < box.high[i]) {
      free_.push_back(i);
      now_.coordinates.push_back(to_coordinate(range, now_.point[i]));
      bottom_.push_back(to_coordinate(range, box.low[i]));
      top_.push_back(to_coordinate(range, box.high[i]));
    }
  }
  trial_.point = now_.point;
  const std::size_t n = free_.size();
  for (auto* list : {&trial_.coordinates, &moved_, &change_, &bent_}) {
    list->resize(n);
  }
  model_.reset(n, problem.bounds.size());
  reset_hessian();
  for (std::size_t i = 0; i < n * n && !descent.hessian.empty(); ++i) {
    model_.hessian[i] = descent.hessian[(free_[i / n] * all) + free_[i % n]];
  }
  weights_.assign(problem.bounds.size(), 0);
  set_price(kFirstPrice);
  run_->spend(1 + n);
  return scaled_->linearise(now_.point, free_, now_);
}

void Sqp::fill_model() {
  model_.gradient = now_.gradient;
  model_.margins = now_.margins;
  model_.normals = now_.normals;
  for (std::size_t i = 0; i < free_.size(); ++i) {
    model_.low[i] = bottom_[i] - now_.coordinates[i];
    model_.high[i] = top_[i] - now_.coordinates[i];
  }
}

bool Sqp::solve_model() {
  fill_model();
  if (model_.solve()) {
    return true;
  }
  reset_hessian();
  return model_.solve();
}

double Sqp::penalised(const Iterate& at) const {
  double sum = at.objective;
  for (std::size_t k = 0; k < weights_.size(); ++k) {
    sum -= weights_[k] * std::min(at.margins[k], 0.0);
  }
  return sum;
}

double Sqp::violation() const {
  double sum = 0;
  for (std::size_t k = 0; k < weights_.size(); ++k) {
    sum -= now_.margins[k] < kHolds ? now_.margins[k] * model_.prices[k] / price_ : 0;
  }
  return sum;
}

Sqp::Promise Sqp::weigh_step() {
  const std::size_t n = free_.size();
  double after = now_.objective + dot(now_.gradient.data(), model_.step.data(), n);
  bool elastic = false;
  for (std::size_t k = 0; k < weights_.size(); ++k) {
    const double multiplier = model_.multipliers[k];
    const double least = std::min(1.1 * multiplier, model_.prices[k]);
    weights_[k] = std::max(least, (weights_[k] + least) / 2);
    if (multiplier == model_.prices[k]) {
      const double left = now_.margins[k] + dot(&now_.normals[k * n], model_.step.data(), n);
      after -= weights_[k] * std::min(left, 0.0);
      elastic = elastic || left < kHolds;
    }
  }
  const double before = penalised(now_);
  return {before, before - after, elastic};
}

bool Sqp::is_near(const Point& point) const {
  for (const std::size_t i : free_) {
    const Range& range = scaled_->problem().variables[i].range;
    const double size = range.low > 0 ? point[i] : range.high - range.low;
    if (std::abs(now_.point[i] - point[i]) > std::min(kNear, stride_ / 10) * size) {
      return false;
    }
  }
  return true;
}

/// A variable that ends on a side of the box gets that side's exact value.
void Sqp::place_trial(double length) {
  for (std::size_t i = 0; i < free_.size(); ++i) {
    const std::size_t variable = free_[i];
    const double to =
        std::clamp(now_.coordinates[i] + (length * model_.step[i]), bottom_[i], top_[i]);
    const double low = box_->low[variable], high = box_->high[variable];
    trial_.coordinates[i] = to;
    if (to < bottom_[i] + 1e-13 || to > top_[i] - 1e-13) {
      trial_.point[variable] = to - bottom_[i] < top_[i] - to ? low : high;
    } else {
      const Range& range = scaled_->problem().variables[variable].range;
      trial_.point[variable] = std::clamp(from_coordinate(range, to), low, high);
    }
  }
}

bool Sqp::try_step(double length) {
  place_trial(length);
  run_->spend(1 + free_.size());
  return scaled_->linearise(trial_.point, free_, trial_);
}

bool Sqp::search_line(const Promise& promise) {
  const double rounding = 1e-14 * (1 + std::abs(promise.penalised));
  double longest = 0;
  for (const double step : model_.step) {
    longest = std::max(longest, std::abs(step));
  }
  for (double length = std::min(1.0, stride_ / longest); length > 1e-7;) {
    const double gained = try_step(length) ? promise.penalised - penalised(trial_) : -kInfinity;
    const double promised = length * promise.gain;
    if (gained + rounding >= 1e-3 * promised) {
      return true;
    }
    length *= std::clamp(promised / (2 * (promised - gained)), 0.1, 0.5);  // a parabola's vertex
  }
  return false;
}

void Sqp::update_hessian() {
  const std::size_t n = free_.size();
  for (std::size_t i = 0; i < n; ++i) {
    moved_[i] = trial_.coordinates[i] - now_.coordinates[i];
    change_[i] = trial_.gradient[i] - now_.gradient[i];
  }
  for (std::size_t k = 0; k < weights_.size(); ++k) {
    if (const double multiplier = model_.multipliers[k]; multiplier > 0) {
      add_scaled(change_.data(), -multiplier, &trial_.normals[k * n], n);
      add_scaled(change_.data(), multiplier, &now_.normals[k * n], n);
    }
  }
  for (std::size_t i = 0; i < n; ++i) {
    bent_[i] = dot(&model_.hessian[i * n], moved_.data(), n);
  }
  const double expected = dot(moved_.data(), bent_.data(), n);
  double found = dot(moved_.data(), change_.data(), n);
  if (!(expected > 1e-30)) {
    return;
  }
  // Powell's damping: the curvature along the step may fall, but never to 0 or below.
  if (const double least = 0.2 * expected; found < least) {
    const double share = (expected - least) / (expected - found);
    for (std::size_t i = 0; i < n; ++i) {
      change_[i] = (share * change_[i]) + ((1 - share) * bent_[i]);
    }
    found = least;
  }
  for (std::size_t i = 0; i < n; ++i) {
    double* const row = &model_.hessian[i * n];
    add_scaled(row, change_[i] / found, change_.data(), n);
    add_scaled(row, -bent_[i] / expected, bent_.data(), n);
    row[i] += 1e-9;  // keeps it clear of singular
  }
}

std::optional<Ending> Sqp::end_or_raise_price(const Promise& promise, double cutoff) {
  if (!promise.elastic || price_ >= kLastPrice) {
    return Ending::Settled;
  }
  if (promise.penalised - promise.gain > cutoff) {
    return Ending::Abandoned;
  }
  set_price(kPriceRise * price_);
  return std::nullopt;
}

Ending Sqp::iterate(double cutoff, const std::vector<Point>& known) {
  const std::size_t most_steps = 150 + (10 * free_.size());
  bool fresh_hessian = false;
  int idle = 0;  // steps in a row that have gained next to nothing
  for (std::size_t steps = 0; steps < most_steps; ++steps) {
    if (!solve_model()) {
      return Ending::Unsettled;
    }
    const Promise promise = weigh_step();
    const auto is_close = [&](const Point& point) { return is_near(point); };
    if ((steps >= 2 && promise.penalised - (kDoubt * promise.gain) > cutoff) ||
        std::any_of(known.begin(), known.end(), is_close)) {
      return Ending::Abandoned;
    }
    const double enough = promise.elastic ? 1e-8 * price_ * violation() : kAccuracy;
    bool ended = idle >= 4 || (promise.gain < enough && (promise.elastic || violation() == 0));
    if (!ended && search_line(promise)) {
      idle = promise.penalised - penalised(trial_) < enough ? idle + 1 : 0;
      update_hessian();
      std::swap(now_, trial_);
    } else if (!ended) {
      ended = std::exchange(fresh_hessian, true);
      troubled_ = true;
      reset_hessian();
    }
    if (!ended) {
      continue;
    }
    if (const auto ending = end_or_raise_price(promise, cutoff)) {
      return *ending;
    }
    idle = 0;
  }
  return Ending::Unsettled;
}

/// A descent can end just outside a limit, as at a kink. Newton's method then brings it back.
void Sqp::restore() {
  const std::vector<double> hessian = model_.hessian;
  for (int steps = 0; steps < 8; ++steps) {
    const double before = violation();
    std::fill(now_.gradient.begin(), now_.gradient.end(), 0);
    reset_hessian();
    if (before == 0 || !solve_model() || !try_step(1)) {
      break;
    }
    std::swap(now_, trial_);
    if (violation() > 0.9 * before) {
      std::swap(now_, trial_);
      break;
    }
  }
  model_.hessian = hessian;
}

void Sqp::descend(Descent& descent, const Box& box, double cutoff,
                  const std::vector<Point>& known) {
  descent.merit = {};
  descent.ending = Ending::Abandoned;
  if (start(descent, box)) {
    descent.ending = free_.empty() ? Ending::Settled : iterate(cutoff, known);
  }
  troubled_ = troubled_ || descent.ending == Ending::Unsettled;
  if (descent.ending == Ending::Abandoned) {
    descent.point = now_.point;
    return;
  }
  if (const double broken = violation(); broken > 0 && broken < 1e-2 && !free_.empty()) {
    restore();
  }
  descent.point = now_.point;
  descent.merit = {violation(), now_.objective};
  descent.stride = kInfinity;
  const std::size_t n = free_.size(), all = now_.point.size();
  descent.hessian.resize(all * all);
  for (std::size_t i = 0; i < n * n; ++i) {
    descent.hessian[(free_[i / n] * all) + free_[i % n]] = model_.hessian[i];
  }
}

std::optional<std::vector<double>> Sqp::multipliers_at(const Point& point, const Box& box) {
  if (!start({point}, box) || violation() > 4 * kFeasibilityTolerance) {
    return std::nullopt;
  }
  set_price(kLastPrice);
  // At an optimum the model's step is next to nothing, even though it assumes little curvature.
  if (!solve_model() || dot(model_.step.data(), model_.step.data(), free_.size()) > 1e-6) {
    return std::nullopt;
  }
  return model_.multipliers;
}

}  // namespace hxopt::solver
