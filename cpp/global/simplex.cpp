#include "global/simplex.hpp"

#include <functional>

#include "util/dense.hpp"

namespace hxopt::global {
namespace {

// Every limit, and the objective, is scaled to vary by 1 either way over the cube.
constexpr double kNegligible = 1e-10;
constexpr double kLeastPivot = 1e-9;
constexpr int kMostPivots = 300;

}  // namespace

void Simplex::reset(const AffineForms& forms) {
  forms_ = &forms;
  columns_ = forms.unknowns();
  basic_.clear();
  non_basic_.clear();
  for (std::size_t j = 0; j < columns_; ++j) {
    non_basic_.push_back({.value = 1, .low = -1, .high = 1, .label = j, .scale = 0});
  }
  cells_.clear();
  costs_.assign(columns_, 0);
  point_.assign(columns_, 1);
}

/// Writes scale times the form's linear part in terms of the non-basic variables. Returns its
/// value.
double Simplex::express(const AffineForm& form, double scale, double* to) {
  const auto slopes = forms_->slopes(form);
  const auto slope = [&](const Variable& x) {
    return x.scale == 0 && x.label < slopes.size() ? scale * slopes[x.label] : 0;
  };
  double value = 0;
  for (std::size_t j = 0; j < columns_; ++j) {
    to[j] = slope(non_basic_[j]);
    value += to[j] * non_basic_[j].value;
  }
  for (std::size_t i = 0; i < basic_.size(); ++i) {
    if (const double share = slope(basic_[i]); share != 0) {
      add_scaled(to, share, row(i), columns_);
      value += share * basic_[i].value;
    }
  }
  return value;
}

/// One step of the primal method: moves the non-basic variable that promises most until it, or a
/// basic one, reaches a bound. False if none promises anything.
bool Simplex::improve() {
  std::size_t best = 0;
  double most = 0, step = 0;
  for (std::size_t j = 0; j < columns_; ++j) {
    const Variable& x = non_basic_[j];
    const double way = (costs_[j] > 0 ? x.low : x.high) - x.value;
    if (const double gain = -costs_[j] * way; gain > most) {
      most = gain;
      best = j;
      step = way;
    }
  }
  if (most < 1e-7) {
    return false;
  }
  std::size_t blocking = basic_.size();
  for (std::size_t i = 0; i < basic_.size(); ++i) {
    const Variable& x = basic_[i];
    const double cell = row(i)[best], change = cell * step;
    const double room = std::max(change > 0 ? x.high - x.value : x.value - x.low, 0.0);
    if (std::abs(change) > room + kNegligible && std::abs(cell) > 1e-7) {
      step *= (room + (kNegligible / 2)) / std::abs(change);
      blocking = i;
    }
  }
  move(best, step);
  if (blocking < basic_.size()) {
    Variable& x = basic_[blocking];
    x.value = row(blocking)[best] * step > 0 ? x.high : x.low;
    pivot(blocking, best);
  }
  return true;
}

void Simplex::set_objective(const AffineForm& objective) {
  cost_scale_ = std::isnormal(objective.radius) ? 1 / objective.radius : 0;
  express(objective, cost_scale_, costs_.data());
  // The last solution still keeps the limits, so the primal method has a short way to go.
  for (int steps = 0; steps < kMostPivots && !basic_.empty() && improve(); ++steps) {
  }
  for (std::size_t j = 0; j < columns_; ++j) {
    const Variable& x = non_basic_[j];
    if (std::abs(costs_[j]) > kNegligible) {
      move(j, (costs_[j] > 0 ? x.low : x.high) - x.value);
    } else {
      costs_[j] = 0;
    }
  }
}

void Simplex::add_limit(const AffineForm& limit, std::size_t label) {
  const double scale = 1 / std::max(limit.radius, 1e-100);
  const double high = scale * (limit.slack - limit.centre);
  cells_.resize(cells_.size() + columns_);
  const double value = express(limit, scale, row(basic_.size()));
  basic_.push_back({value, std::min(high, -1.0) - 0.1, high, label, scale});
}

void Simplex::drop_slack_limits(std::vector<std::size_t>& dropped) {
  for (std::size_t i = basic_.size(); i-- > 0;) {
    if (basic_[i].scale > 0 && basic_[i].value < basic_[i].high - kNegligible) {
      dropped.push_back(basic_[i].label);
      basic_[i] = basic_.back();
      basic_.pop_back();
      if (i < basic_.size()) {
        std::copy_n(row(basic_.size()), columns_, row(i));
      }
    }
  }
  cells_.resize(basic_.size() * columns_);
}

void Simplex::move(std::size_t column, double step) {
  if (step != 0) {
    non_basic_[column].value += step;
    for (std::size_t i = 0; i < basic_.size(); ++i) {
      basic_[i].value += row(i)[column] * step;
    }
  }
}

/// The row that is furthest out of bounds, for the length of its edge. The number of rows if none.
std::size_t Simplex::leaving_row() {
  std::size_t worst = basic_.size();
  double most = 0;
  for (std::size_t i = 0; i < basic_.size(); ++i) {
    if (const double excess = basic_[i].excess(); std::abs(excess) > kNegligible) {
      if (const double score = excess * excess / (1 + dot(row(i), row(i), columns_));
          score > most) {
        most = score;
        worst = i;
      }
    }
  }
  return worst;
}

/// One step with the bound-flipping ratio test. Brings row i's basic variable to its bound by
/// flipping non-basic variables, lowest ratio first, until one can enter the basis. False if none
/// can, which means that the programme is infeasible.
bool Simplex::mend(std::size_t i) {
  const double direction = basic_[i].excess() > 0 ? -1 : 1;
  const double goal = direction < 0 ? basic_[i].high : basic_[i].low;
  const double* const cells = row(i);
  const auto way = [&](const Variable& x) { return x.value - x.low < x.high - x.value ? 1 : -1; };
  candidates_.clear();
  for (std::size_t j = 0; j < columns_; ++j) {
    if (const double gain = direction * way(non_basic_[j]) * cells[j]; gain > kLeastPivot) {
      // Of equal ratios, the greatest pivot comes first.
      candidates_.emplace_back((std::abs(costs_[j]) + 1e-13) / gain, j);
    }
  }
  std::make_heap(candidates_.begin(), candidates_.end(), std::greater<>());
  while (!candidates_.empty()) {
    std::pop_heap(candidates_.begin(), candidates_.end(), std::greater<>());
    const std::size_t j = candidates_.back().second;
    candidates_.pop_back();
    const Variable& x = non_basic_[j];
    if (const double step = (goal - basic_[i].value) / cells[j]; std::abs(step) <= x.high - x.low) {
      move(j, step);
      basic_[i].value = goal;
      pivot(i, j);
      return true;
    }
    move(j, (way(x) > 0 ? x.high : x.low) - x.value);
  }
  return false;
}

void Simplex::pivot(std::size_t i, std::size_t column) {
  work_ += static_cast<double>(cells_.size());
  double* const pivot_row = row(i);
  const double inverse = 1 / pivot_row[column];
  std::for_each_n(pivot_row, columns_, [=](double& cell) { cell *= -inverse; });
  pivot_row[column] = inverse;
  const auto substitute = [&](double* other) {
    if (const double share = std::exchange(other[column], 0); share != 0) {
      add_scaled(other, share, pivot_row, columns_);
    }
  };
  for (std::size_t other = 0; other < basic_.size(); ++other) {
    if (other != i) {
      substitute(row(other));
    }
  }
  substitute(costs_.data());
  std::swap(basic_[i], non_basic_[column]);
}

void Simplex::read_solution(const double* prices, double sign) {
  weights_.clear();
  for (std::size_t j = 0; j < columns_; ++j) {
    if (const double weight = sign * prices[j] * non_basic_[j].scale; weight > 0) {
      weights_.emplace_back(non_basic_[j].label, weight);
    }
  }
  for (const auto* variables : {&basic_, &non_basic_}) {
    for (const Variable& x : *variables) {
      if (x.scale == 0) {
        point_[x.label] = std::fmin(std::fmax(x.value, -1), 1);
      }
    }
  }
}

bool Simplex::solve() {
  for (int pivots = 0; pivots < kMostPivots; ++pivots) {
    const std::size_t i = leaving_row();
    if (i == basic_.size()) {
      break;
    }
    if (const double side = basic_[i].excess() > 0 ? 1 : -1; !mend(i)) {
      read_solution(row(i), -side);
      if (side * basic_[i].scale > 0) {
        weights_.emplace_back(basic_[i].label, basic_[i].scale);
      }
      return false;
    }
  }
  read_solution(costs_.data(), cost_scale_ > 0 ? -1 / cost_scale_ : 0);
  return true;
}

}  // namespace hxopt::global
