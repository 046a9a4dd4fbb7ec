// These functions give an input its standard sizes, which a case searches with
// `choices = "standard"`. The sizes are listed in inches and stored in m.
#pragma once

#include <utility>
#include <vector>

#include "model/exchanger.hpp"

namespace hxopt::shell_and_tube::stock {

/// Returns the input with these standard sizes, converted from inches to m.
inline InputSpec in_inches(InputSpec input, std::vector<double> sizes) {
  for (double& size : sizes) {
    size *= 0.0254;
  }
  input.stock_sizes = std::move(sizes);
  return input;
}

/// Inner diameters of shells.
inline InputSpec with_shell_diameters(InputSpec input) {
  return in_inches(std::move(input), {8,  10, 12, 13.25, 15.25, 17.25, 19.25, 21.25, 23.25, 25,
                                      27, 29, 31, 33,    35,    37,    39,    42,    45,    48,
                                      54, 60, 66, 72,    78,    84,    90,    96,    108,   120});
}

/// Outer diameters of tubes.
inline InputSpec with_tube_diameters(InputSpec input) {
  return in_inches(std::move(input), {0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1, 1.25, 1.5, 2});
}

/// Tube walls: the even Birmingham wire gauges, from 24 to 10.
inline InputSpec with_wall_thicknesses(InputSpec input) {
  return in_inches(std::move(input), {0.022, 0.028, 0.035, 0.049, 0.065, 0.083, 0.109, 0.134});
}

/// Tube lengths: 8, 10, 12, 16 and 20 ft.
inline InputSpec with_tube_lengths(InputSpec input) {
  return in_inches(std::move(input), {96, 120, 144, 192, 240});
}

/// Nominal pipe sizes, taken as the bore.
inline InputSpec with_nozzle_bores(InputSpec input) {
  return in_inches(std::move(input), {1, 1.5, 2, 3, 4, 6, 8, 10, 12, 14, 16, 18, 20, 24, 30, 36});
}

}  // namespace hxopt::shell_and_tube::stock
