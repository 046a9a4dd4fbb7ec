// The values that a search may give to a variable.
#pragma once

#include <utility>
#include <vector>

#include "backend/vector/program.hpp"
#include "ir/real.hpp"

namespace hxopt {

/// A range, a range of whole numbers, or a list of choices in ascending order.
struct Range {
  double low;
  double high;
  bool whole = false;
  std::vector<double> choices = {};

  [[nodiscard]] bool discrete() const { return whole || !choices.empty(); }
  /// The number of allowed values, if it is discrete.
  [[nodiscard]] double count() const {
    return choices.empty() ? high - low + 1 : static_cast<double>(choices.size());
  }
  /// The nearest allowed values at or below, and at or above, one within the range.
  [[nodiscard]] std::pair<double, double> around(double value) const;
  [[nodiscard]] double nearest(double value) const;

  /// The number of allowed values from one to another. Infinite unless it is discrete or they are
  /// equal.
  [[nodiscard]] double count_within(double from, double to) const;

  /// Maps [0, 1] onto the allowed values. Both ends are reached exactly, and each whole number or
  /// choice gets an equal part of the interval.
  [[nodiscard]] Real from_unit(const Real& unit) const;
};

/// Every design from `low` to `high`, one after the other. They must be finitely many.
std::vector<double> every_design(const std::vector<Range>& ranges, const std::vector<double>& low,
                                 const std::vector<double>& high);

/// Maps points of the unit cube to the variables' values, with one column per range.
Program decoding_program(const std::vector<Range>& ranges);

}  // namespace hxopt
