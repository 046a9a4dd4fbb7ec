// A `Measure` gives the unit of an input or output, and says how its values are shown and read.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "util/infinity.hpp"

namespace hxopt {

/// The range, in SI, in which a number typed without a unit is plausible. A number outside it was
/// probably meant in one of the `likelier_units`. Zero is always plausible.
struct Plausible {
  double low = 0;
  double high = kInfinity;
  std::vector<std::string> likelier_units = {};
};

struct Measure {
  // NOLINTNEXTLINE(*-explicit-*): most quantities need no more than their unit
  Measure(const char* si_unit, Plausible range = {}) : unit(si_unit), plausible(std::move(range)) {}

  std::string unit;  ///< SI; empty for a pure number or an amount of money
  Plausible plausible;
  /// The metric unit in which to show the quantity, if that is not the usual one for `unit`.
  std::string display_unit = {};
  bool money = false;  ///< whether the full unit is a currency times `unit`, as for a price per m^2
  /// Whether the quantity is an absolute pressure and not a pressure difference. If so, one
  /// atmosphere is added to a value that is given as a gauge pressure.
  bool is_absolute_pressure = false;
  /// For the factor c in a price c * area^n: the name of the input that holds the exponent n.
  std::string area_exponent_key = {};
};

}  // namespace hxopt
