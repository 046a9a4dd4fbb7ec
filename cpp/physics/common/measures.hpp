// These functions make the measures that several inputs and outputs share. A bare number is one
// that the user typed without a unit.
#pragma once

#include "model/measure.hpp"

namespace hxopt::measure {

/// A length that is shown in metres. A bare number above `max_plausible` suggests mm or inches.
inline Measure length(double max_plausible) {
  return {"m", {.high = max_plausible, .likelier_units = {"mm", "in"}}};
}

/// Like `length`, but shown in millimetres.
inline Measure small_length(double max_plausible = kInfinity) {
  Measure measure = length(max_plausible);
  measure.display_unit = "mm";
  return measure;
}

/// An absolute temperature. A bare number below 200 was probably meant in degC or degF.
inline Measure temperature() { return {"K", {.low = 200, .likelier_units = {"degC", "degF"}}}; }

/// A dimensionless ratio. A bare number above `max_plausible` was probably meant in percent.
inline Measure share(double max_plausible) {
  return {"", {.high = max_plausible, .likelier_units = {"%"}}};
}

/// An amount of money in any one currency. `unit` is the rest of the unit, as for a price per area.
inline Measure money(const char* unit = "", const Plausible& plausible = {}) {
  Measure measure(unit, plausible);
  measure.money = true;
  return measure;
}

}  // namespace hxopt::measure
