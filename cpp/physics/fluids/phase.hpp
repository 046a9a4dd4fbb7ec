// This header decides whether a stream is a liquid or a gas.
#pragma once

#include <string>

#include "model/sheet.hpp"
#include "physics/fluids/fluid.hpp"

namespace hxopt {

/// If a case states no phase, a fluid of at least this density, in kg/m3, is taken to be a liquid.
constexpr double kMinLiquidDensity = 300;

struct Phase {
  Real liquid;  ///< for each row, 1 for a liquid and 0 for a gas
  /// Whether the case's values describe a gas. A row that overrides the density may differ.
  bool nominally_gas = false;
};

/// Takes the phase from `fluid` if that is not null, else from the option in the case, else from
/// the density. Warns of properties that no fluid has in that phase, which usually mean a wrong
/// unit.
Phase read_phase(Sheet& sheet, const std::string& side, const Fluid* fluid);

}  // namespace hxopt
