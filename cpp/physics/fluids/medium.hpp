// A `Medium` is the fluid on one side of an exchanger. It holds the state at the inlet, and gives
// the stream's properties at any other enthalpy.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "model/sheet.hpp"
#include "physics/fluids/fluid.hpp"
#include "physics/fluids/properties.hpp"
#include "physics/fluids/stream.hpp"

namespace hxopt {

struct Medium {
  std::shared_ptr<const Properties> properties;
  /// The tables that the properties come from, or null if the properties are constant.
  const Fluid* fluid = nullptr;
  Real inlet_temperature;  ///< K
  Real inlet_enthalpy;     ///< J/kg
  Stream inlet;            ///< the stream with its properties at the inlet
  /// Whether the case's values describe a gas. A row that overrides the density may differ.
  bool nominally_gas = false;
  /// The viscosity at the wall, in Pa s, if the case states it.
  std::optional<Real> wall_viscosity;
  /// 1 in the rows that use `wall_viscosity`, and 0 in the others.
  Real wall_viscosity_applies = 1;

  [[nodiscard]] bool is_tabulated() const { return fluid != nullptr; }
  /// Whether the stream may be a gas in any row.
  [[nodiscard]] bool may_be_gas() const { return !inlet.liquid.is_fixed() || nominally_gas; }
  [[nodiscard]] bool has_joule_thomson() const {
    return is_tabulated() && !fluid->joule_thomson.empty();
  }
  /// Whether the rating has to find the viscosity at the wall from the wall's temperature.
  [[nodiscard]] bool needs_wall_temperature() const {
    return is_tabulated() && !wall_viscosity && !may_be_gas();
  }

  /// Returns the stream with its properties at this specific enthalpy, in J/kg.
  [[nodiscard]] Stream stream(const Real& enthalpy) const {
    return stream_with(properties->at(enthalpy));
  }
  /// Returns the stream with these properties, and with the stated wall viscosity if there is one.
  [[nodiscard]] Stream stream_with(const LocalProperties& local) const;
};

/// Reads a stream's flow, inlet state and properties from the sheet. `side` is "hot" or "cold".
Medium read_medium(Sheet& sheet, const std::string& side);

}  // namespace hxopt
