#include "nlp/quadratic.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>

#include "model/measure.hpp"
#include "util/dense.hpp"

namespace hxopt::nlp {
namespace {

constexpr std::size_t kNone = std::numeric_limits<std::size_t>::max();
/// A constraint is violated if its slack is below this, which allows for rounding.
constexpr double kViolatedSlack = -1e-12;
/// The solver is specialised for each number of variables up to this.
constexpr std::size_t kMaxUnrolled = 8;

/// Applies a Givens rotation to the pair (a, b).
void rotate(double& a, double& b, double cosine, double sine) {
  const double rotated = (cosine * a) + (sine * b);
  b = (cosine * b) - (sine * a);
  a = rotated;
}

}  // namespace

void QuadraticProgramme::reset(std::size_t variables, std::size_t constraints) {
  n_ = variables;
  m_ = constraints;
  for (auto* square : {&hessian, &basis_, &triangle_}) {
    square->resize(n_ * n_);
  }
  for (auto* one_per_variable : {&gradient, &low, &high, &step, &duals_, &transformed_normal_,
                                 &primal_direction_, &dual_direction_}) {
    one_per_variable->resize(n_);
  }
  for (auto* one_per_constraint : {&margins, &penalties, &multipliers, &orientation_}) {
    one_per_constraint->resize(m_);
  }
  normals.resize(m_ * n_);
  is_active_.resize(m_ + (2 * n_));
  active_.clear();
}

/// Sets the basis to the inverse of H's Cholesky factor, with `triangle_` as scratch space. False
/// if H is not positive definite.
template <std::size_t kSize>
bool QuadraticProgramme::factorise() {
  const std::size_t n = kSize > 0 ? kSize : n_;
  std::fill(basis_.begin(), basis_.end(), 0);
  for (std::size_t i = 0; i < n; ++i) {
    double *const factor = &triangle_[i * n], *const inverse = &basis_[i * n];
    for (std::size_t j = 0; j < i; ++j) {
      factor[j] = (hessian[(i * n) + j] - dot(factor, &triangle_[j * n], j)) * basis_[(j * n) + j];
    }
    const double pivot = hessian[(i * n) + i] - dot(factor, factor, i);
    if (pivot <= 0 || !std::isfinite(pivot)) {
      return false;
    }
    inverse[i] = 1 / std::sqrt(pivot);
    for (std::size_t j = 0; j < i; ++j) {
      add_scaled(inverse, -factor[j] * inverse[i], &basis_[j * n], j + 1);
    }
  }
  return true;
}

template <std::size_t kSize>
double QuadraticProgramme::slack(std::size_t constraint) const {
  const std::size_t n = kSize > 0 ? kSize : n_;
  if (constraint < m_) {
    return orientation_[constraint] *
           (margins[constraint] + dot(&normals[constraint * n], step.data(), n));
  }
  const std::size_t bound = constraint - m_;
  return bound < n ? step[bound] - low[bound] : high[bound - n] - step[bound - n];
}

double QuadraticProgramme::penalty(std::size_t constraint) const {
  return constraint < m_ ? penalties[constraint] : kInfinity;
}

template <std::size_t kSize>
bool QuadraticProgramme::is_violated(std::size_t constraint) const {
  return is_active_[constraint] == 0 && slack<kSize>(constraint) < kViolatedSlack;
}

/// Returns the inactive constraint with the largest violation, or kNone.
template <std::size_t kSize>
std::size_t QuadraticProgramme::most_violated() const {
  std::size_t worst = kNone;
  double min_slack = kViolatedSlack;
  for (std::size_t constraint = 0; constraint < is_active_.size(); ++constraint) {
    if (is_active_[constraint] == 0) {
      if (const double value = slack<kSize>(constraint); value < min_slack) {
        min_slack = value;
        worst = constraint;
      }
    }
  }
  return worst;
}

/// Finds how the step and the active multipliers change as this constraint's multiplier grows.
/// Returns the rate at which its slack then grows, which is 0 if its normal is a linear combination
/// of the active normals.
template <std::size_t kSize>
double QuadraticProgramme::find_directions(std::size_t constraint) {
  const std::size_t n = kSize > 0 ? kSize : n_;
  const std::size_t count = active_.size(), bound = constraint - m_;
  for (std::size_t k = 0; k < n; ++k) {
    const double* const row = &basis_[k * n];
    if (constraint < m_) {
      transformed_normal_[k] = orientation_[constraint] * dot(row, &normals[constraint * n], n);
    } else {
      transformed_normal_[k] = bound < n ? row[bound] : -row[bound - n];
    }
  }
  std::fill(primal_direction_.begin(), primal_direction_.end(), 0);
  double slack_rate = 0;
  for (std::size_t k = count; k < n; ++k) {
    add_scaled(primal_direction_.data(), transformed_normal_[k], &basis_[k * n], n);
    slack_rate += transformed_normal_[k] * transformed_normal_[k];
  }
  std::copy_n(transformed_normal_.begin(), count, dual_direction_.begin());
  for (std::size_t k = count; k-- > 0;) {
    dual_direction_[k] /= triangle_[(k * n) + k];
    add_scaled(dual_direction_.data(), -dual_direction_[k], &triangle_[k * n], k);
  }
  // A rate this small beside the rest of the normal is only rounding error.
  return slack_rate > 1e-22 * dot(transformed_normal_.data(), transformed_normal_.data(), count)
             ? slack_rate
             : 0;
}

/// Adds a constraint to the active set, after `find_directions`. A Householder reflection gathers
/// the part of its normal that is independent of the active ones, of norm `length`, in one basis
/// row.
template <std::size_t kSize>
void QuadraticProgramme::activate(std::size_t constraint, double multiplier, double length) {
  const std::size_t n = kSize > 0 ? kSize : n_;
  const std::size_t count = active_.size();
  const double shift = std::copysign(length, transformed_normal_[count]);
  transformed_normal_[count] += shift;
  add_scaled(primal_direction_.data(), shift, &basis_[count * n], n);
  const double scale = -1 / (shift * transformed_normal_[count]);
  for (std::size_t k = count; k < n; ++k) {
    add_scaled(&basis_[k * n], scale * transformed_normal_[k], primal_direction_.data(), n);
  }
  std::copy_n(transformed_normal_.begin(), count, &triangle_[count * n]);
  triangle_[(count * n) + count] = -shift;
  duals_[count] = multiplier;
  active_.push_back(constraint);
  is_active_[constraint] = 1;
}

/// Removes entry `index` from the active set. Givens rotations make `triangle_` triangular again.
template <std::size_t kSize>
void QuadraticProgramme::deactivate(std::size_t index) {
  const std::size_t n = kSize > 0 ? kSize : n_;
  const std::size_t count = active_.size();
  is_active_[active_[index]] = 0;
  for (std::size_t k = index; k + 1 < count; ++k) {
    const double a = triangle_[((k + 1) * n) + k], b = triangle_[((k + 1) * n) + k + 1];
    const double scale = 1 / std::sqrt((a * a) + (b * b)), cosine = a * scale, sine = b * scale;
    for (std::size_t later = k + 1; later < count; ++later) {
      rotate(triangle_[(later * n) + k], triangle_[(later * n) + k + 1], cosine, sine);
    }
    for (std::size_t i = 0; i < n; ++i) {
      rotate(basis_[(k * n) + i], basis_[((k + 1) * n) + i], cosine, sine);
    }
    std::copy_n(&triangle_[(k + 1) * n], k + 1, &triangle_[k * n]);
    active_[k] = active_[k + 1];
    duals_[k] = duals_[k + 1];
  }
  active_.pop_back();
}

/// Raises a violated constraint's multiplier until the constraint holds or its penalty is reached.
/// An active constraint whose multiplier reaches 0 or its penalty on the way is deactivated. False
/// if the method fails.
template <std::size_t kSize>
bool QuadraticProgramme::enforce(std::size_t constraint) {
  const std::size_t n = kSize > 0 ? kSize : n_;
  for (double multiplier = 0; changes_left_ > 0; --changes_left_) {
    const double slack_rate = find_directions<kSize>(constraint);
    const double full_step = slack_rate > 0 ? -slack<kSize>(constraint) / slack_rate : kInfinity;
    double dual_step = std::min(full_step, penalty(constraint) - multiplier);
    std::size_t blocking = kNone;
    for (std::size_t k = 0; k < active_.size(); ++k) {
      const double fall_rate = dual_direction_[k];
      const double available = fall_rate > 0 ? duals_[k] : penalty(active_[k]) - duals_[k];
      if (available < dual_step * std::abs(fall_rate)) {
        dual_step = std::max(available, 0.0) / std::abs(fall_rate);
        blocking = k;
      }
    }
    if (!std::isfinite(dual_step)) {
      return false;
    }
    add_scaled(step.data(), slack_rate > 0 ? dual_step : 0, primal_direction_.data(), n);
    add_scaled(duals_.data(), -dual_step, dual_direction_.data(), active_.size());
    multiplier += dual_step;
    if (blocking == kNone) {
      if (dual_step == full_step) {
        activate<kSize>(constraint, multiplier, std::sqrt(slack_rate));
      } else {
        orientation_[constraint] *= -1;  // its multiplier has reached the penalty: see the header
      }
      --changes_left_;
      return true;
    }
    if (dual_direction_[blocking] < 0) {
      orientation_[active_[blocking]] *= -1;  // its multiplier rose to the penalty
    }
    deactivate<kSize>(blocking);
  }
  return false;
}

/// Iterative refinement: puts the step back on the active constraints, after rounding errors.
template <std::size_t kSize>
void QuadraticProgramme::refine() {
  const std::size_t n = kSize > 0 ? kSize : n_;
  const std::size_t count = active_.size();
  for (std::size_t k = 0; k < count; ++k) {
    const double* const normal = &triangle_[k * n];
    transformed_normal_[k] =
        -(slack<kSize>(active_[k]) + dot(normal, transformed_normal_.data(), k)) / normal[k];
  }
  for (std::size_t k = 0; k < count; ++k) {
    add_scaled(step.data(), transformed_normal_[k], &basis_[k * n], n);
  }
  for (const std::size_t constraint : active_) {
    if (const std::size_t bound = constraint - m_; constraint >= m_) {
      step[bound % n] = bound < n ? low[bound] : high[bound - n];
    }
  }
}

template <std::size_t kSize>
bool QuadraticProgramme::solve_sized() {
  const std::size_t n = kSize > 0 ? kSize : n_;
  if (!factorise<kSize>()) {
    return false;
  }
  // Start from the unconstrained minimum.
  std::fill(step.begin(), step.end(), 0);
  for (std::size_t k = 0; k < n; ++k) {
    const double* const row = &basis_[k * n];
    add_scaled(step.data(), -dot(row, gradient.data(), k + 1), row, k + 1);
  }
  std::fill(orientation_.begin(), orientation_.end(), 1);
  std::fill(is_active_.begin(), is_active_.end(), 0);
  active_before_.swap(active_);
  active_.clear();
  changes_left_ = 10 * is_active_.size();

  // The constraints that were active last time come first, which saves most of the searching.
  for (const std::size_t constraint : active_before_) {
    if (is_violated<kSize>(constraint) && !enforce<kSize>(constraint)) {
      return false;
    }
  }
  for (std::size_t worst = most_violated<kSize>(); worst != kNone; worst = most_violated<kSize>()) {
    if (!enforce<kSize>(worst)) {
      return false;
    }
  }
  refine<kSize>();
  for (std::size_t i = 0; i < m_; ++i) {
    multipliers[i] = orientation_[i] > 0 ? 0 : penalties[i];
  }
  for (std::size_t k = 0; k < active_.size(); ++k) {
    if (const std::size_t i = active_[k]; i < m_) {
      multipliers[i] += orientation_[i] * duals_[k];
    }
  }
  return std::isfinite(dot(step.data(), step.data(), n));
}

bool QuadraticProgramme::solve() {
  constexpr auto kVersions = []<std::size_t... kSizes>(std::index_sequence<kSizes...>) {
    return std::array{&QuadraticProgramme::solve_sized<kSizes>...};
  }(std::make_index_sequence<kMaxUnrolled + 1>());
  return (this->*kVersions[n_ <= kMaxUnrolled ? n_ : 0])();
}

}  // namespace hxopt::nlp
