// The state of a fluid stream at one point in an exchanger.
#pragma once

#include <optional>
#include <string>

#include "ir/real.hpp"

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

}  // namespace hxopt
