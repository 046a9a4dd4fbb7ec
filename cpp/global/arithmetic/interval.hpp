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
/// 128 units in the last index, and each of those errors stays below 20.
constexpr double kRounding = 0x1p-45;

/// The default is the whole real line, the only interval that may also stand for NaN.
struct Interval {
  double low = -std::numeric_limits<double>::infinity();
  double high = std::numeric_limits<double>::infinity();

  [[nodiscard]] bool empty() const { return low > high; }
  [[nodiscard]] bool point() const { return low == high; }
  [[nodiscard]] bool unknown() const { return low < -DBL_MAX && high > DBL_MAX; }
  [[nodiscard]] double width() const { return high - low; }
  [[nodiscard]] double middle() const { return (low / 2) + (high / 2); }
  [[nodiscard]] double size() const { return std::max(std::abs(low), std::abs(high)); }

  [[nodiscard]] Interval meet(const Interval& other) const {
    return {std::fmax(low, other.low), std::fmin(high, other.high)};
  }

  [[nodiscard]] Interval hull(const Interval& other) const {
    return {std::min(low, other.low), std::max(high, other.high)};
  }
};

/// Outward rounding: an interval that contains the exact values of `ends`, which may have been
/// rounded, overflowed or flushed to zero. Each end moves out by kRounding (|end| + floor), so
/// `floor` allows for an absolute error.
inline Interval around(std::initializer_list<double> ends, double floor = 1e-280) {
  if (std::any_of(ends.begin(), ends.end(), [](double end) { return std::isnan(end); })) {
    return {};
  }
  const auto [least, most] = std::minmax(ends);
  const double low = std::min(least, DBL_MAX), high = std::max(most, -DBL_MAX);
  return {low - (kRounding * (std::abs(low) + floor)),
          high + (kRounding * (std::abs(high) + floor))};
}

/// The image of x under a function that is monotonic on x.
template <class Function>
Interval image(Function f, const Interval& x, double floor = 1e-280) {
  return x.unknown() ? x : around({f(x.low), f(x.high)}, floor);
}

inline Interval operator+(const Interval& a, const Interval& b) {
  return around({a.low + b.low, a.high + b.high});
}

inline Interval operator-(const Interval& a) { return {-a.high, -a.low}; }

inline Interval operator*(const Interval& a, const Interval& b) {
  return around({a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high});
}

inline Interval operator*(double k, const Interval& a) { return around({k * a.low, k * a.high}); }

inline Interval logarithm(const Interval& x) {
  return image([](double v) { return std::log(v); }, x, 1);
}

inline Interval exponential(const Interval& x) {
  return image([](double v) { return std::exp(v); }, x);
}

}  // namespace hxopt::global
