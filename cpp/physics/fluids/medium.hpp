// One side's fluid: its flow, its inlet, its phase, and its properties, stated or tabulated.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "model/sheet.hpp"
#include "physics/fluids/fluid_tables.hpp"
#include "physics/fluids/stream.hpp"

namespace hxopt {

/// Where no phase is stated, a denser fluid is taken for a liquid. In kg/m3.
constexpr double kLightestLiquid = 300;

std::vector<InputSpec> stream_inputs(const std::string& side);
OptionSpec phase_option(const std::string& side);

/// For an exchanger whose correlations take the viscosity at the wall.
InputSpec wall_viscosity_input(const std::string& side);

/// Its states are given by their enthalpy, in J/kg from any zero, at the inlet pressure.
class Medium {
 public:
  /// With `as_published`, a stated viscosity at the wall counts for a gas too.
  Medium(Sheet& sheet, const std::string& side, bool as_published);

  [[nodiscard]] Real enthalpy(const Real& temperature) const;
  [[nodiscard]] Real temperature(const Real& enthalpy) const;
  [[nodiscard]] Stream stream(const Real& enthalpy) const;

  /// In J/(kg K), from the inlet to where the enthalpy has changed by `gain`.
  [[nodiscard]] Real entropy_gain(const Real& gain) const;

  /// In K/Pa: how a real gas cools as it loses pressure. It is 0 unless `expands`.
  [[nodiscard]] Real joule_thomson(const Real& enthalpy) const;
  [[nodiscard]] bool expands() const { return tables && tables->joule_thomson.slope; }

  /// Gives a stream the viscosity of the fluid at its wall, where that matters and is not stated.
  void touch_wall(Stream& stream, const Real& bulk, const Real& wall) const;
  [[nodiscard]] bool feels_wall() const { return tables && !wall_viscosity_ && !may_be_gas(); }

  /// Gives a stream the stated viscosity at the wall, if there is one.
  void apply_stated_wall(Stream& stream) const;

  [[nodiscard]] bool may_be_gas() const { return !inlet.liquid.is_fixed() || usually_gas; }

  /// Both are null for stated properties.
  const Fluid* fluid;
  std::shared_ptr<const FluidTables> tables;
  Real inlet_temperature;  ///< K
  Real inlet_enthalpy;
  Stream inlet;
  /// The phase of the case's own values. A row with a density of its own may have the other.
  bool usually_gas = false;

 private:
  void read_stated_properties(Sheet& sheet);
  void read_fluid(Sheet& sheet);
  void settle_phase(Sheet& sheet);
  void doubt_properties(Sheet& sheet, bool stated) const;
  /// Needs the density at the inlet.
  Real read_mass_flow(Sheet& sheet) const;

  std::optional<Real> wall_viscosity_;
  Real wall_counts_ = 1;  ///< 1 where that viscosity is applied, else 0
};

}  // namespace hxopt
