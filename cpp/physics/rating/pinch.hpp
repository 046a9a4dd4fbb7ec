// This header finds the most heat that two real fluids can exchange, which is the duty at the
// pinch.
#pragma once

#include "physics/fluids/medium.hpp"

namespace hxopt {

/// Returns the magnitude of the duty, in W, at which the streams of a counterflow exchanger reach
/// the same temperature. That happens at one end or, if a specific heat varies, possibly inside.
/// `cold_inlet`, in K, replaces the cold medium's inlet temperature and must differ from the hot
/// one.
///
/// If the streams meet at a temperature T, the duty is the heat that cools the hot stream to T plus
/// the heat that warms the cold stream to T. The smallest such sum is found by a grid search, which
/// is then refined around its best point.
inline Real pinch_duty(const Medium& hot, const Medium& cold, const Real& cold_inlet) {
  constexpr int kSteps = 16, kRefinements = 3;
  const Real cold_start = cold.properties->enthalpy(cold_inlet);
  const auto duty = [&](const Real& hot_end, const Real& cold_end) {
    return hot.inlet.mass_flow * abs(hot.inlet_enthalpy - hot_end) +
           cold.inlet.mass_flow * abs(cold_end - cold_start);
  };
  // Each stream's enthalpy at the other stream's inlet temperature.
  const Real hot_limit = hot.properties->enthalpy(cold_inlet),
             cold_limit = cold.properties->enthalpy(hot.inlet_temperature);

  // The grid is evenly spaced in the enthalpy of the fluid whose specific heat varies more steeply.
  const auto steepness = [](const Medium& x) {
    return x.is_tabulated() ? x.properties->specific_heat_steepness() : -1;
  };
  const auto duty_if_pinched_at = [&](const Real& share) {
    if (steepness(hot) > steepness(cold)) {
      const Real h = hot_limit + share * (hot.inlet_enthalpy - hot_limit);
      return duty(h, cold.properties->enthalpy(hot.properties->temperature(h)));
    }
    const Real h = cold_start + share * (cold_limit - cold_start);
    return duty(hot.properties->enthalpy(cold.properties->temperature(h)), h);
  };

  // `best` is a share of the grid's span. The search keeps off the two ends, which `at_ends`
  // covers.
  Real best = 0.5, min_duty = duty_if_pinched_at(best);
  double step = 1.0 / kSteps;
  for (int level = 0; level <= kRefinements; ++level, step /= 3) {
    const Real centre = best;
    const int reach = level == 0 ? kSteps / 2 : 2;
    for (int i = -reach; i <= reach; ++i) {
      const Real share = min(max(centre + i * step, 1e-3), 1 - 1e-3),
                 candidate = duty_if_pinched_at(share);
      best = if_below(candidate - min_duty, 0, share, best);
      min_duty = min(candidate, min_duty);
    }
  }
  const Real at_ends = min(hot.inlet.mass_flow * abs(hot.inlet_enthalpy - hot_limit),
                           cold.inlet.mass_flow * abs(cold_limit - cold_start));
  return min(min_duty, at_ends);
}

}  // namespace hxopt
