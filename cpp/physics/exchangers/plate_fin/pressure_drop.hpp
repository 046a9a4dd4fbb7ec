// These functions give the parts of a stream's pressure drop through a compact core.
//
// Source: Kays and London, Compact Heat Exchangers. G is the mass flux in kg/(m2 s), and sigma the
// free-flow over the frontal area. Drops are in Pa. The drop by acceleration is common to all
// exchangers, and is in rating/hydraulics.cpp.
#pragma once

#include "ir/real.hpp"

namespace hxopt::plate_fin {

/// Core friction: 4 f (L / Dh) G^2 / (2 rho), with Fanning's f (Yousefi 2012, Eqs. 11-12).
inline Real friction_drop(const Real& G, const Real& f, const Real& L, const Real& Dh,
                          const Real& density) {
  return 2 * f * L * square(G) * (1 / Dh) / density;
}

/// Entrance and exit: G^2 / 2 [(1 - sigma^2 + Kc) / rho_in - (1 - sigma^2 - Ke) / rho_out].
///
/// The loss coefficients are those of fully turbulent flow. That suits interrupted fins, and is
/// used for every fin. Ke is the Borda-Carnot loss, and Kc is a fit to the source's turbulent
/// curve.
inline Real end_drop(const Real& G, const Real& sigma, const Real& inlet_density,
                     const Real& outlet_density) {
  const Real Kc = 0.4 * (1 - square(sigma)), Ke = square(1 - sigma);
  const Real expansion = inlet_density / outlet_density - 1;
  return square(G) / (2 * inlet_density) * (Kc + Ke - expansion * (1 - square(sigma) - Ke));
}

/// The loss in the header between two passes, in addition to the exit from one and the entrance to
/// the next. It is the 1.5 velocity heads that are usual for the return between two tube passes.
inline Real turn_drop(const Real& G, const Real& density) {
  return 1.5 * square(G) / (2 * density);
}

}  // namespace hxopt::plate_fin
