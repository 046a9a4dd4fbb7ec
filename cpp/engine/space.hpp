// The values that a search may give to a variable.
#pragma once

#include <vector>

#include "engine/program.hpp"
#include "engine/real.hpp"

namespace hxopt {

/// A range, a range of whole numbers, or a list of choices in rising order.
struct Range {
  double low;
  double high;
  bool whole = false;
  std::vector<double> choices = {};

  /// Maps [0, 1] onto the allowed values. Both ends are reached exactly, and each whole number or
  /// choice has an equal share.
  [[nodiscard]] Real from_unit(const Real& unit) const;
};

/// Turns a column of positions in [0, 1] for each range into a column of values.
Program decoding_program(const std::vector<Range>& ranges);

}  // namespace hxopt
