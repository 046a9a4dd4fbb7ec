// `Nozzles` gives the loss in the inlet and outlet nozzles of the shell side or the tube side. The
// nozzles are modelled only if the case gives their bore.
#pragma once

#include <numbers>
#include <optional>
#include <string>
#include <vector>

#include "model/sheet.hpp"
#include "physics/common/measures.hpp"
#include "physics/exchangers/shell_and_tube/stock_sizes.hpp"
#include "physics/fluids/stream.hpp"

namespace hxopt::shell_and_tube {

inline std::vector<InputSpec> nozzle_inputs() {
  const auto bore = [](const std::string& location) {
    return stock::with_nozzle_bores({location + "_nozzle_diameter",
                                     measure::small_length(/*max_plausible=*/3), Domain::positive(),
                                     "bore of the " + location + " side's nozzles"});
  };
  return since_case_format(2, {bore("shell"), bore("tube")});
}

class Nozzles {
 public:
  /// `location` is "shell" or "tube".
  Nozzles(Sheet& sheet, const std::string& location) {
    if (sheet.has(location + "_nozzle_diameter")) {
      diameter = sheet.input(location + "_nozzle_diameter");
    }
  }

  /// Returns rho v^2 in a nozzle, in Pa, for the stream through one shell.
  [[nodiscard]] Real momentum_flux(const Stream& stream) const {
    return diameter ? square(stream.mass_flow / (std::numbers::pi / 4 * square(*diameter))) /
                          stream.density
                    : 0;
  }

  /// Returns the loss in both nozzles, in Pa: one velocity head at the inlet, and half at the
  /// outlet.
  [[nodiscard]] Real loss(const Stream& stream) const { return 0.75 * momentum_flux(stream); }

  std::optional<Real> diameter;  ///< the bore, m
};

}  // namespace hxopt::shell_and_tube
