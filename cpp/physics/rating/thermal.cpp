#include "physics/rating/thermal.hpp"

#include <cfloat>
#include <utility>

#include "physics/common/level.hpp"
#include "physics/fluids/tabulated_properties.hpp"
#include "physics/rating/zones.hpp"

namespace hxopt {
namespace {

/// Applies the effectiveness-NTU method to streams that keep these properties throughout.
void rate_uniformly(const Hardware& hardware, const Stream& hot, const Stream& cold,
                    ThermalRating& out) {
  out.hot.passage = hardware.hot->flow(hot);
  out.cold.passage = hardware.cold->flow(cold);
  const Real ua = hardware.ua(out.hot.passage, out.cold.passage);
  out.exchange = {.ua = ua,
                  .hot_capacity_rate = hot.mass_flow * hot.specific_heat,
                  .cold_capacity_rate = cold.mass_flow * cold.specific_heat,
                  .hot_resistance_share = hardware.resistance_share(out.hot.passage, ua),
                  .cold_resistance_share = hardware.resistance_share(out.cold.passage, ua)};
  out.effectiveness = hardware.arrangement->effectiveness(out.exchange);
  const Real inlet_delta_t = out.hot.medium.inlet_temperature - out.cold.medium.inlet_temperature;
  out.ideal_duty = hot.flowing * cold.flowing * out.exchange.min_capacity_rate() * inlet_delta_t;
  out.duty = out.effectiveness * out.ideal_duty;
  out.hot.capacity_rate = out.exchange.hot_capacity_rate;
  out.cold.capacity_rate = out.exchange.cold_capacity_rate;
  out.hot.temperature_rise = -out.duty / out.hot.capacity_rate;
  out.cold.temperature_rise = out.duty / out.cold.capacity_rate;
}

/// Completes the results of `rate_uniformly` with the LMTD correction, the entropy, the minimum
/// approach and the wall temperatures.
void finish_uniformly(const Hardware& hardware, ThermalRating& out) {
  SideRating &hot = out.hot, &cold = out.cold;
  out.lmtd_correction = hardware.arrangement->lmtd_correction(out.exchange);
  for (SideRating* rating : {&hot, &cold}) {
    rating->entropy_gain =
        rating->capacity_rate * log1p(rating->temperature_rise / rating->medium.inlet_temperature);
  }
  const Real hot_end_delta_t = hot.medium.inlet_temperature - cold.outlet_temperature();
  const Real cold_end_delta_t = hot.outlet_temperature() - cold.medium.inlet_temperature;
  out.min_approach = min(abs(hot_end_delta_t), abs(cold_end_delta_t));

  // Each film takes a share of the temperature difference that equals its share of the resistance.
  const Real hot_film = out.exchange.ua / hot.passage.film_conductance;
  const Real cold_film = out.exchange.ua / cold.passage.film_conductance;
  hot.extreme_wall_temperature = hot.outlet_temperature() - hot_film * cold_end_delta_t;
  cold.extreme_wall_temperature = cold.outlet_temperature() + cold_film * hot_end_delta_t;

  // The area-mean temperature difference is duty / UA. Each stream's average of inlet and outlet
  // then gives an estimate of the cold stream's area-mean temperature. The estimate from the stream
  // that changes less is the better one, so it gets the greater weight.
  const Real mean_delta_t = out.duty / out.exchange.ua;
  const Real weight = cold.capacity_rate / (hot.capacity_rate + cold.capacity_rate);
  const Real cold_mean =
      weight * cold.mean_temperature() + (1 - weight) * (hot.mean_temperature() - mean_delta_t);
  hot.wall_temperature = cold_mean + (1 - hot_film) * mean_delta_t;
  cold.wall_temperature = cold_mean + cold_film * mean_delta_t;
}

/// A stream's properties as the literature level takes them: at one mean temperature.
class MeanProperties {
 public:
  explicit MeanProperties(const Medium& medium) : medium_(&medium) {
    if (const Fluid* fluid = medium.fluid) {
      for (const auto* values :
           {&fluid->specific_heat, &fluid->density, &fluid->viscosity, &fluid->conductivity}) {
        tables_.emplace_back(*fluid, *values);
      }
    }
  }

  /// Returns the stream at the mean of its inlet and outlet, for a temperature change of
  /// `temperature_rise`.
  [[nodiscard]] Stream stream(const Real& temperature_rise) const {
    if (tables_.empty()) {
      return medium_->inlet;
    }
    const Real T = medium_->inlet_temperature + temperature_rise / 2;
    const Real cp = tables_[0].at(T), density = tables_[1].at(T), mu = tables_[2].at(T);
    return medium_->stream_with({cp, density, mu, mu * cp / tables_[3].at(T)});
  }

  /// Returns the relative error of cp(mean temperature) * rise as an estimate of the enthalpy
  /// change.
  [[nodiscard]] Real imbalance(const Real& temperature_rise) const {
    // A change of at least 1e-3 K avoids 0/0.
    const Real change = if_below(abs(temperature_rise), 1e-3, 1e-3, temperature_rise);
    const Real gain = medium_->properties->enthalpy(medium_->inlet_temperature + change) -
                      medium_->inlet_enthalpy;
    return tables_.empty() ? 0 : abs(gain / (change * stream(change).specific_heat) - 1);
  }

 private:
  const Medium* medium_;
  std::vector<TemperatureTable> tables_;  ///< specific heat, density, viscosity and conductivity
};

/// Finds the mean temperatures by fixed-point iteration, starting from the inlet temperatures. Each
/// iteration cuts the error about tenfold.
void rate_at_mean_temperatures(const Hardware& hardware, ThermalRating& out) {
  constexpr int kIterations = 7;
  const MeanProperties hot(out.hot.medium), cold(out.cold.medium);
  Real previous_duty = 0;
  for (int iteration = 0; iteration < kIterations; ++iteration) {
    previous_duty = out.duty;
    rate_uniformly(hardware, hot.stream(out.hot.temperature_rise),
                   cold.stream(out.cold.temperature_rise), out);
  }
  const Real last_change = abs(out.duty - previous_duty) / max(abs(out.duty), DBL_MIN);
  out.property_error = last_change + max(hot.imbalance(out.hot.temperature_rise),
                                         cold.imbalance(out.cold.temperature_rise));
}

}  // namespace

ThermalRating rate_thermally(Sheet& sheet, const Hardware& hardware) {
  ThermalRating out{.hot = {read_medium(sheet, "hot")}, .cold = {read_medium(sheet, "cold")}};
  if (!out.hot.medium.is_tabulated() && !out.cold.medium.is_tabulated()) {
    rate_uniformly(hardware, out.hot.medium.inlet, out.cold.medium.inlet, out);
    finish_uniformly(hardware, out);
  } else if (is_detailed(sheet)) {
    rate_in_zones(hardware, out);
  } else {
    rate_at_mean_temperatures(hardware, out);
    finish_uniformly(hardware, out);
  }
  // The extreme wall temperatures above assume counterflow. The arrangement corrects them.
  for (const auto& [side, other] : {std::pair{&out.hot, &out.cold}, {&out.cold, &out.hot}}) {
    const StreamChange change{side->medium.inlet_temperature, other->medium.inlet_temperature,
                              side->temperature_rise, side->capacity_rate};
    side->extreme_wall_temperature = hardware.arrangement->extreme_wall_temperature(
        side->extreme_wall_temperature, change, out.exchange, out.lmtd_correction);
  }
  return out;
}

}  // namespace hxopt
