// These functions validate the tables of numbers that a case supplies.
#pragma once

#include <algorithm>
#include <vector>

#include "model/exchanger.hpp"

namespace hxopt {

/// Whether every value is finite and above 0.
inline bool all_positive(const std::vector<double>& values) {
  const Domain positive = Domain::positive();
  return std::ranges::all_of(values, [&](double x) { return positive.contains(x); });
}

/// Whether each value is above the one before it, by a finite step.
inline bool is_increasing(const std::vector<double>& values) {
  const Domain positive = Domain::positive();
  const auto fails_to_increase = [&](double a, double b) { return !positive.contains(b - a); };
  return std::ranges::adjacent_find(values, fails_to_increase) == values.end();
}

}  // namespace hxopt
