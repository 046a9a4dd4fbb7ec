// These types describe one zone of an exchanger, and the stations that bound it. zones.hpp explains
// how a rating uses them.
#pragma once

#include "physics/rating/surface.hpp"

namespace hxopt {

/// The state of one stream at one position along the exchanger.
struct StreamState {
  Real enthalpy;     ///< J/kg
  Real temperature;  ///< K
};

/// A cross-section of the exchanger, with the state of both streams.
struct Station {
  StreamState hot;
  StreamState cold;
  Real delta_t;  ///< the magnitude of the temperature difference, K; always above 0
};

/// The part of the exchanger that transfers one slice of the duty.
struct Zone {
  Station centre;  ///< the station whose state represents the zone
  Passage hot;
  Passage cold;
  Real ua;               ///< the exchanger's UA if it were like this zone throughout, W/K
  Real area;             ///< the area that the zone needs, as a fraction of the exchanger's
  Real inverse_delta_t;  ///< the mean of 1 / delta_t over that area, 1/K
};

/// These two return the temperature, in K, of the surface that each stream touches at a station.
inline Real hot_wall(const Zone& zone, const Station& at) {
  const Real delta_t = at.hot.temperature - at.cold.temperature;
  return at.hot.temperature - delta_t * zone.ua / zone.hot.film_conductance;
}
inline Real cold_wall(const Zone& zone, const Station& at) {
  const Real delta_t = at.hot.temperature - at.cold.temperature;
  return at.cold.temperature + delta_t * zone.ua / zone.cold.film_conductance;
}

}  // namespace hxopt
