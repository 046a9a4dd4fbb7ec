// From conductance to duty and outlet temperatures, by the effectiveness-NTU method.
#pragma once

#include "engine/sheet.hpp"
#include "physics/stream.hpp"

namespace hxopt {

struct HeatBalance {
  Real ua;  ///< W/K
  Real ntu;
  Real capacity_ratio;
  Real effectiveness;
  Real ideal_duty;  ///< W, at effectiveness 1
  Real duty;        ///< W
  Real hot_rise;    ///< outlet less inlet temperature, K
  Real cold_rise;   ///< likewise
};

/// `arrangement` gives the effectiveness from NTU and the capacity ratio.
template <class Arrangement>
HeatBalance balance_heat(const Stream& hot, const Stream& cold, const Real& ua,
                         Arrangement arrangement) {
  const Real C_hot = hot.capacity_rate(), C_cold = cold.capacity_rate();
  const Real C_min = min(C_hot, C_cold);
  const Real ntu = ua / C_min;
  const Real capacity_ratio = C_min / max(C_hot, C_cold);
  const Real effectiveness = arrangement(ntu, capacity_ratio);
  const Real ideal =
      hot.flowing * cold.flowing * C_min * (hot.inlet_temperature - cold.inlet_temperature);
  const Real duty = effectiveness * ideal;
  return {ua, ntu, capacity_ratio, effectiveness, ideal, duty, -duty / C_hot, duty / C_cold};
}

inline void write_heat_balance(Sheet& sheet, const Stream& hot, const Stream& cold,
                               const HeatBalance& heat) {
  sheet.output("duty", "W", heat.duty, "heat passed from the hot stream to the cold");
  sheet.output("ideal_duty", "W", heat.ideal_duty, "the most that the inlet temperatures allow");
  sheet.output("effectiveness", "", heat.effectiveness, "duty over the ideal duty");
  sheet.output("ntu", "", heat.ntu, "number of transfer units");
  sheet.output("capacity_ratio", "", heat.capacity_ratio, "smaller over larger capacity rate");
  sheet.output("ua", "W/K", heat.ua, "overall conductance");
  sheet.output("hot_outlet_temperature", "K", hot.inlet_temperature + heat.hot_rise,
               "outlet temperature");
  sheet.output("cold_outlet_temperature", "K", cold.inlet_temperature + heat.cold_rise,
               "outlet temperature");
}

}  // namespace hxopt
