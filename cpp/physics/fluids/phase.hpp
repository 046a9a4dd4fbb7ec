// Whether a stream is a liquid or a gas.
#pragma once

#include <string>

#include "model/sheet.hpp"
#include "physics/fluids/fluid.hpp"

namespace hxopt {

/// Where no phase is stated, a denser fluid is taken for a liquid. In kg/m3.
constexpr double kLightestLiquid = 300;

struct Phase {
  Real liquid;  ///< for each row, 1 for a liquid and 0 for a gas
  /// The phase of the case's own values. A row with a density of its own may have the other.
  bool nominally_gas = false;
};

/// From the side's `fluid` if it has one, else as the case states, else from its density. It warns
/// of properties that no fluid in that phase has, since they are usually in the wrong unit.
Phase read_phase(Sheet& sheet, const std::string& side, const Fluid* fluid);

}  // namespace hxopt
