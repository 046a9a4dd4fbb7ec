// The thermal rating takes the hardware and the two inlets, and finds the duty, the outlet
// temperatures and the wall temperatures.
#pragma once

#include <optional>

#include "model/sheet.hpp"
#include "physics/fluids/medium.hpp"
#include "physics/rating/hardware.hpp"

namespace hxopt {

/// The thermal results for one stream. Its properties are evaluated at its inlet pressure.
struct SideRating {
  Medium medium;
  /// Re, h, friction and the like, averaged over the heat-transfer area.
  Passage passage = {};
  Real temperature_rise = 0;  ///< outlet minus inlet temperature, K
  Real capacity_rate = 0;     ///< duty over the magnitude of `temperature_rise`, W/K
  Real entropy_gain = 0;      ///< by heat transfer alone, W/K
  /// The mean temperature of the surface that the stream touches, in K.
  Real wall_temperature = 0;
  /// The lowest surface temperature on the hot side, or the highest on the cold side, in K.
  Real extreme_wall_temperature = 0;
  /// The relative change of the duty, for each Pa of this stream's pressure drop, that
  /// Joule-Thomson cooling would cause if it were modelled. It is 0 unless the rating is in zones.
  Real duty_per_pascal = 0;

  [[nodiscard]] Real outlet_temperature() const {
    return medium.inlet_temperature + temperature_rise;
  }
  [[nodiscard]] Real mean_temperature() const {
    return medium.inlet_temperature + temperature_rise / 2;
  }
  [[nodiscard]] Real outlet_enthalpy() const {
    return medium.inlet_enthalpy + temperature_rise * capacity_rate / medium.inlet.mass_flow;
  }
};

/// The thermal results for the whole exchanger.
struct ThermalRating {
  SideRating hot;
  SideRating cold;
  Exchange exchange = {};  ///< UA, the capacity rates, and each side's share of the resistance
  Real effectiveness = 0;
  Real ideal_duty = 0;  ///< W, at which the two streams would meet in temperature
  Real duty = 0;        ///< W
  Real lmtd_correction = 1;
  Real min_approach = 0;  ///< the smallest temperature difference between the streams, K
  /// The estimated relative error of the duty that comes from varying properties. It is set only if
  /// a stream is a real fluid.
  std::optional<Real> property_error = std::nullopt;
};

/// Reads both streams and rates the hardware. Constant properties are rated by the
/// effectiveness-NTU method. Real fluids are rated in zones, or at their mean temperatures at the
/// literature level (see level.hpp).
ThermalRating rate_thermally(Sheet& sheet, const Hardware& hardware);

}  // namespace hxopt
