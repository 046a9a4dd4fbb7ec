// The pressure drop of a gas, whose density falls with its pressure.
//
// Friction alone takes the outlet to sqrt(p^2 - 2 p dp0), where dp0 is the drop that it would cause
// at the inlet pressure p. Acceleration takes G^2 (1 / rho_out - 1 / rho_in) more.
#pragma once

#include "ir/real.hpp"

namespace hxopt {

/// Each member is a share of the inlet pressure. The densities in them are at that pressure too.
struct GasFlow {
  Real friction;         ///< dp0
  Real end_loss;         ///< at the entrance and the exit
  Real inlet_momentum;   ///< G^2 / rho_in
  Real outlet_momentum;  ///< G^2 / rho_out

  /// The whole drop, with the end losses at the mean pressure. A flow that cannot pass is given the
  /// drop at which it chokes, or more.
  [[nodiscard]] Real drop() const { return min(unbounded_drop(), 0.9); }

  /// Below 1 while the flow can pass: the equation for the drop has a real root, and both ends are
  /// slower than isothermal sound.
  [[nodiscard]] Real choking() const {
    return max(root_test(), sqrt(outlet_momentum) + unbounded_drop());
  }

 private:
  [[nodiscard]] Real root_test() const {
    const Real least_outlet = max(2 * sqrt(outlet_momentum) - inlet_momentum, sqrt(inlet_momentum));
    return square(least_outlet) + 2 * friction;
  }

  /// In the channel it is the d that solves d = f + outlet_momentum / (1 - d) - inlet_momentum,
  /// with f the loss to friction.
  [[nodiscard]] Real unbounded_drop() const {
    const Real f = 2 * friction / (1 + sqrt(max(1 - 2 * friction, 0)));
    const Real b = 1 + f - inlet_momentum, c = f + outlet_momentum - inlet_momentum;
    const Real root = 2 * c / max(b + sqrt(max(square(b) - 4 * c, 0)), 1e-9);
    const Real d = if_below(root_test(), 1, root, min(max(1 - sqrt(outlet_momentum), friction), 1));
    return d + end_loss / (1 - d / 2);
  }
};

/// Of an ideal gas, from R T = p / rho.
inline Real ideal_sound_speed(const Real& specific_heat, const Real& gas_constant, const Real& T) {
  const Real gamma = 1 / max(1 - gas_constant / specific_heat, 0.6);
  return sqrt(gamma * gas_constant * T);
}

}  // namespace hxopt
