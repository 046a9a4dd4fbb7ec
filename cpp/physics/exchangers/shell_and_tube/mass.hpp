// This header estimates the empty mass of the shells, all of one metal. It is not a design to any
// pressure vessel code.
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

/// Estimates the thicknesses of the pressure parts, in m.
struct Vessel {
  static constexpr double kAllowedStress = 121e6, kCorrosionAllowance = 1.6e-3;  // Pa and m

  /// Returns a side's gauge design pressure in Pa: 10% above the inlet's, and from 1 to 100 MPa.
  /// It is 1 MPa if the case gives no inlet pressure.
  static Real design_pressure(Sheet& sheet, const std::string& side) {
    constexpr double kLeast = 1e6, kMost = 1e8;
    const std::string key = side + ".inlet_pressure";
    return sheet.has(key) ? min(max(1.1 * (sheet.input(key) - kAtmosphere), kLeast), kMost)
                          : kLeast;
  }

  /// Returns the wall of a cylinder: P R / (S E - 0.6 P) with a joint efficiency E of 0.85, plus
  /// the corrosion allowance, and at least 5 mm. Example: 2 MPa and a radius of 320.5 mm need 6.31
  /// mm before corrosion.
  static Real cylinder(const Real& diameter, const Real& pressure) {
    return max(
        pressure / (0.85 * kAllowedStress - 0.6 * pressure) * diameter / 2 + kCorrosionAllowance,
        5e-3);
  }

  /// Returns a tubesheet's thickness by TEMA's formula for bending, and at least one tube diameter.
  static Real tubesheet(const Bundle& bundle, const Real& pressure) {
    const Real ligament_efficiency =
        1 - bundle.by_layout(/*triangular=*/0.907, /*square=*/0.785, /*rotated_square=*/0.785) /
                square(bundle.pitch_ratio);
    const Real for_bending =
        bundle.shell_diameter / 3 * sqrt(pressure / (ligament_efficiency * kAllowedStress));
    return max(for_bending * bundle.by_head(/*fixed=*/1, /*u_tube=*/1.25, /*split_ring=*/1,
                                            /*pull_through=*/1),
               bundle.tube_diameter);
  }
};

/// Writes the total mass of `shells` shells. `in_shell` is the shell side's stream, "hot" or
/// "cold".
inline void write_mass(Sheet& sheet, const Bundle& bundle, const std::string& in_shell,
                       const Real& shells) {
  using std::numbers::pi;
  const Real Ds = bundle.shell_diameter;
  const Real shell_pressure = Vessel::design_pressure(sheet, in_shell);
  const Real tube_pressure = Vessel::design_pressure(sheet, in_shell == "hot" ? "cold" : "hot");
  const Real shell_wall = Vessel::cylinder(Ds, shell_pressure),
             head_wall = Vessel::cylinder(Ds, tube_pressure);
  const Real tubesheet_thickness = Vessel::tubesheet(bundle, max(shell_pressure, tube_pressure));

  // Volumes of metal follow. A channel, the head on the tube side, is a cylinder half a diameter
  // long with a dished end. A dished end has an area of 1.08 times the diameter squared.
  const Real channel = (pi / 2 + 1.08) * square(Ds) * head_wall;
  const Real dished_area = 1.08 * square(Ds);
  // `by_head` takes a value for each rear head: fixed, U-tube, split ring and pull-through.
  // U-tubes need a cover on the shell. A floating head has a second cover inside that one.
  const Real heads = channel * bundle.by_head(2, 1, 1, 1) +
                     dished_area * (shell_wall * bundle.by_head(0, 1, 1, 1) +
                                    head_wall * bundle.by_head(0, 0, 1, 1));
  const Real drilled_area =
      pi / 4 * square(Ds) * (1 - min(bundle.tubes * square(bundle.tube_diameter / Ds), 0.95));
  const Real total_baffle_thickness = max(bundle.baffles.count(), 0) *
                                      (1 - circle::area_share(2 * bundle.baffles.cut)) *
                                      max(0.008 * Ds, 4e-3);
  const Real plates =
      drilled_area * (total_baffle_thickness + tubesheet_thickness * bundle.by_head(2, 1, 2, 2));
  const Real tubes = bundle.metal_section() * bundle.tubes;
  const Real volume =
      (tubes + pi * (Ds + shell_wall) * shell_wall) * bundle.length + heads + plates;

  const Measure small = measure::small_length();
  sheet.output("shell_thickness", small, shell_wall, "estimated wall of the shell");
  sheet.output("tubesheet_thickness", small, tubesheet_thickness,
               "estimated thickness of a tubesheet");
  sheet.output("mass", "kg", shells * sheet.input("material.density") * volume,
               "estimated empty mass of all the shells", Better::Lower, Headline::Size);
}

}  // namespace hxopt::shell_and_tube
