// How a quantity is measured, shown and typed.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "util/infinity.hpp"

namespace hxopt {

/// The values that a number without a unit is believed at. One outside them was probably meant in
/// one of the `likelier` units. Zero is always believed.
struct Plausible {
  double low = 0;
  double high = kInfinity;
  std::vector<std::string> likelier = {};
};

struct Measure {
  // NOLINTNEXTLINE(*-explicit-*): most quantities need no more than their unit
  Measure(const char* si_unit, Plausible range = {}) : unit(si_unit), plausible(std::move(range)) {}

  std::string unit;  ///< SI; empty for a pure number or an amount of money
  Plausible plausible;
  /// The metric unit to show it in, where that is not the usual one for `unit`.
  std::string display_unit = {};
  bool money = false;
  /// A pressure above vacuum, and not a difference. A gauge pressure then gains one atmosphere.
  bool absolute = false;
  /// For a price of the area to some power: the input that is this power.
  std::string area_exponent = {};
};

}  // namespace hxopt
