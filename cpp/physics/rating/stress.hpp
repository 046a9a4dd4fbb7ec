// A screen for metal that is far too thin for its pressure. It is no substitute for a design code.
#pragma once

#include "model/sheet.hpp"
#include "physics/common/constants.hpp"

namespace hxopt {

/// `stress_of(side, gauge pressure)` gives the stress in Pa. A side with no stated pressure has
/// none.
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
