// This header gives the pressure drop of a gas, whose density falls with its pressure.
//
// Let p be the inlet pressure, and dp0 the friction drop that the gas would have if it kept its
// density at p. Friction alone then gives an outlet pressure of sqrt(p^2 - 2 p dp0). Acceleration
// adds G^2 (1 / rho_out - 1 / rho_in) to the drop, where G is the mass flux.
#pragma once

#include "ir/real.hpp"

namespace hxopt {

/// The terms of a gas's momentum balance, each divided by the inlet pressure. All the densities in
/// them are evaluated at the inlet pressure.
struct GasFlow {
  Real friction;         ///< dp0
  Real end_loss;         ///< the losses at the entrance and the exit
  Real inlet_momentum;   ///< G^2 / rho_in
  Real outlet_momentum;  ///< G^2 / rho_out

  /// Returns the total pressure drop over the inlet pressure, capped at 0.9. The end losses are
  /// taken at the mean pressure. A choked flow gets at least the drop at which it chokes.
  [[nodiscard]] Real relative_drop() const { return min(unbounded_drop(), 0.9); }

  /// Returns a measure that is below 1 unless the flow is choked. Below 1, the momentum balance has
  /// a real root, and the gas is slower than the isothermal speed of sound at both ends.
  [[nodiscard]] Real choking_ratio() const {
    return max(root_test(), sqrt(outlet_momentum) + unbounded_drop());
  }

 private:
  /// Returns a number that is below 1 if the momentum balance has a subsonic solution. For that,
  /// the pressure ratio after friction alone, sqrt(1 - 2 friction), must exceed `least_outlet`.
  [[nodiscard]] Real root_test() const {
    const Real least_outlet = max(2 * sqrt(outlet_momentum) - inlet_momentum, sqrt(inlet_momentum));
    return square(least_outlet) + 2 * friction;
  }

  /// Returns `relative_drop()` uncapped. The drop within the channel is the smaller root d of
  ///   d = f + outlet_momentum / (1 - d) - inlet_momentum,
  /// where f is the drop by friction alone.
  [[nodiscard]] Real unbounded_drop() const {
    const Real f = 2 * friction / (1 + sqrt(max(1 - 2 * friction, 0)));
    const Real b = 1 + f - inlet_momentum, c = f + outlet_momentum - inlet_momentum;
    const Real root = 2 * c / max(b + sqrt(max(square(b) - 4 * c, 0)), 1e-9);
    // Without a subsonic solution the flow is choked, and gets at least the drop at which it
    // chokes.
    const Real d = if_below(root_test(), 1, root, min(max(1 - sqrt(outlet_momentum), friction), 1));
    return d + end_loss / (1 - d / 2);
  }
};

/// Returns the speed of sound of an ideal gas, sqrt(gamma R T), in m/s. Gamma is capped at 5/3.
inline Real ideal_sound_speed(const Real& specific_heat, const Real& gas_constant, const Real& T) {
  const Real gamma = 1 / max(1 - gas_constant / specific_heat, 0.6);
  return sqrt(gamma * gas_constant * T);
}

}  // namespace hxopt
