// The option "level", for an exchanger that can also be rated by a paper's simpler equations.
#pragma once

#include <string>

#include "model/sheet.hpp"

namespace hxopt {

inline OptionSpec level_option() {
  return {.name = "level",
          .allowed = {"detailed", "literature"},
          .meaning = "all the physics, or the papers' equations",
          .sets_fidelity = true};
}

/// At the literature level, properties are taken at one mean temperature, and neither the wall nor
/// the pressure changes them. An exchanger without the option is always detailed.
inline bool is_detailed(const Sheet& sheet) {
  return !sheet.declares_option("level") || sheet.chosen("level", "detailed");
}

/// A design that cannot exist is infeasible at the detailed level. The literature level keeps the
/// papers' optima, and only warns.
inline Severity binding_if_detailed(const Sheet& sheet) {
  return is_detailed(sheet) ? Severity::Binding : Severity::Advisory;
}

/// The papers' equations leave the metal out, so at their level none is assumed.
inline std::string metal_if_detailed(const Model& model, const std::string& metal) {
  return model.choice("level") == "detailed" ? metal : "";
}

}  // namespace hxopt
