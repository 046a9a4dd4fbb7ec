// A fluid stream at one place in an exchanger, and what it meets there.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/sheet.hpp"

namespace hxopt {

/// A stream with the properties of one zone, or of the whole exchanger if they are constant.
struct Stream {
  struct Span {
    Real least;
    Real most;
  };

  std::string side;    ///< "hot" or "cold"
  Real mass_flow;      ///< kg/s; tiny if the stream stands still, which avoids 0/0
  Real flowing;        ///< 1, or 0 if it stands still
  Real liquid;         ///< 1, or 0 for a gas
  Real specific_heat;  ///< J/(kg K)
  Real density;        ///< kg/m3, at the inlet pressure
  Real viscosity;      ///< Pa s
  Real prandtl;
  /// ln(viscosity / viscosity at the wall).
  Real wall_log_ratio = 0;
  /// The viscosities within a zone, so that the flow regime can change part of the way through it.
  std::optional<Span> viscosities = std::nullopt;

  [[nodiscard]] Real conductivity() const { return viscosity * specific_heat / prandtl; }

  /// (viscosity / viscosity at the wall)^exponent. Sieder and Tate's exponent is 0.14.
  [[nodiscard]] Real wall_factor(double exponent = 0.14) const {
    return exp(exponent * wall_log_ratio);
  }
};

/// What a stream would meet if it had the same properties throughout the exchanger.
struct Passage {
  Stream stream;
  Real flow_area;  ///< m2
  Real reynolds;
  Real coefficient;    ///< of heat transfer, W/(m2 K)
  Real friction;       ///< the factor that the side's correlation gives
  Real pressure_drop;  ///< by friction, Pa
  /// From the stream to the surface that it touches, in W/K.
  Real film_conductance = 0;
  /// The same through the fouling, to the metal.
  Real conductance = 0;
  /// Any further values that the exchanger wants averaged over the zones.
  std::vector<Real> details = {};

  /// Sets both conductances, for an effective area in m2 and a fouling resistance in m2 K/W.
  void cover(const Real& area, const Real& fouling) {
    film_conductance = coefficient * area;
    conductance = film_conductance / (1 + coefficient * fouling);
  }
};

}  // namespace hxopt
