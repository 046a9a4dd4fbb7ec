// What a shop or a purchaser would ask of the design: TEMA's rules, and the usual practice.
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

/// The papers know of no such rules, so their level has them only on request.
inline bool has_rules(const Sheet& sheet) {
  return is_detailed(sheet) || sheet.chosen("rules", "enforce");
}

/// The flow of one side through one shell.
struct Entry {
  Stream inlet;
  Nozzles nozzles;
};

/// `flow_area` is that across the bundle of one shell.
void write_rules(Sheet& sheet, const Bundle& bundle, const Entry& shell, const Entry& tube,
                 const Real& flow_area);

}  // namespace hxopt::shell_and_tube
