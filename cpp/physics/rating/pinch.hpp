// The most heat that two streams can exchange.
#pragma once

#include "physics/fluids/medium.hpp"

namespace hxopt {

/// The size of the duty at which the streams of a counterflow exchanger meet in temperature: at an
/// end or, where a specific heat varies, inside. The cold inlet is given apart from its medium, and
/// must differ from the hot one.
///
/// If they meet at T, the duty is what cools the hot stream to T plus what heats the cold one to T.
/// The least such sum is found on a grid, which is then refined around its best point.
inline Real pinch_duty(const Medium& hot, const Medium& cold, const Real& cold_inlet) {
  constexpr int kSteps = 16, kRefinements = 3;
  const Real cold_start = cold.properties->enthalpy(cold_inlet);
  const auto duty = [&](const Real& hot_end, const Real& cold_end) {
    return hot.inlet.mass_flow * abs(hot.inlet_enthalpy - hot_end) +
           cold.inlet.mass_flow * abs(cold_end - cold_start);
  };
  const Real hot_far = hot.properties->enthalpy(cold_inlet),
             cold_far = cold.properties->enthalpy(hot.inlet_temperature);

  // The grid is even in the enthalpy of the fluid whose specific heat has the sharper peak.
  const auto steepness = [](const Medium& x) {
    return x.varies() ? x.properties->specific_heat_steepness() : -1;
  };
  const auto meeting_at = [&](const Real& share) {
    if (steepness(hot) > steepness(cold)) {
      const Real h = hot_far + share * (hot.inlet_enthalpy - hot_far);
      return duty(h, cold.properties->enthalpy(hot.properties->temperature(h)));
    }
    const Real h = cold_start + share * (cold_far - cold_start);
    return duty(hot.properties->enthalpy(cold.properties->temperature(h)), h);
  };

  Real best = 0.5, least = meeting_at(best);
  double step = 1.0 / kSteps;
  for (int level = 0; level <= kRefinements; ++level, step /= 3) {
    const Real centre = best;
    const int reach = level == 0 ? kSteps / 2 : 2;
    for (int i = -reach; i <= reach; ++i) {
      const Real share = min(max(centre + i * step, 1e-3), 1 - 1e-3), here = meeting_at(share);
      best = if_below(here - least, 0, share, best);
      least = min(here, least);
    }
  }
  const Real at_ends = min(hot.inlet.mass_flow * abs(hot.inlet_enthalpy - hot_far),
                           cold.inlet.mass_flow * abs(cold_far - cold_start));
  return min(least, at_ends);
}

}  // namespace hxopt
