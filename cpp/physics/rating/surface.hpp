// The heat transfer surface of one side: the h and the friction that a stream has along it.
#pragma once

#include <map>
#include <string>

#include "physics/fluids/medium.hpp"

namespace hxopt {

/// The flow through one side's passages, if the stream had the same properties throughout them.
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
  /// By name, any further values that the exchanger wants averaged over the area, such as "j".
  std::map<std::string, Real> details = {};

  /// Sets both conductances, for an effective area in m2 and a fouling resistance in m2 K/W.
  void set_conductances(const Real& area, const Real& fouling) {
    film_conductance = coefficient * area;
    conductance = film_conductance / (1 + coefficient * fouling);
  }
};

class Surface {
 public:
  virtual ~Surface() = default;

  /// The flow of a stream in this state, with both conductances set.
  [[nodiscard]] virtual Passage flow(const Stream& stream) const = 0;
  /// The pressure lost at the entrance and the exit, in Pa, beyond what `flow` gives.
  [[nodiscard]] virtual Real end_loss(const Passage& /*mean*/, const Real& /*inlet_density*/,
                                      const Real& /*outlet_density*/) const {
    return 0;
  }
  /// The temperature of a gas, in K, above which its radiation to this surface matters.
  [[nodiscard]] virtual double radiation_threshold() const { return 900; }
};

}  // namespace hxopt
