// The inlet and the outlet nozzle of one side of a shell. They count only if their bore is given.
#pragma once

#include <numbers>
#include <optional>
#include <string>
#include <vector>

#include "physics/common/measures.hpp"
#include "physics/exchangers/shell_and_tube/stock_sizes.hpp"
#include "physics/fluids/stream.hpp"

namespace hxopt::shell_and_tube {

inline std::vector<InputSpec> nozzle_inputs() {
  const auto bore = [](const std::string& place) {
    return stock::nozzles({place + "_nozzle_diameter", measure::small_length(3), Domain::positive(),
                           "bore of the " + place + " side's nozzles"});
  };
  return since_format(2, {bore("shell"), bore("tube")});
}

class Nozzles {
 public:
  /// `place` is "shell" or "tube".
  Nozzles(Sheet& sheet, const std::string& place) {
    if (sheet.has(place + "_nozzle_diameter")) {
      diameter = sheet.input(place + "_nozzle_diameter");
    }
  }

  /// rho v^2, in Pa, of the stream through one shell.
  [[nodiscard]] Real momentum(const Stream& stream) const {
    return diameter ? square(stream.mass_flow / (std::numbers::pi / 4 * square(*diameter))) /
                          stream.density
                    : 0;
  }

  /// One velocity head is lost on the way in, and half of one on the way out.
  [[nodiscard]] Real loss(const Stream& stream) const { return 0.75 * momentum(stream); }

  std::optional<Real> diameter;
};

}  // namespace hxopt::shell_and_tube
