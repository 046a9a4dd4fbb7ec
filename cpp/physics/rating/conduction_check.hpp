// This header reports axial conduction in the wall, and warns where the model treats it too
// roughly.
#pragma once

#include <cstdint>
#include <string>

#include "physics/rating/thermal.hpp"

namespace hxopt {

/// How the arrangement treats axial conduction: not at all, by a fit, or by the exact solution.
enum class Conduction : std::uint8_t { LeftOut, Fitted, Exact };

/// Writes the conduction parameter lambda, which is the wall's axial conductance over the capacity
/// rate. Warns where lambda is too large for the `treatment`.
inline void write_conduction(Sheet& sheet, const Real& lambda, const ThermalRating& thermal,
                             Conduction treatment) {
  const std::string name = "conduction_parameter";
  const Real flowing = thermal.hot.medium.inlet.flowing * thermal.cold.medium.inlet.flowing;
  sheet.output(name, "", flowing * lambda, "conductance along the wall over the capacity rate");
  if (treatment == Conduction::Fitted) {
    sheet.limit({name, -kInfinity, 0.1,
                 "beyond it the effectiveness with conduction along the wall can be off by 0.03 or "
                 "more",
                 Severity::Advisory});
  } else if (treatment == Conduction::LeftOut) {
    sheet.limit({name, -kInfinity, 0.02,
                 "beyond it conduction along the wall, which is left out, lowers the effectiveness "
                 "by 0.01 or more",
                 Severity::Advisory});
  }
}

}  // namespace hxopt
