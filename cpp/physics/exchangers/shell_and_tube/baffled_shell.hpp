// The geometry of a shell with single-segmental baffles, as the Bell-Delaware method needs it.
//
// Source: Taborek, Heat Exchanger Design Handbook, 3.3.5 and 3.3.6, whose symbols these are. Every
// clearance is a difference of two diameters.
#pragma once

#include <vector>

#include "model/sheet.hpp"
#include "physics/exchangers/shell_and_tube/bundle.hpp"

namespace hxopt::shell_and_tube {

std::vector<InputSpec> baffled_shell_inputs();

/// Lengths are in m, and areas in m2.
struct BaffledShell {
  /// Also sets the bundle's clearance, its tubes and its baffles.
  BaffledShell(Sheet& sheet, Bundle& bundle);

  void write(Sheet& sheet, const Bundle& bundle) const;

  Real Lbb;   ///< clearance between the bundle and the shell
  Real Lsb;   ///< clearance between a baffle and the shell
  Real Ltb;   ///< clearance between a tube and its hole
  Real Fw;    ///< share of the tubes in one window
  Real Ntcc;  ///< rows that are crossed between the tips of two baffles
  Real Ntcw;  ///< rows that are crossed in a window, in effect
  Real Nss;   ///< pairs of sealing strips
  Real Sm;    ///< flow area across the bundle, at the shell's axis
  Real Sw;    ///< flow area of a window
  Real Dw;    ///< hydraulic diameter of a window
  Real rs;    ///< share of the leakage area that lies between the baffle and the shell
  Real rlm;   ///< leakage area over Sm
  Real Fsbp;  ///< bypass area over Sm
  /// Sm over what it would be with one gap to a pitch. It is above 1 for rotated squares alone.
  Real diagonal_gain;

 private:
  void limit_tied_sizes(Sheet& sheet, const Bundle& bundle) const;
};

}  // namespace hxopt::shell_and_tube
