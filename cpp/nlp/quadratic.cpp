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
constexpr double kBroken = -1e-12;        // less room than this is more than rounding
constexpr std::size_t kMostUnrolled = 8;  // variables

/// Turns two numbers by a plane rotation.
void rotate(double& a, double& b, double cosine, double sine) {
  const double turned = (cosine * a) + (sine * b);
  b = (cosine * b) - (sine * a);
  a = turned;
}

}  // namespace

void QuadraticProgramme::reset(std::size_t variables, std::size_t limits) {
  n_ = variables;
  m_ = limits;
  for (auto* square : {&hessian, &basis_, &triangle_}) {
    square->resize(n_ * n_);
  }
  for (auto* one_per_variable :
       {&gradient, &low, &high, &step, &duals_, &in_basis_, &primal_direction_, &dual_direction_}) {
    one_per_variable->resize(n_);
  }
  for (auto* one_per_limit : {&margins, &penalties, &multipliers, &facing_}) {
    one_per_limit->resize(m_);
  }
  normals.resize(m_ * n_);
  is_active_.resize(m_ + (2 * n_));
  active_.clear();
}

/// The basis starts as the inverse of H's Cholesky factor, which is built in `triangle_`.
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
double QuadraticProgramme::room(std::size_t constraint) const {
  const std::size_t n = kSize > 0 ? kSize : n_;
  if (constraint < m_) {
    return facing_[constraint] *
           (margins[constraint] + dot(&normals[constraint * n], step.data(), n));
  }
  const std::size_t side = constraint - m_;
  return side < n ? step[side] - low[side] : high[side - n] - step[side - n];
}

double QuadraticProgramme::penalty(std::size_t constraint) const {
  return constraint < m_ ? penalties[constraint] : kInfinity;
}

template <std::size_t kSize>
bool QuadraticProgramme::is_broken(std::size_t constraint) const {
  return is_active_[constraint] == 0 && room<kSize>(constraint) < kBroken;
}

template <std::size_t kSize>
std::size_t QuadraticProgramme::most_broken() const {
  std::size_t worst = kNone;
  double least = kBroken;
  for (std::size_t constraint = 0; constraint < is_active_.size(); ++constraint) {
    if (is_active_[constraint] == 0) {
      if (const double left = room<kSize>(constraint); left < least) {
        least = left;
        worst = constraint;
      }
    }
  }
  return worst;
}

/// How the step and the active multipliers change as this constraint's multiplier grows. Returns
/// how fast its room then grows, which is 0 if its normal depends on the active ones.
template <std::size_t kSize>
double QuadraticProgramme::find_directions(std::size_t constraint) {
  const std::size_t n = kSize > 0 ? kSize : n_;
  const std::size_t count = active_.size(), side = constraint - m_;
  for (std::size_t k = 0; k < n; ++k) {
    const double* const row = &basis_[k * n];
    if (constraint < m_) {
      in_basis_[k] = facing_[constraint] * dot(row, &normals[constraint * n], n);
    } else {
      in_basis_[k] = side < n ? row[side] : -row[side - n];
    }
  }
  std::fill(primal_direction_.begin(), primal_direction_.end(), 0);
  double along = 0;
  for (std::size_t k = count; k < n; ++k) {
    add_scaled(primal_direction_.data(), in_basis_[k], &basis_[k * n], n);
    along += in_basis_[k] * in_basis_[k];
  }
  std::copy_n(in_basis_.begin(), count, dual_direction_.begin());
  for (std::size_t k = count; k-- > 0;) {
    dual_direction_[k] /= triangle_[(k * n) + k];
    add_scaled(dual_direction_.data(), -dual_direction_[k], &triangle_[k * n], k);
  }
  return along > 1e-22 * dot(in_basis_.data(), in_basis_.data(), count) ? along : 0;
}

/// A Householder reflection gathers the new normal's free part, of this length, in one basis row.
template <std::size_t kSize>
void QuadraticProgramme::activate(std::size_t constraint, double multiplier, double length) {
  const std::size_t n = kSize > 0 ? kSize : n_;
  const std::size_t count = active_.size();
  const double shift = std::copysign(length, in_basis_[count]);
  in_basis_[count] += shift;
  add_scaled(primal_direction_.data(), shift, &basis_[count * n], n);
  const double scale = -1 / (shift * in_basis_[count]);
  for (std::size_t k = count; k < n; ++k) {
    add_scaled(&basis_[k * n], scale * in_basis_[k], primal_direction_.data(), n);
  }
  std::copy_n(in_basis_.begin(), count, &triangle_[count * n]);
  triangle_[(count * n) + count] = -shift;
  duals_[count] = multiplier;
  active_.push_back(constraint);
  is_active_[constraint] = 1;
}

/// Givens rotations make the remaining normals triangular again.
template <std::size_t kSize>
void QuadraticProgramme::release(std::size_t index) {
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

/// Raises a broken constraint's multiplier until the constraint holds or its penalty is reached.
template <std::size_t kSize>
bool QuadraticProgramme::enforce(std::size_t constraint) {
  const std::size_t n = kSize > 0 ? kSize : n_;
  for (double multiplier = 0; changes_left_ > 0; --changes_left_) {
    const double along = find_directions<kSize>(constraint);
    const double to_hold = along > 0 ? -room<kSize>(constraint) / along : kInfinity;
    double rise = std::min(to_hold, penalty(constraint) - multiplier);
    std::size_t blocking = kNone;
    for (std::size_t k = 0; k < active_.size(); ++k) {
      const double fall = dual_direction_[k];
      const double left = fall > 0 ? duals_[k] : penalty(active_[k]) - duals_[k];
      if (left < rise * std::abs(fall)) {
        rise = std::max(left, 0.0) / std::abs(fall);
        blocking = k;
      }
    }
    if (!std::isfinite(rise)) {
      return false;
    }
    add_scaled(step.data(), along > 0 ? rise : 0, primal_direction_.data(), n);
    add_scaled(duals_.data(), -rise, dual_direction_.data(), active_.size());
    multiplier += rise;
    if (blocking == kNone) {
      if (rise == to_hold) {
        activate<kSize>(constraint, multiplier, std::sqrt(along));
      } else {
        facing_[constraint] *= -1;
      }
      --changes_left_;
      return true;
    }
    if (dual_direction_[blocking] < 0) {
      facing_[active_[blocking]] *= -1;
    }
    release<kSize>(blocking);
  }
  return false;
}

/// Puts the step back on the active constraints, from which rounding has moved it.
template <std::size_t kSize>
void QuadraticProgramme::refine() {
  const std::size_t n = kSize > 0 ? kSize : n_;
  const std::size_t count = active_.size();
  for (std::size_t k = 0; k < count; ++k) {
    const double* const normal = &triangle_[k * n];
    in_basis_[k] = -(room<kSize>(active_[k]) + dot(normal, in_basis_.data(), k)) / normal[k];
  }
  for (std::size_t k = 0; k < count; ++k) {
    add_scaled(step.data(), in_basis_[k], &basis_[k * n], n);
  }
  for (const std::size_t constraint : active_) {
    if (const std::size_t side = constraint - m_; constraint >= m_) {
      step[side % n] = side < n ? low[side] : high[side - n];
    }
  }
}

template <std::size_t kSize>
bool QuadraticProgramme::solve_sized() {
  const std::size_t n = kSize > 0 ? kSize : n_;
  if (!factorise<kSize>()) {
    return false;
  }
  std::fill(step.begin(), step.end(), 0);
  for (std::size_t k = 0; k < n; ++k) {
    const double* const row = &basis_[k * n];
    add_scaled(step.data(), -dot(row, gradient.data(), k + 1), row, k + 1);
  }
  std::fill(facing_.begin(), facing_.end(), 1);
  std::fill(is_active_.begin(), is_active_.end(), 0);
  active_before_.swap(active_);
  active_.clear();
  changes_left_ = 10 * is_active_.size();

  // The constraints that were active last time come first, which saves most of the searching.
  for (const std::size_t constraint : active_before_) {
    if (is_broken<kSize>(constraint) && !enforce<kSize>(constraint)) {
      return false;
    }
  }
  for (std::size_t worst = most_broken<kSize>(); worst != kNone; worst = most_broken<kSize>()) {
    if (!enforce<kSize>(worst)) {
      return false;
    }
  }
  refine<kSize>();
  for (std::size_t i = 0; i < m_; ++i) {
    multipliers[i] = facing_[i] > 0 ? 0 : penalties[i];
  }
  for (std::size_t k = 0; k < active_.size(); ++k) {
    if (const std::size_t i = active_[k]; i < m_) {
      multipliers[i] += facing_[i] * duals_[k];
    }
  }
  return std::isfinite(dot(step.data(), step.data(), n));
}

bool QuadraticProgramme::solve() {
  constexpr auto kVersions = []<std::size_t... kSizes>(std::index_sequence<kSizes...>) {
    return std::array{&QuadraticProgramme::solve_sized<kSizes>...};
  }(std::make_index_sequence<kMostUnrolled + 1>());
  return (this->*kVersions[n_ <= kMostUnrolled ? n_ : 0])();
}

}  // namespace hxopt::nlp
