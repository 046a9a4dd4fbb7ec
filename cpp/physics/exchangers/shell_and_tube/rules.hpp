// These are the design rules that a fabricator or a purchaser would apply: TEMA's, and those of
// usual practice. The option "rules" makes them either warnings or binding limits.
#pragma once

#include "physics/exchangers/shell_and_tube/bundle.hpp"
#include "physics/exchangers/shell_and_tube/nozzles.hpp"
#include "physics/rating/performance.hpp"

namespace hxopt::shell_and_tube {

inline OptionSpec rules_option() {
  return {.name = "rules",
          .allowed = {"warn", "enforce"},
          .meaning = "whether TEMA's rules and the usual practice are warnings or limits",
          .since_format = 2};
}

inline Severity severity_of_rules(const Sheet& sheet) {
  return sheet.chosen("rules", "enforce") ? Severity::Binding : Severity::Advisory;
}

/// Returns whether the rules are checked. The literature level checks them only if they are
/// enforced.
inline bool has_rules(const Sheet& sheet) {
  return is_detailed(sheet) || sheet.chosen("rules", "enforce");
}

/// The stream that enters one side of one shell, and the nozzles that it passes.
struct InletFlow {
  Stream inlet;
  Nozzles nozzles;
};

/// Writes the outputs that the rules apply to, and adds the rules as limits. `flow_area` is the
/// cross-flow area of one shell, in m2.
void write_rules(Sheet& sheet, const Bundle& bundle, const InletFlow& shell, const InletFlow& tube,
                 const Real& flow_area);

}  // namespace hxopt::shell_and_tube
