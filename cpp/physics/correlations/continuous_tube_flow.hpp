// These correlations give the heat transfer and friction inside a tube, with no jump at any
// Reynolds number. Gz is the Graetz number, Re Pr d / L.
//
// Sources: Gnielinski, VDI Heat Atlas, G1; Churchill 1977.
// Example: Re 5000, Pr 5 and d/L 0.004 give Nu 31.426, and a smooth tube's f is 0.03789.
#pragma once

#include "physics/correlations/tube_flow.hpp"
#include "physics/correlations/turbulent_duct.hpp"

namespace hxopt::tube_flow {

/// Returns the mean Nu of laminar flow that develops both thermally and hydrodynamically, at a
/// constant wall temperature.
inline Real developing_laminar(const Real& Gz, const Real& Pr) {
  // `thermal` equals the source's 0.7^3 + (y - 0.7)^3, rearranged so that it is plainly positive.
  const Real y = 1.615 * pow(Gz, 1.0 / 3), thermal = y * (square(y - 1.05) + 0.3675);
  const Real hydrodynamic = sqrt(2 / (1 + 22 * Pr)) * pow(Gz, 1.5);
  return pow((3.66 * 3.66 * 3.66) + thermal + hydrodynamic, 1.0 / 3);
}

/// Returns Gnielinski's mean Nu for Re >= 1e4, with his correction for the entrance.
inline Real fully_turbulent(const Real& Re, const Real& Pr, const Real& d_over_L) {
  return turbulent_nusselt_per_reynolds(Re, Pr) * Re * (1 + pow(d_over_L, 2.0 / 3));
}

/// Returns Churchill's Darcy friction factor, for all regimes:
/// 8 [(8 / Re)^12 + (A + B)^-1.5]^(1/12).
inline Real churchill(const Real& Re, const Real& relative_roughness) {
  // Below Re 200 the terms A and B have no effect on f, and could overflow.
  const Real Re_clamped = max(Re, 200);
  const Real A = pow(-2.457 * log(pow(7 / Re_clamped, 0.9) + 0.27 * relative_roughness), 16);
  const Real B = pow(37530 / Re_clamped, 16);
  return 64 / Re * pow(1 + pow(Re_clamped / 8, 12) * pow(A + B, -1.5), 1.0 / 12);
}

/// Returns Nu and Darcy's f, both corrected for the viscosity at the wall. From Re 2300 to 1e4, Nu
/// is interpolated linearly between its laminar and turbulent values.
inline NusseltAndFriction continuous_correlation(const Stream& stream, const Real& Re,
                                                 const Real& d_over_L,
                                                 const Real& relative_roughness) {
  const Real Pr = stream.prandtl;
  const Real laminar = developing_laminar(min(Re, kLaminarEnd) * Pr * d_over_L, Pr);
  const Real turbulent = fully_turbulent(max(Re, kTurbulentStart), Pr, d_over_L);
  const Real Nu = across_transition(Re, kLaminarEnd, kTurbulentStart, laminar, turbulent);
  const Real share = turbulent_share(Re, kLaminarEnd, kTurbulentStart);
  // The exponent of bulk over wall viscosity goes from -0.25 in laminar flow to -0.14 in turbulent.
  const Real friction_correction = exp((0.11 * share - 0.25) * stream.log_viscosity_ratio);
  return {Nu * stream.viscosity_correction(),
          churchill(Re, relative_roughness) * friction_correction};
}

}  // namespace hxopt::tube_flow
