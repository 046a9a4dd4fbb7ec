// The medium on one side of an exchanger: its state at the inlet, and its properties from there on.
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
  /// The data that the properties come from, with their range. Null for constant properties.
  const Fluid* fluid = nullptr;
  Real inlet_temperature;  ///< K
  Real inlet_enthalpy;     ///< J/kg
  Stream inlet;
  /// The phase of the case's own values. A row with a density of its own may have the other.
  bool nominally_gas = false;
  /// The viscosity at the wall, in Pa s, if the case states it.
  std::optional<Real> wall_viscosity;
  Real wall_viscosity_applies = 1;  ///< 1 in the rows that use it, else 0

  [[nodiscard]] bool varies() const { return fluid != nullptr; }
  [[nodiscard]] bool may_be_gas() const { return !inlet.liquid.is_fixed() || nominally_gas; }
  [[nodiscard]] bool has_joule_thomson() const { return varies() && !fluid->joule_thomson.empty(); }
  /// Whether the rating has to find the viscosity at the wall from the wall's temperature.
  [[nodiscard]] bool needs_wall_temperature() const {
    return varies() && !wall_viscosity && !may_be_gas();
  }

  /// The stream where it has this enthalpy.
  [[nodiscard]] Stream stream(const Real& enthalpy) const {
    return stream_with(properties->at(enthalpy));
  }
  /// The stream with these properties, and with the stated viscosity at the wall if there is one.
  [[nodiscard]] Stream stream_with(const LocalProperties& local) const;
};

/// `side` is "hot" or "cold".
Medium read_medium(Sheet& sheet, const std::string& side);

}  // namespace hxopt
