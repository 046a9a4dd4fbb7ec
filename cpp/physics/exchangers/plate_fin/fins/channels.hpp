// `Channels` describes the rectangular channels that a folded sheet makes between two plates. The
// built-in fins derive their geometry from it.
//
// Source of the laminar values: Shah and London 1978, for flow that is fully developed.
// Example: an aspect ratio of 1/4 gives f Re 18.234 and Nu 4.4353.
#pragma once

#include "physics/exchangers/plate_fin/fins/fin.hpp"

namespace hxopt::plate_fin {

struct Channels {
  explicit Channels(const FinSheet& sheet)
      : H(sheet.dimension("fin_height")),
        t(sheet.dimension("fin_thickness")),
        n(sheet.dimension("fin_frequency")),
        s(1 / n - t),
        h(H - t) {
    sheet.require_positive(s, "the fins must be thinner than their pitch",
                           {"fin_thickness", "fin_frequency"});
    sheet.require_positive(h, "the fins must be thinner than they are high",
                           {"fin_thickness", "fin_height"});
  }

  [[nodiscard]] Real hydraulic_diameter() const { return 2 * s * h / (s + h); }

  /// Returns the geometry of a layer of continuous fins. `stretch` is the developed length of a fin
  /// over the length of the layer, and is above 1 for a wavy fin.
  [[nodiscard]] FinGeometry geometry(const Real& stretch = 1) const {
    const Real half_perimeter = s + h * stretch;
    return {.height = H,
            .thickness = t,
            .spacing = s,
            .hydraulic_diameter = hydraulic_diameter(),
            .flow_area_per_width = s * h * n,
            .surface_ratio = 2 * n * half_perimeter,
            .fin_share = h * stretch / half_perimeter,
            .plate_share = s / half_perimeter,
            .metal_per_area = t * (1 + n * h * stretch),
            .axial_conduction_thickness = t * (1 + n * h / stretch)};
  }

  /// Returns the aspect ratio: the shorter side of a channel over the longer.
  [[nodiscard]] Real aspect() const { return min(s / h, 1 / (s / h)); }

  /// Limits the fin's thickness, and keeps a channel's width over its height from `low` to `high`
  /// for the given `reason`. That rules out wide, flat channels, which the correlations were not
  /// compared with.
  void limit_shape(FinSheet& sheet, double low, double high, const char* reason) const {
    sheet.output_with_limit({sheet.prefix() + "fin_solidity", -kInfinity, 0.5,
                             "a fin is folded from sheet, and cannot be thicker than its channels"},
                            "", max(t * n, t / H),
                            "thickness of the fin over the lesser of pitch and height");
    sheet.output_with_limit({sheet.prefix() + "channel_aspect", low, high, reason}, "", s / h,
                            "width of a channel over its height");
  }

  /// Returns Fanning's f times Re, for fully developed laminar flow.
  [[nodiscard]] Real laminar_friction() const {
    const Real a = aspect();
    return 24 * (1 - a * (1.3553 - a * (1.9467 - a * (1.7012 - a * (0.9564 - a * 0.2537)))));
  }

  /// Returns Nu for fully developed laminar flow, at a uniform wall temperature.
  [[nodiscard]] Real laminar_nusselt() const {
    const Real a = aspect();
    return 7.541 * (1 - a * (2.610 - a * (4.970 - a * (5.119 - a * (2.702 - a * 0.548)))));
  }

  Real H;  ///< height of the fin, m
  Real t;  ///< thickness of the fin, m
  Real n;  ///< fins for each metre of width, 1/m
  Real s;  ///< clear width of a channel, m
  Real h;  ///< clear height of a channel, m
};

/// Blends two asymptotes in the manner of Churchill and Usagi: (a^n + b^n)^(1/n).
inline Real blend(const Real& a, const Real& b, double n) {
  return pow(pow(a, n) + pow(b, n), 1 / n);
}

}  // namespace hxopt::plate_fin
