// Colburn j and Fanning f for rectangular offset strip fins, from laminar to turbulent flow.
//
// Source: Manglik and Bergles 1995, as printed in Yousefi 2012, Eqs. 13-14.
// All quantities are pure numbers. Within the ranges below, the fits match their data to 20%.
// Example: Re 577.35, alpha 0.49279, delta 0.032075, gamma 0.086678 give j 0.017206, f 0.066216.
#pragma once

#include <string>

#include "engine/sheet.hpp"
#include "physics/fin_geometry.hpp"

namespace hxopt::manglik_bergles {

inline Real j(const Real& Re, const OffsetStripFin& fin) {
  const Real alpha = fin.alpha(), delta = fin.delta(), gamma = fin.gamma();
  const Real laminar =
      0.6522 * pow(alpha, -0.1541) * pow(delta, 0.1499) * pow(gamma, -0.0678) * pow(Re, -0.5403);
  const Real turbulent =
      5.269e-5 * pow(alpha, 0.504) * pow(delta, 0.456) * pow(gamma, -1.055) * pow(Re, 1.340);
  return laminar * pow(1 + turbulent, 0.1);
}

inline Real f(const Real& Re, const OffsetStripFin& fin) {
  const Real alpha = fin.alpha(), delta = fin.delta(), gamma = fin.gamma();
  const Real laminar =
      9.6243 * pow(alpha, -0.1856) * pow(delta, 0.3053) * pow(gamma, -0.2659) * pow(Re, -0.7422);
  const Real turbulent =
      7.669e-8 * pow(alpha, 0.920) * pow(delta, 3.767) * pow(gamma, 0.236) * pow(Re, 4.429);
  return laminar * pow(1 + turbulent, 0.1);
}

constexpr const char* kRange = "the range of the Manglik-Bergles correlation";

inline void limit_reynolds(Sheet& sheet, const std::string& output) {
  sheet.limit({output, 120, 1e4, kRange});
}

inline void limit_shape(Sheet& sheet, const std::string& prefix) {
  sheet.limit({prefix + "alpha", 0.134, 0.997, kRange});
  sheet.limit({prefix + "delta", 0.012, 0.048, kRange});
  sheet.limit({prefix + "gamma", 0.041, 0.121, kRange});
}

}  // namespace hxopt::manglik_bergles
