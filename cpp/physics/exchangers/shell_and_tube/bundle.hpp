// This header describes the geometry of a tube bundle in its shell, and estimates how many tubes
// fit.
#pragma once

#include <numbers>

#include "model/sheet.hpp"

namespace hxopt::shell_and_tube {

/// The baffles of one shell. Lengths are in m.
struct Baffles {
  Real crossings;  ///< how often the shell's stream crosses the bundle: baffles + 1
  Real spacing;    ///< the central spacing, between two baffles
  Real inlet;      ///< the spacing between the tubesheet and the first baffle
  Real outlet;     ///< the spacing after the last baffle
  Real cut;        ///< the height of the window, over the shell's diameter

  [[nodiscard]] Real count() const { return crossings - 1; }

  /// Returns the longest unsupported span of a tube. A tube in a window misses every other baffle.
  [[nodiscard]] Real unsupported_span() const { return spacing + max(spacing, max(inlet, outlet)); }
};

/// One shell with its tubes. Lengths are in m.
struct Bundle {
  Real shell_diameter;       ///< inner diameter of the shell
  Real tube_diameter;        ///< outer diameter of a tube
  Real tube_inner_diameter;  ///< inner diameter of a tube
  Real tube_thickness;       ///< wall thickness of a tube
  Real pitch_ratio;          ///< tube pitch over the outer diameter
  Real length;               ///< length of a tube
  Real passes;               ///< number of tube passes
  Real layout;               ///< index of the value of the option "layout"; see `by_layout`
  Real rear_head;            ///< index of the value of the option "rear_head"; see `by_head`

  // The method for the shell side sets these.
  Real clearance = 0;  ///< shell diameter minus the diameter of a full bundle
  Real tubes = 0;      ///< number of tubes; a U-tube counts as two
  Baffles baffles = {};

  [[nodiscard]] Real pitch() const { return pitch_ratio * tube_diameter; }
  /// Returns the outer area of all the tubes, in m2.
  [[nodiscard]] Real area() const { return std::numbers::pi * tube_diameter * length * tubes; }
  /// Returns the cross-section of one tube's wall, in m2.
  [[nodiscard]] Real metal_section() const {
    return std::numbers::pi * tube_thickness * (tube_inner_diameter + tube_thickness);
  }
  /// Returns the diameter of the circle through the centres of the outermost tubes of a full
  /// bundle.
  [[nodiscard]] Real centre_diameter() const { return shell_diameter - clearance - tube_diameter; }

  /// Selects a value by the tube layout, whose angle is 30, 90 or 45 degrees.
  [[nodiscard]] Real by_layout(double triangular, double square, double rotated_square) const {
    return pick(layout, {triangular, square, rotated_square});
  }
  [[nodiscard]] Real by_layout(const Real& triangular, const Real& either_square) const {
    return if_below(layout, 0.5, triangular, either_square);
  }

  /// Picks a value by the type of the rear head.
  [[nodiscard]] Real by_head(double fixed, double u_tube, double split_ring,
                             double pull_through) const {
    return pick(rear_head, {fixed, u_tube, split_ring, pull_through});
  }
};

/// Reads a bundle, except for the members that the shell-side method sets.
Bundle read_bundle(Sheet& sheet);

/// Returns the usual shell-to-bundle clearance, in m. A floating head needs room for its flange.
Real usual_clearance(const Bundle& bundle);

/// Sinnott's estimate of the number of tubes, not yet rounded down.
Real sinnott_count(const Bundle& bundle);

/// Returns the number of tubes that a fabricator can be relied on to fit, not yet rounded down.
Real practical_count(const Bundle& bundle);

/// The inverse of `practical_count`: returns the `centre_diameter` that so many tubes need, in m.
Real centre_diameter_for(const Bundle& bundle, const Real& tubes);

/// Returns the largest number of tubes that can fit, not yet rounded down.
Real tube_capacity(const Bundle& bundle);

/// Returns the stated number of tubes, or else `estimate` rounded down. U-tubes come in pairs.
Real count_tubes(Sheet& sheet, const Bundle& bundle, const Real& estimate);

/// Writes the bundle's dimensions as outputs.
void write_bundle(Sheet& sheet, const Bundle& bundle);

/// If the case states or searches the tube count, adds the limit that the tubes nearly fill the
/// shell. The option "rules" decides whether it binds or only warns.
void limit_min_fill(Sheet& sheet, const Bundle& bundle, const char* reason);

/// Adds the limits that the tubes fit in the shell, and that they are long enough for the baffles.
void check_fit(Sheet& sheet, const Bundle& bundle);

}  // namespace hxopt::shell_and_tube
