// `Hardware` is all that the rating needs to know about an exchanger: its two surfaces, the wall
// between them, and the flow arrangement.
#pragma once

#include "physics/arrangements/arrangement.hpp"
#include "physics/rating/surface.hpp"

namespace hxopt {

struct Hardware {
  const Surface* hot;
  const Surface* cold;
  const Arrangement* arrangement;
  Real area;                 ///< the area that the price is based on, m2
  Real wall_resistance = 0;  ///< K/W
  Real priced_units = 1;     ///< the number of separately priced parts, such as shells

  /// Returns the overall conductance UA in W/K, from both films, the fouling and the wall in
  /// series.
  [[nodiscard]] Real ua(const Passage& hot_flow, const Passage& cold_flow) const {
    const Real &a = hot_flow.conductance, &b = cold_flow.conductance;
    const Real films = a * b / (a + b);
    return films / (1 + films * wall_resistance);
  }

  /// The share of the resistance 1 / ua that lies between this stream and the middle of the wall.
  [[nodiscard]] Real resistance_share(const Passage& flow, const Real& ua) const {
    return ua * (1 / flow.conductance + wall_resistance / 2);
  }
};

}  // namespace hxopt
