// This is a rough check for fluid-elastic instability of the tubes, by Connors's criterion with a
// constant of 3.
//
// It takes the longest span as a simply supported beam, and is no substitute for a full analysis.
// Example: a steel tube of 19.05 by 15.75 mm and 1 m, with water on both sides, in a triangular
// layout at a pitch of 1.25, has a frequency of 33.87 Hz and a critical velocity of 1.237 m/s.
#pragma once

#include <numbers>

#include "physics/common/interpolation.hpp"
#include "physics/exchangers/shell_and_tube/bundle.hpp"
#include "physics/fluids/stream.hpp"

namespace hxopt::shell_and_tube {

/// Writes the natural frequency and the critical velocity, and warns if `pitch_velocity`, in m/s,
/// exceeds the latter. Connors's constant applies to the pitch velocity in every layout (Pettigrew
/// and Taylor 1991).
inline void write_vibration(Sheet& sheet, const Bundle& bundle, const Stream& outside,
                            const Stream& inside, const Real& pitch_velocity) {
  using std::numbers::pi;
  const std::vector<double> pitch_ratios = {1.2, 1.25, 1.33, 1.5};
  // The first list is for the triangular layout, and the second for both square ones.
  const Real added_mass_coefficient = bundle.by_layout(
      piecewise_linear(bundle.pitch_ratio, pitch_ratios, {2.25, 2.03, 1.78, 1.47}),
      piecewise_linear(bundle.pitch_ratio, pitch_ratios, {1.87, 1.72, 1.56, 1.35}));
  const Real Do2 = square(bundle.tube_diameter), Di2 = square(bundle.tube_inner_diameter);
  const Real fluid_mass =
      pi / 4 * (inside.density * Di2 + added_mass_coefficient * outside.density * Do2);
  const Real mass_per_length =
      sheet.input("material.density") * bundle.metal_section() + fluid_mass;
  const Real bending_stiffness =
      sheet.input("material.elastic_modulus") * bundle.metal_section() * (Do2 + Di2) / 16;
  const Real frequency = pi / 2 * sqrt(bending_stiffness / mass_per_length) /
                         square(bundle.baffles.unsupported_span());
  // The logarithmic decrement: 0.03 in a gas, and 0.1 in a liquid.
  const Real damping = if_below(outside.liquid, 0.5, 0.03, 0.1);
  const Real critical = 3 * frequency * sqrt(mass_per_length * damping / outside.density);

  sheet.output("natural_frequency", "Hz", frequency, "of the longest span of a tube",
               Better::Higher);
  sheet.output("critical_velocity", "m/s", critical,
               "velocity across the tubes at which they may start to whirl", Better::Higher);
  sheet.output("vibration_ratio", "", pitch_velocity / critical,
               "pitch velocity across the tubes over the critical one");
  sheet.limit(
      {"vibration_ratio", -kInfinity, 1,
       "by Connors's criterion the tubes may vibrate; shorten their span, or have it analysed",
       Severity::Advisory});
}

}  // namespace hxopt::shell_and_tube
