#include "physics/exchangers/shell_and_tube/shells.hpp"

#include "physics/rating/performance.hpp"
#include "util/error.hpp"

namespace hxopt::shell_and_tube {
namespace {

/// Returns the chosen method. Throws InputError if the case has settings that only another one
/// uses.
ShellMethod read_method(const Sheet& sheet) {
  if (sheet.may_be("friction", "kern") && !sheet.may_be("method", "kern")) {
    throw InputError(R"(model.friction is "kern", which needs model.method = "kern")");
  }
  ShellMethod found;
  for (const ShellMethod& method : shell_methods()) {
    if (sheet.chosen("method", method.name)) {
      found = method;
    }
    for (const InputSpec& input : method.inputs) {
      if (sheet.has(input.name) && !sheet.may_be("method", method.name)) {
        throw InputError(input.name + " needs model.method = \"" + method.name +
                         "\"; no other method reads it");
      }
    }
  }
  return found;
}

}  // namespace

Shells::Shells(Sheet& sheet)
    : method(read_method(sheet)),
      bundle(read_bundle(sheet)),
      shell_side(method.read(sheet, bundle)),
      shell_nozzles(sheet, "shell"),
      tube_nozzles(sheet, "tube"),
      in_series(sheet.input("shells_in_series")),
      in_parallel(sheet.input("shells_in_parallel")),
      area_less_margin(area_without_margin(sheet, area())),
      hot_in_shell(sheet.chosen("shell_side", "hot")) {}

Stream Shells::stream_per_shell(Stream stream) const {
  stream.mass_flow = stream.mass_flow / in_parallel;
  return stream;
}

}  // namespace hxopt::shell_and_tube
