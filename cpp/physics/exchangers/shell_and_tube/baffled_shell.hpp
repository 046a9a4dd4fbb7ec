// `BaffledShell` computes the geometry of a shell with single-segmental baffles, as the
// Bell-Delaware method needs it.
//
// Source: Taborek, Heat Exchanger Design Handbook, 3.3.5 and 3.3.6, whose symbols are used. Every
// clearance is diametral: the difference of two diameters.
#pragma once

#include <vector>

#include "model/sheet.hpp"
#include "physics/exchangers/shell_and_tube/bundle.hpp"

namespace hxopt::shell_and_tube {

std::vector<InputSpec> baffled_shell_inputs();

/// Lengths are in m, and areas in m2.
struct BaffledShell {
  /// Reads the geometry from the sheet. Also sets the `clearance`, `tubes` and `baffles` of
  /// `bundle`.
  BaffledShell(Sheet& sheet, Bundle& bundle);

  /// Writes the geometry as outputs, with the limits on it.
  void write(Sheet& sheet, const Bundle& bundle) const;

  Real Lbb;   ///< clearance between the bundle and the shell
  Real Lsb;   ///< clearance between a baffle and the shell
  Real Ltb;   ///< clearance between a tube and its hole
  Real Fw;    ///< share of the tubes in one window
  Real Ntcc;  ///< number of tube rows crossed between the tips of two baffles
  Real Ntcw;  ///< effective number of tube rows crossed in a window
  Real Nss;   ///< pairs of sealing strips
  Real Sm;    ///< cross-flow area at the shell's centre line
  Real Sw;    ///< flow area of a window
  Real Dw;    ///< hydraulic diameter of a window
  Real rs;    ///< share of the leakage area that lies between the baffle and the shell
  Real rlm;   ///< leakage area over Sm
  Real Fsbp;  ///< bypass area over Sm
  /// Sm over what Sm would be if the tubes stood one pitch apart across the flow. It is 1
  /// except for the rotated square layout, whose diagonal gaps leave more room.
  Real diagonal_gain;

 private:
  /// Limits the baffle clearance, the end spacings and the distance between the baffles' tips,
  /// where the case's inputs could make them unusual. The option "rules" decides whether these
  /// limits bind or only warn.
  void limit_stated_sizes(Sheet& sheet, const Bundle& bundle) const;
};

}  // namespace hxopt::shell_and_tube
