// The geometry of a rectangular offset strip fin (Yousefi 2012, Eqs. 5-8 and 15).
#pragma once

#include "engine/real.hpp"

namespace hxopt {

struct OffsetStripFin {
  Real height;        ///< H, m
  Real thickness;     ///< t, m
  Real frequency;     ///< n, 1/m
  Real strip_length;  ///< l, m

  /// The clear width s and the clear height h of one channel.
  [[nodiscard]] Real spacing() const { return 1 / frequency - thickness; }
  [[nodiscard]] Real clear_height() const { return height - thickness; }

  [[nodiscard]] Real alpha() const { return spacing() / clear_height(); }
  [[nodiscard]] Real delta() const { return thickness / strip_length; }
  [[nodiscard]] Real gamma() const { return thickness / spacing(); }

  /// The wetted surface of one channel over one strip, edges included.
  [[nodiscard]] Real cell_surface() const {
    const Real s = spacing(), h = clear_height(), t = thickness, l = strip_length;
    return 2 * ((s + h) * l + t * h) + t * s;
  }

  [[nodiscard]] Real hydraulic_diameter() const {
    return 4 * spacing() * clear_height() * strip_length / cell_surface();
  }

  /// Free-flow area of one layer for each metre of its width: (H - t)(1 - n t).
  [[nodiscard]] Real flow_area_per_width() const { return spacing() * clear_height() * frequency; }

  /// Surface of one layer for each square metre of plate, as the papers have it.
  [[nodiscard]] Real literature_surface_ratio() const { return 1 + 2 * frequency * clear_height(); }

  /// The true ratio, which is the one that the hydraulic diameter implies.
  [[nodiscard]] Real surface_ratio() const { return frequency * cell_surface() / strip_length; }

  /// The share of that surface which is fin and not plate.
  [[nodiscard]] Real fin_share() const { return 1 - 2 * spacing() * strip_length / cell_surface(); }

  /// tanh(x) / x, for a fin that is heated from both plates and also through its edges.
  [[nodiscard]] Real efficiency(const Real& h, const Real& conductivity) const {
    const Real m = sqrt(2 * h * (1 + delta()) / (conductivity * thickness));
    const Real x = max(height / 2 - thickness, 0) * m;
    return 2 * exprel(-2 * x) / (1 + exp(-2 * x));
  }

  /// Metal in one layer of fin for each square metre of plate, in m3/m2.
  [[nodiscard]] Real metal_per_area() const { return thickness * (1 + frequency * clear_height()); }
};

}  // namespace hxopt
