// From the hardware and the two inlets to the duty, the outlets and the walls.
#pragma once

#include <optional>

#include "model/sheet.hpp"
#include "physics/fluids/medium.hpp"
#include "physics/rating/hardware.hpp"

namespace hxopt {

/// What happens to one stream, at its inlet pressure.
struct SideRating {
  Medium medium;
  /// Averaged over the area.
  Passage passage = {};
  Real rise = 0;           ///< outlet less inlet temperature, K
  Real capacity_rate = 0;  ///< duty over that change, W/K
  Real entropy_gain = 0;   ///< by heat transfer alone, W/K
  /// Of the surface that the stream touches, averaged over the area. In K.
  Real wall = 0;
  /// The coldest that the hot stream touches, or the hottest that the cold one does.
  Real extreme_wall = 0;
  /// The share by which the duty would grow for each pascal that the stream loses, if its cooling
  /// by expansion were taken into account. Only the zones work it out.
  Real duty_per_pascal = 0;

  [[nodiscard]] Real outlet_temperature() const { return medium.inlet_temperature + rise; }
  [[nodiscard]] Real mean_temperature() const { return medium.inlet_temperature + rise / 2; }
  [[nodiscard]] Real outlet_enthalpy() const {
    return medium.inlet_enthalpy + rise * capacity_rate / medium.inlet.mass_flow;
  }
};

struct Thermal {
  SideRating hot;
  SideRating cold;
  Exchange exchange = {};
  Real effectiveness = 0;
  Real ideal_duty = 0;  ///< W, at which the two streams would meet in temperature
  Real duty = 0;        ///< W
  Real lmtd_correction = 1;
  Real min_approach = 0;  ///< K
  /// The estimated share by which varying properties misstate the duty. Only for real fluids.
  std::optional<Real> property_error = std::nullopt;
};

/// By effectiveness and NTU where the properties are constant, and otherwise in zones.
Thermal rate_thermally(Sheet& sheet, const Hardware& hardware);

/// Fills in `thermal`, of which the two media are set. It is in zones.cpp.
void rate_in_zones(const Hardware& hardware, Thermal& thermal);

}  // namespace hxopt
