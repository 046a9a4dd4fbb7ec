// The shell side by Kern's method, and the number of tubes that a bundle holds.
//
// Source: Kern 1950 and Sinnott 2005, as printed in Tharakeshwar 2016, Eqs. 8-14 and 17.
// Example: Re 7254 and Pr 5.0821 give Nu 82.22 and f 0.3796.
#pragma once

#include <numbers>
#include <string>
#include <vector>

#include "engine/sheet.hpp"

namespace hxopt::kern {

/// `wall` is (mu / mu_wall)^0.14.
inline Real nusselt(const Real& Re, const Real& Pr, const Real& wall) {
  return 0.36 * pow(Re, 0.55) * pow(Pr, 1.0 / 3) * wall;
}

inline Real friction(const Real& Re) { return 1.44 * pow(Re, -0.15); }

/// Advisory, since viscous liquids in a shell are often below it, and the papers do not apply it.
inline void advise_range(Sheet& sheet, const std::string& reynolds) {
  sheet.limit({reynolds, 2e3, 1e6, "the range of Kern's correlation", Force::Advisory});
}

/// The equivalent diameter over the tube's: four times the free area of a cell over the wetted
/// perimeter. A triangle holds half a tube.
inline Real equivalent_ratio(bool square_layout, const Real& pitch_ratio) {
  using std::numbers::pi;
  return square_layout ? 4 * (square(pitch_ratio) - pi / 4) / pi
                       : 4 * (0.43 * square(pitch_ratio) - pi / 8) / (pi / 2);
}

/// K1 (D / d)^n1, not yet rounded down. Sinnott's constants are for a pitch of 1.25 d, so another
/// pitch counts as a tube of another size.
inline Real tubes_in(bool square_layout, const Real& passes, const Real& bundle_diameter,
                     const Real& pitch) {
  using Row = std::vector<double>;  // for 1, 2, 4, 6 and 8 passes
  const Row K1 = square_layout ? Row{0.215, 0.156, 0.158, 0.0402, 0.0331}
                               : Row{0.319, 0.249, 0.175, 0.0743, 0.0365};
  const Row n1 = square_layout ? Row{2.207, 2.291, 2.263, 2.617, 2.643}
                               : Row{2.142, 2.207, 2.285, 2.499, 2.675};
  return lookup(K1, passes / 2) * pow(bundle_diameter / (pitch / 1.25), lookup(n1, passes / 2));
}

}  // namespace hxopt::kern
