// This header describes the search space: the values that a search may give to each variable.
#pragma once

#include <utility>
#include <vector>

#include "backend/vector/program.hpp"
#include "ir/real.hpp"

namespace hxopt {

/// The allowed values of one variable: an interval, the whole numbers in an interval, or a list of
/// choices in ascending order.
struct Range {
  double low;
  double high;
  bool whole = false;
  std::vector<double> choices = {};

  [[nodiscard]] bool discrete() const { return whole || !choices.empty(); }
  /// Returns the number of allowed values of a discrete range.
  [[nodiscard]] double count() const {
    return choices.empty() ? high - low + 1 : static_cast<double>(choices.size());
  }
  /// Returns the nearest allowed value at or below `value`, and the nearest at or above it. `value`
  /// must lie from `low` to `high`.
  [[nodiscard]] std::pair<double, double> allowed_neighbours(double value) const;
  /// Returns the allowed value that is closest to `value`.
  [[nodiscard]] double nearest(double value) const;

  /// Returns the number of allowed values from `from` to `to`, both included. For a continuous
  /// range that is infinite, unless the two are equal.
  [[nodiscard]] double count_within(double from, double to) const;

  /// Maps [0, 1] onto the allowed values. Both ends are reached exactly, and each whole number or
  /// choice gets an equal part of the interval.
  [[nodiscard]] Real from_unit_interval(const Real& unit) const;
};

/// Enumerates the designs in the box from `low` to `high`, which must be finitely many. Returns a
/// row-major array with one row for each design.
std::vector<double> every_design(const std::vector<Range>& ranges, const std::vector<double>& low,
                                 const std::vector<double>& high);

/// Compiles a program that maps positions in the unit cube to the variables' values. It has one
/// column for each range.
Program decoding_program(const std::vector<Range>& ranges);

}  // namespace hxopt
