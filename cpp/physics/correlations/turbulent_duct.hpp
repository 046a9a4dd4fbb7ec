// These functions give the heat transfer of turbulent and transitional flow in a smooth duct.
//
// Source: Gnielinski, VDI Heat Atlas, G1.
#pragma once

#include "physics/common/interpolation.hpp"

namespace hxopt {

/// Returns (z / 8) Pr / (1 + 12.7 sqrt(z / 8) (Pr^(2/3) - 1)), with Konakov's friction factor
/// z = (1.8 log10 Re - 1.5)^-2. Nu is this times Re or, nearer to the transition, Re - 1000.
inline Real turbulent_nusselt_per_reynolds(const Real& Re, const Real& Pr) {
  const Real root = 1 / (sqrt(8) * (1.8 / log(10) * log(Re) - 1.5));
  return square(root) * Pr / (1 + 12.7 * root * (pow(Pr, 2.0 / 3) - 1));
}

/// Returns the weight of the turbulent value: 0 up to Re `low`, 1 from `high`, and linear in
/// between.
inline Real turbulent_share(const Real& Re, double low, double high) {
  return min(max((Re - low) / (high - low), 0), 1);
}

/// Returns `laminar` below Re `low` and `turbulent` above `high`, and interpolates linearly
/// between.
inline Real across_transition(const Real& Re, double low, double high, const Real& laminar,
                              const Real& turbulent) {
  const Real between = linear_blend(laminar, turbulent, turbulent_share(Re, low, high));
  return if_below(Re, low, laminar, if_below(Re, high, between, turbulent));
}

}  // namespace hxopt
