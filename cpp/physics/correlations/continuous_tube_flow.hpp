// Heat transfer and friction inside a tube, with no jump at any Reynolds number.
//
// Sources: Gnielinski, VDI Heat Atlas, G1; Churchill 1977.
// Example: Re 5000, Pr 5 and d/L 0.004 give Nu 31.426, and a smooth tube's f is 0.03789.
#pragma once

#include "physics/correlations/tube_flow.hpp"
#include "physics/correlations/turbulent_duct.hpp"

namespace hxopt::tube_flow {

/// The mean Nu of laminar flow that is still developing, at a constant wall temperature.
inline Real developing_laminar(const Real& Gz, const Real& Pr) {
  // This is 0.7^3 + (y - 0.7)^3, in a form that is plainly positive.
  const Real y = 1.615 * pow(Gz, 1.0 / 3), thermal = y * (square(y - 1.05) + 0.3675);
  const Real hydrodynamic = sqrt(2 / (1 + 22 * Pr)) * pow(Gz, 1.5);
  return pow((3.66 * 3.66 * 3.66) + thermal + hydrodynamic, 1.0 / 3);
}

inline Real fully_turbulent(const Real& Re, const Real& Pr, const Real& d_over_L) {
  return turbulent_nusselt_per_reynolds(Re, Pr) * Re * (1 + pow(d_over_L, 2.0 / 3));
}

/// Darcy's f: 8 [(8 / Re)^12 + (A + B)^-1.5]^(1/12).
inline Real churchill(const Real& Re, const Real& relative_roughness) {
  // Below this, A and B change nothing, and would overflow.
  const Real fast = max(Re, 200);
  const Real A = pow(-2.457 * log(pow(7 / fast, 0.9) + 0.27 * relative_roughness), 16);
  const Real B = pow(37530 / fast, 16);
  return 64 / Re * pow(1 + pow(fast / 8, 12) * pow(A + B, -1.5), 1.0 / 12);
}

/// Between the two regimes, Nu is linear in Re.
inline Correlated continuous(const Stream& stream, const Real& Re, const Real& d_over_L,
                             const Real& relative_roughness) {
  const Real Pr = stream.prandtl;
  const Real laminar = developing_laminar(min(Re, kLaminarEnd) * Pr * d_over_L, Pr);
  const Real turbulent = fully_turbulent(max(Re, kTurbulentStart), Pr, d_over_L);
  const Real Nu = across_transition(Re, kLaminarEnd, kTurbulentStart, laminar, turbulent);
  const Real share = turbulent_share(Re, kLaminarEnd, kTurbulentStart);
  const Real wall_on_friction = exp((0.11 * share - 0.25) * stream.wall_log_ratio);
  return {Nu * stream.wall_factor(), churchill(Re, relative_roughness) * wall_on_friction};
}

}  // namespace hxopt::tube_flow
