// The option "level" chooses between the detailed model and the literature level. The literature
// level uses only the simpler equations of the papers that hxopt reproduces, such as Yousefi 2012
// and Tharakeshwar 2016.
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

/// Returns whether the detailed level is chosen. An exchanger without the option is always
/// detailed. At the literature level, properties are taken at one mean temperature, and depend on
/// neither the wall temperature nor the pressure.
inline bool is_detailed(const Sheet& sheet) {
  return !sheet.declares_option("level") || sheet.chosen("level", "detailed");
}

/// Returns the severity for a limit that rules out physically impossible designs. It is binding at
/// the detailed level. The literature level only warns, so that published optima stay feasible.
inline Severity binding_if_detailed(const Sheet& sheet) {
  return is_detailed(sheet) ? Severity::Binding : Severity::Advisory;
}

/// Returns the metal to assume: `metal` at the detailed level, and "" at the literature level,
/// whose heat transfer does not depend on the metal.
inline std::string metal_if_detailed(const Model& model, const std::string& metal) {
  return model.choice("level") == "detailed" ? metal : "";
}

}  // namespace hxopt
