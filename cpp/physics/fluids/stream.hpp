// A `Stream` is what a correlation needs to know about a flow: its rate and its local properties.
#pragma once

#include <optional>
#include <string>

#include "ir/real.hpp"

namespace hxopt {

/// A stream with the properties of one zone (a slice of the duty), or of the whole exchanger if the
/// properties are constant.
struct Stream {
  /// The lowest and the highest value of a quantity.
  struct Span {
    Real low;
    Real high;
  };

  std::string side;    ///< "hot" or "cold"
  Real mass_flow;      ///< kg/s; tiny and not 0 if there is no flow, to avoid 0/0
  Real flowing;        ///< 1 if the stream flows, and 0 if it does not
  Real liquid;         ///< 1 for a liquid, and 0 for a gas
  Real specific_heat;  ///< J/(kg K)
  Real density;        ///< kg/m3, at the inlet pressure
  Real viscosity;      ///< Pa s
  Real prandtl;
  /// ln(bulk viscosity / viscosity at the wall).
  Real log_viscosity_ratio = 0;
  /// The range of the viscosity within a zone, so that the flow regime can change within the zone.
  /// It is set only for a real fluid that is rated in zones.
  std::optional<Span> viscosity_range = std::nullopt;

  /// Returns the thermal conductivity, in W/(m K).
  [[nodiscard]] Real conductivity() const { return viscosity * specific_heat / prandtl; }

  /// Returns the viscosity correction (mu / mu_wall)^exponent. Sieder and Tate's exponent is 0.14.
  [[nodiscard]] Real viscosity_correction(double exponent = 0.14) const {
    return exp(exponent * log_viscosity_ratio);
  }
};

}  // namespace hxopt
