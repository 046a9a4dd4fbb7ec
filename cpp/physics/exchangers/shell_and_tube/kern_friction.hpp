// These are the friction factors of Kern's book. They differ from the ones that published
// optimisations, such as Tharakeshwar 2016, use under the name of Kern's method.
//
// Source: fits to Figs. 26 and 29 of Kern 1950. The two power laws are the customary ones, and the
// shell's laminar term is ours. From Re 10 to 1e6 the shell's f is within 12% of the chart as the
// Python library ht digitises it.
// Example: Re 15750 gives 0.2809 in the shell, and Re 17900 gives 0.03291 in the tubes. At the same
// two Re, the book reads 0.274 and 0.0331 off its charts.
#pragma once

#include "model/sheet.hpp"

namespace hxopt::shell_and_tube::kern_friction {

inline OptionSpec option() {
  return {.name = "friction",
          .allowed = {"papers", "kern"},
          .meaning = "whose friction factors go with Kern's method",
          .since_format = 3};
}

/// Returns whether the case uses Kern's method with the friction factors of his book.
inline bool is_chosen(const Sheet& sheet) {
  return sheet.chosen("method", "kern") && sheet.chosen("friction", "kern");
}

/// Returns the shell side's friction factor, which blends a laminar and a turbulent term.
inline Real shell(const Real& Re) {
  return sqrt(square(58 / Re) + square(1.728 * pow(Re, -0.188)));
}

/// Darcy's f in commercial tubes, which are not quite smooth, where the flow is not laminar.
inline Real tubes(const Real& Re) { return 0.4137 * pow(Re, -0.2585); }

/// Velocity heads lost in each tube pass.
constexpr double kReturnLoss = 4;

}  // namespace hxopt::shell_and_tube::kern_friction
