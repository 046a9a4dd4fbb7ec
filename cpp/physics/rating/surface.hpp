// A `Surface` is the heat transfer surface on one side of an exchanger. It gives the heat transfer
// coefficient and the friction for a stream in any state.
#pragma once

#include <map>
#include <string>

#include "physics/fluids/medium.hpp"

namespace hxopt {

/// The flow through one side's passages, evaluated as if the stream had the same properties
/// throughout.
struct Passage {
  Stream stream;
  Real flow_area;  ///< free-flow area, m2
  Real reynolds;
  Real coefficient;    ///< heat transfer coefficient h, W/(m2 K)
  Real friction;       ///< friction factor, as the side's correlation defines it
  Real pressure_drop;  ///< frictional pressure drop, Pa
  /// h A: the conductance from the stream to the surface that it touches, in W/K.
  Real film_conductance = 0;
  /// The conductance from the stream to the metal, through both film and fouling, in W/K.
  Real conductance = 0;
  /// Further values by name, such as Colburn's "j". The rating averages them over the area, for the
  /// exchanger's own outputs.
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

  /// Returns the flow of a stream in this state. An implementation must set both conductances.
  [[nodiscard]] virtual Passage flow(const Stream& stream) const = 0;
  /// Returns the pressure loss at the entrance and the exit, in Pa, which `flow` does not include.
  [[nodiscard]] virtual Real end_loss(const Passage& /*mean*/, const Real& /*inlet_density*/,
                                      const Real& /*outlet_density*/) const {
    return 0;
  }
  /// Returns the gas temperature, in K, above which radiation to this surface is not negligible.
  [[nodiscard]] virtual double radiation_threshold() const { return 900; }
};

}  // namespace hxopt
