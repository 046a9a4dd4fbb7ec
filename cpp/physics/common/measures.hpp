// The measures that several inputs and outputs share.
#pragma once

#include "model/measure.hpp"

namespace hxopt::measure {

/// A length that is shown in metres. A bare number above `most` was meant in mm or inches.
inline Measure length(double most) { return {"m", {.high = most, .likelier = {"mm", "in"}}}; }

/// The same for a length that is shown in millimetres.
inline Measure small_length(double most = kInfinity) {
  Measure measure = length(most);
  measure.display_unit = "mm";
  return measure;
}

/// A bare number below 200 was meant in degrees Celsius or Fahrenheit.
inline Measure temperature() { return {"K", {.low = 200, .likelier = {"degC", "degF"}}}; }

/// A bare number above `most` was meant in percent.
inline Measure share(double most) { return {"", {.high = most, .likelier = {"%"}}}; }

/// An amount of money in any one currency, times `unit`.
inline Measure money(const char* unit = "", const Plausible& plausible = {}) {
  Measure measure(unit, plausible);
  measure.money = true;
  return measure;
}

}  // namespace hxopt::measure
