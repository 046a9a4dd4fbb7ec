// Interval arithmetic with outward rounding.
//
// A result contains both the exact value and the value that the kernels compute, for all operands
// in the given intervals. Its ends are widened by `kRounding`; the rounding mode is never changed.
#pragma once

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <initializer_list>
#include <limits>

namespace hxopt::global {

/// The relative error allowed per operation, to cover rounding both here and in the kernels. It is
/// 128 units in the last place, and the error here and that in the kernels each stay below 20.
constexpr double kRounding = 0x1p-45;

/// A closed interval. The default is the entire real line, which is the only interval that may also
/// stand for NaN.
struct Interval {
  double low = -std::numeric_limits<double>::infinity();
  double high = std::numeric_limits<double>::infinity();

  [[nodiscard]] bool empty() const { return low > high; }
  [[nodiscard]] bool is_point() const { return low == high; }
  /// Whether this is the entire real line, so that nothing is known about the value.
  [[nodiscard]] bool is_entire() const { return low < -DBL_MAX && high > DBL_MAX; }
  [[nodiscard]] double width() const { return high - low; }
  [[nodiscard]] double middle() const { return (low / 2) + (high / 2); }
  [[nodiscard]] double magnitude() const { return std::max(std::abs(low), std::abs(high)); }

  [[nodiscard]] Interval intersect(const Interval& other) const {
    return {std::fmax(low, other.low), std::fmin(high, other.high)};
  }

  /// The smallest interval that contains both intervals.
  [[nodiscard]] Interval hull(const Interval& other) const {
    return {std::min(low, other.low), std::max(high, other.high)};
  }
};

/// Returns an interval that contains the exact values of `ends`, which may have been rounded,
/// overflowed or flushed to zero. Each end moves out by kRounding (|end| + error_floor), so
/// `error_floor` allows for an absolute error. A NaN gives the entire real line.
inline Interval round_outward(std::initializer_list<double> ends, double error_floor = 1e-280) {
  if (std::any_of(ends.begin(), ends.end(), [](double end) { return std::isnan(end); })) {
    return {};
  }
  const auto [smallest, largest] = std::minmax(ends);
  const double low = std::min(smallest, DBL_MAX), high = std::max(largest, -DBL_MAX);
  return {low - (kRounding * (std::abs(low) + error_floor)),
          high + (kRounding * (std::abs(high) + error_floor))};
}

/// The image of x under a function that is monotonic on x.
template <class Function>
Interval image(Function f, const Interval& x, double error_floor = 1e-280) {
  return x.is_entire() ? x : round_outward({f(x.low), f(x.high)}, error_floor);
}

inline Interval operator+(const Interval& a, const Interval& b) {
  return round_outward({a.low + b.low, a.high + b.high});
}

inline Interval operator-(const Interval& a) { return {-a.high, -a.low}; }

inline Interval operator*(const Interval& a, const Interval& b) {
  return round_outward({a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high});
}

inline Interval operator*(double k, const Interval& a) {
  return round_outward({k * a.low, k * a.high});
}

inline Interval logarithm(const Interval& x) {
  return image([](double v) { return std::log(v); }, x, 1);
}

inline Interval exponential(const Interval& x) {
  return image([](double v) { return std::exp(v); }, x);
}

}  // namespace hxopt::global
