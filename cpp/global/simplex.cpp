#include "global/simplex.hpp"

#include <functional>

#include "util/dense.hpp"

namespace hxopt::global {
namespace {

// The tolerances are absolute, since each limit and the objective are scaled so that their linear
// parts span [-1, 1] over the cube.

/// A bound violation or a reduced cost below this counts as 0.
constexpr double kNegligible = 1e-10;
/// The dual method does not pivot on a smaller element.
constexpr double kMinPivot = 1e-9;
/// The maximum number of steps in one run of the primal or the dual method.
constexpr int kMaxPivots = 300;

}  // namespace

void Simplex::reset(const AffineForms& forms) {
  forms_ = &forms;
  columns_ = forms.symbol_count();
  basic_.clear();
  non_basic_.clear();
  for (std::size_t j = 0; j < columns_; ++j) {
    non_basic_.push_back({.value = 1, .low = -1, .high = 1, .label = j, .scale = 0});
  }
  tableau_.clear();
  costs_.assign(columns_, 0);
  point_.assign(columns_, 1);
}

double Simplex::to_tableau_row(const AffineForm& form, double scale, double* to) {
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
    if (const double factor = slope(basic_[i]); factor != 0) {
      add_scaled(to, factor, row(i), columns_);
      value += factor * basic_[i].value;
    }
  }
  return value;
}

bool Simplex::primal_step() {
  std::size_t best = 0;
  double best_score = 0, step = 0;
  for (std::size_t j = 0; j < columns_; ++j) {
    const Variable& x = non_basic_[j];
    const double to_bound = (costs_[j] > 0 ? x.low : x.high) - x.value;
    if (const double gain = -costs_[j] * to_bound; gain > best_score) {
      best_score = gain;
      best = j;
      step = to_bound;
    }
  }
  if (best_score < 1e-7) {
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
  to_tableau_row(objective, cost_scale_, costs_.data());
  // The last solution still satisfies the limits, so the primal method needs few steps. The loop
  // after it restores dual feasibility, if the primal method has not.
  for (int steps = 0; steps < kMaxPivots && !basic_.empty() && primal_step(); ++steps) {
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
  const double high = scale * (limit.rounding_error - limit.centre);
  tableau_.resize(tableau_.size() + columns_);
  const double value = to_tableau_row(limit, scale, row(basic_.size()));
  // The lower bound lies below anything that the limit can reach, and only makes the range finite.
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
  tableau_.resize(basic_.size() * columns_);
}

void Simplex::move(std::size_t column, double step) {
  if (step != 0) {
    non_basic_[column].value += step;
    for (std::size_t i = 0; i < basic_.size(); ++i) {
      basic_[i].value += row(i)[column] * step;
    }
  }
}

std::size_t Simplex::leaving_row() {
  std::size_t worst = basic_.size();
  double best_score = 0;
  for (std::size_t i = 0; i < basic_.size(); ++i) {
    if (const double excess = basic_[i].excess(); std::abs(excess) > kNegligible) {
      if (const double score = excess * excess / (1 + dot(row(i), row(i), columns_));
          score > best_score) {
        best_score = score;
        worst = i;
      }
    }
  }
  return worst;
}

bool Simplex::dual_step(std::size_t i) {
  const double direction = basic_[i].excess() > 0 ? -1 : 1;
  const double target = direction < 0 ? basic_[i].high : basic_[i].low;
  const double* const cells = row(i);
  // A non-basic variable moves away from its nearer bound.
  const auto free_direction = [&](const Variable& x) {
    return x.value - x.low < x.high - x.value ? 1 : -1;
  };
  ratios_.clear();
  for (std::size_t j = 0; j < columns_; ++j) {
    if (const double gain = direction * free_direction(non_basic_[j]) * cells[j];
        gain > kMinPivot) {
      // The small offset breaks ties between ratios of 0 in favour of the largest pivot.
      ratios_.emplace_back((std::abs(costs_[j]) + 1e-13) / gain, j);
    }
  }
  std::make_heap(ratios_.begin(), ratios_.end(), std::greater<>());
  while (!ratios_.empty()) {
    std::pop_heap(ratios_.begin(), ratios_.end(), std::greater<>());
    const std::size_t j = ratios_.back().second;
    ratios_.pop_back();
    const Variable& x = non_basic_[j];
    if (const double step = (target - basic_[i].value) / cells[j];
        std::abs(step) <= x.high - x.low) {
      move(j, step);
      basic_[i].value = target;
      pivot(i, j);
      return true;
    }
    move(j, (free_direction(x) > 0 ? x.high : x.low) - x.value);
  }
  return false;
}

void Simplex::pivot(std::size_t i, std::size_t column) {
  work_ += static_cast<double>(tableau_.size());
  double* const pivot_row = row(i);
  const double inverse = 1 / pivot_row[column];
  std::for_each_n(pivot_row, columns_, [=](double& cell) { cell *= -inverse; });
  pivot_row[column] = inverse;
  const auto substitute = [&](double* other) {
    if (const double factor = std::exchange(other[column], 0); factor != 0) {
      add_scaled(other, factor, pivot_row, columns_);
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

void Simplex::read_solution(const double* reduced_costs, double factor) {
  multipliers_.clear();
  for (std::size_t j = 0; j < columns_; ++j) {
    if (const double multiplier = factor * reduced_costs[j] * non_basic_[j].scale; multiplier > 0) {
      multipliers_.emplace_back(non_basic_[j].label, multiplier);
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
  for (int pivots = 0; pivots < kMaxPivots; ++pivots) {
    const std::size_t i = leaving_row();
    if (i == basic_.size()) {
      break;
    }
    if (const double violated_direction = basic_[i].excess() > 0 ? 1 : -1; !dual_step(i)) {
      read_solution(row(i), -violated_direction);
      if (violated_direction * basic_[i].scale > 0) {
        multipliers_.emplace_back(basic_[i].label, basic_[i].scale);
      }
      return false;
    }
  }
  read_solution(costs_.data(), cost_scale_ > 0 ? -1 / cost_scale_ : 0);
  return true;
}

}  // namespace hxopt::global
