// This is a rough check for metal that is far too thin for its pressure. It is no substitute for a
// design code.
#pragma once

#include "model/sheet.hpp"
#include "physics/common/constants.hpp"

namespace hxopt {

/// Writes the larger of the two sides' stresses, and warns if it is too high. `meaning` describes
/// that output. `stress_of(side, gauge pressure)` must return a side's stress in Pa. A side without
/// a stated pressure is skipped.
template <class Function>
void write_stress(Sheet& sheet, const char* meaning, Function stress_of) {
  constexpr double kAllowed = 140e6;  // Pa, for stainless steel when cold
  if (!sheet.has("hot.inlet_pressure") && !sheet.has("cold.inlet_pressure")) {
    return;
  }
  Real stress = 0;
  for (const std::string side : {"hot", "cold"}) {
    if (sheet.has(side + ".inlet_pressure")) {
      stress = max(stress, stress_of(side, sheet.input(side + ".inlet_pressure") - kAtmosphere));
    }
  }
  Measure measure("Pa");
  measure.display_unit = "MPa";
  sheet.output("stress", measure, stress, meaning);
  sheet.limit({"stress", -kInfinity, kAllowed, "the metal is too thin for the pressure",
               Severity::Advisory});
}

}  // namespace hxopt
