// The geometry of a tube bundle in its shell.
#pragma once

#include <numbers>

#include "model/sheet.hpp"

namespace hxopt::shell_and_tube {

/// Lengths are in m.
struct Baffles {
  Real crossings;  ///< of the tubes by the shell's stream: one more than the baffles
  Real spacing;    ///< between two baffles
  Real inlet;      ///< between the tubesheet and the first baffle
  Real outlet;
  Real cut;  ///< the height of the window, over the shell's diameter

  [[nodiscard]] Real count() const { return crossings - 1; }

  /// The longest part of a tube between two supports. A tube in a window misses every other baffle.
  [[nodiscard]] Real span() const { return spacing + max(spacing, max(inlet, outlet)); }
};

/// One shell with its tubes. Lengths are in m.
struct Bundle {
  Real shell_diameter;
  Real outer;  ///< diameter of a tube
  Real inner;
  Real wall;
  Real pitch_ratio;
  Real length;
  Real passes;
  Real layout;     ///< the place of that option's value, as `by_layout` takes it
  Real rear_head;  ///< likewise

  // The method for the shell side sets these.
  Real clearance = 0;  ///< the shell's diameter less that of a bundle which fills it
  Real tubes = 0;
  Baffles baffles = {};

  [[nodiscard]] Real pitch() const { return pitch_ratio * outer; }
  [[nodiscard]] Real area() const { return std::numbers::pi * outer * length * tubes; }
  /// Of one tube, in m2.
  [[nodiscard]] Real metal_section() const { return std::numbers::pi * wall * (inner + wall); }
  /// Of the circle through the axes of the outermost tubes, if they fill the shell.
  [[nodiscard]] Real centre_diameter() const { return shell_diameter - clearance - outer; }

  /// Picks a value by the pattern of the tubes, which lie at 30, 90 or 45 degrees to the flow.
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

/// All but what the method for the shell side sets.
Bundle read_bundle(Sheet& sheet);

/// The shell's diameter less the bundle's, in m. A floating head needs room for its flange.
Real usual_clearance(const Bundle& bundle);

/// Sinnott's estimate of the number of tubes, not yet rounded down.
Real sinnott_count(const Bundle& bundle);

/// The number of tubes that a shop can be relied on to fit, not yet rounded down.
Real practical_count(const Bundle& bundle);

/// The inverse of that: the circle through the axes of the outermost of so many tubes, in m.
Real centre_diameter_for(const Bundle& bundle, const Real& tubes);

/// The most tubes that fit, not yet rounded down.
Real tube_capacity(const Bundle& bundle);

/// The stated number of tubes, or else the `estimate` rounded down. U-tubes come in pairs.
Real count_tubes(Sheet& sheet, const Bundle& bundle, const Real& estimate);

void write_bundle(Sheet& sheet, const Bundle& bundle);

/// Sets the rule that a stated or searched count of tubes nearly fills the shell.
void limit_emptiness(Sheet& sheet, const Bundle& bundle, const char* reason);

/// Sets the limits that the tubes fit in the shell, and a baffle on the tubes.
void check_fit(Sheet& sheet, const Bundle& bundle);

}  // namespace hxopt::shell_and_tube
