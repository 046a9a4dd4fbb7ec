// The zone method rates an exchanger whose fluids have varying properties.
//
// A trial duty is cut into slices, called zones. The streams' enthalpies give each zone its
// temperatures, as in counterflow, and so its properties, its U and the area that it needs. The
// duty is right when the sum of those areas, divided by the arrangement's LMTD correction F, equals
// the real area. The outlet temperatures follow from the enthalpies, so energy is conserved even if
// the iteration has not converged.
//
// A zone asks only its `Medium` for a state and its `Surface` for a flow. Boiling and condensation
// are not modelled: they would need other answers from those two, and zone edges where the phase
// changes.
#pragma once

#include "physics/rating/thermal.hpp"

namespace hxopt {

/// Fills in `thermal`, in which the caller has set the `medium` of both sides.
void rate_in_zones(const Hardware& hardware, ThermalRating& thermal);

}  // namespace hxopt
