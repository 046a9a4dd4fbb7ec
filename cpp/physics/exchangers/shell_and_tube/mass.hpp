// An estimate of the empty mass of one shell, all of one metal. It is not a design to any code.
//
// It counts the tubes, the shell, the heads, the baffles and the tubesheets, and leaves out
// flanges, nozzles and supports.
#pragma once

#include <numbers>
#include <string>

#include "physics/common/constants.hpp"
#include "physics/common/measures.hpp"
#include "physics/exchangers/shell_and_tube/bundle.hpp"
#include "physics/exchangers/shell_and_tube/circle.hpp"

namespace hxopt::shell_and_tube {

/// Thicknesses are in m.
struct Vessel {
  static constexpr double kAllowedStress = 121e6, kCorrosion = 1.6e-3;

  /// The gauge pressure that a side is built for, in Pa.
  static Real design_pressure(Sheet& sheet, const std::string& side) {
    constexpr double kLeast = 1e6, kMost = 1e8;
    const std::string key = side + ".inlet_pressure";
    return sheet.has(key) ? min(max(1.1 * (sheet.input(key) - kAtmosphere), kLeast), kMost)
                          : kLeast;
  }

  /// P R / (S E - 0.6 P), with a joint efficiency E of 0.85. Example: 2 MPa and a radius of
  /// 320.5 mm need 6.31 mm before corrosion.
  static Real cylinder(const Real& diameter, const Real& pressure) {
    return max(pressure / (0.85 * kAllowedStress - 0.6 * pressure) * diameter / 2 + kCorrosion,
               5e-3);
  }

  /// TEMA's formula for bending. It is never thinner than a tube is wide.
  static Real tubesheet(const Bundle& bundle, const Real& pressure) {
    const Real ligament = 1 - bundle.by_layout(0.907, 0.785, 0.785) / square(bundle.pitch_ratio);
    const Real bent = bundle.shell_diameter / 3 * sqrt(pressure / (ligament * kAllowedStress));
    return max(bent * bundle.by_head(1, 1.25, 1, 1), bundle.outer);
  }
};

inline void write_mass(Sheet& sheet, const Bundle& bundle, const std::string& in_shell,
                       const Real& shells) {
  using std::numbers::pi;
  const Real Ds = bundle.shell_diameter;
  const Real outside = Vessel::design_pressure(sheet, in_shell);
  const Real inside = Vessel::design_pressure(sheet, in_shell == "hot" ? "cold" : "hot");
  const Real shell_wall = Vessel::cylinder(Ds, outside), head_wall = Vessel::cylinder(Ds, inside);
  const Real sheet_thickness = Vessel::tubesheet(bundle, max(outside, inside));

  // A channel is half a diameter long. A dished end has 1.08 times the diameter squared.
  const Real channel = (pi / 2 + 1.08) * square(Ds) * head_wall;
  const Real dished = 1.08 * square(Ds);
  // U-tubes end in a cover of the shell. A floating head has a cover of its own within that.
  const Real heads =
      channel * bundle.by_head(2, 1, 1, 1) +
      dished * (shell_wall * bundle.by_head(0, 1, 1, 1) + head_wall * bundle.by_head(0, 0, 1, 1));
  const Real drilled =
      pi / 4 * square(Ds) * (1 - min(bundle.tubes * square(bundle.outer / Ds), 0.95));
  const Real baffles = max(bundle.baffles.count(), 0) *
                       (1 - circle::area_share(2 * bundle.baffles.cut)) * max(0.008 * Ds, 4e-3);
  const Real plates = drilled * (baffles + sheet_thickness * bundle.by_head(2, 1, 2, 2));
  const Real tubes = bundle.metal_section() * bundle.tubes;
  const Real volume =
      (tubes + pi * (Ds + shell_wall) * shell_wall) * bundle.length + heads + plates;

  const Measure small = measure::small_length();
  sheet.output("shell_thickness", small, shell_wall, "estimated wall of the shell");
  sheet.output("tubesheet_thickness", small, sheet_thickness, "estimated thickness of a tubesheet");
  sheet.output("mass", "kg", shells * sheet.input("material.density") * volume,
               "estimated empty mass of all the shells", Better::Lower, Headline::Size);
}

}  // namespace hxopt::shell_and_tube
