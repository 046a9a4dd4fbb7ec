#include "physics/rating/thermal.hpp"

#include <cfloat>
#include <utility>

#include "physics/common/level.hpp"
#include "physics/fluids/tabulated_properties.hpp"

namespace hxopt {
namespace {

/// The effectiveness-NTU method, for streams that keep these properties throughout.
void rate_uniformly(const Hardware& hardware, const Stream& hot, const Stream& cold, Thermal& out) {
  out.hot.passage = hardware.hot->flow(hot);
  out.cold.passage = hardware.cold->flow(cold);
  const Real ua = hardware.ua(out.hot.passage, out.cold.passage);
  out.exchange = {.ua = ua,
                  .hot_rate = hot.mass_flow * hot.specific_heat,
                  .cold_rate = cold.mass_flow * cold.specific_heat,
                  .hot_share = hardware.resistance_share(out.hot.passage, ua),
                  .cold_share = hardware.resistance_share(out.cold.passage, ua)};
  out.effectiveness = hardware.arrangement->effectiveness(out.exchange);
  const Real span = out.hot.medium.inlet_temperature - out.cold.medium.inlet_temperature;
  out.ideal_duty = hot.flowing * cold.flowing * out.exchange.least_rate() * span;
  out.duty = out.effectiveness * out.ideal_duty;
  out.hot.capacity_rate = out.exchange.hot_rate;
  out.cold.capacity_rate = out.exchange.cold_rate;
  out.hot.rise = -out.duty / out.hot.capacity_rate;
  out.cold.rise = out.duty / out.cold.capacity_rate;
}

/// What follows from `rate_uniformly`: F, the entropy, the approach and the walls.
void finish_uniformly(const Hardware& hardware, Thermal& out) {
  SideRating &hot = out.hot, &cold = out.cold;
  out.lmtd_correction = hardware.arrangement->lmtd_correction(out.exchange);
  for (SideRating* rated : {&hot, &cold}) {
    rated->entropy_gain =
        rated->capacity_rate * log1p(rated->rise / rated->medium.inlet_temperature);
  }
  const Real hot_end = hot.medium.inlet_temperature - cold.outlet_temperature();
  const Real cold_end = hot.outlet_temperature() - cold.medium.inlet_temperature;
  out.min_approach = min(abs(hot_end), abs(cold_end));

  // Each film takes its share of the difference between the streams.
  const Real hot_film = out.exchange.ua / hot.passage.film_conductance;
  const Real cold_film = out.exchange.ua / cold.passage.film_conductance;
  hot.extreme_wall = hot.outlet_temperature() - hot_film * cold_end;
  cold.extreme_wall = cold.outlet_temperature() + cold_film * hot_end;

  // Averaged over the area, the streams are duty / UA apart. The mean of a stream's two ends is
  // nearest to that average for the stream that changes least, so it gets the greater weight.
  const Real apart = out.duty / out.exchange.ua;
  const Real weight = cold.capacity_rate / (hot.capacity_rate + cold.capacity_rate);
  const Real cold_mean =
      weight * cold.mean_temperature() + (1 - weight) * (hot.mean_temperature() - apart);
  hot.wall = cold_mean + (1 - hot_film) * apart;
  cold.wall = cold_mean + cold_film * apart;
}

/// A real fluid as the papers would take it: with its properties at one mean temperature.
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

  [[nodiscard]] Stream stream(const Real& rise) const {
    if (tables_.empty()) {
      return medium_->inlet;
    }
    const Real T = medium_->inlet_temperature + rise / 2;
    const Real cp = tables_[0].at(T), density = tables_[1].at(T), mu = tables_[2].at(T);
    return medium_->stream_with({cp, density, mu, mu * cp / tables_[3].at(T)});
  }

  /// The share by which the specific heat at the mean temperature misses the change of enthalpy.
  [[nodiscard]] Real imbalance(const Real& rise) const {
    const Real change = if_below(abs(rise), 1e-3, 1e-3, rise);
    const Real gain = medium_->properties->enthalpy(medium_->inlet_temperature + change) -
                      medium_->inlet_enthalpy;
    return tables_.empty() ? 0 : abs(gain / (change * stream(change).specific_heat) - 1);
  }

 private:
  const Medium* medium_;
  std::vector<TemperatureTable> tables_;  ///< specific heat, density, viscosity and conductivity
};

/// Fixed-point iteration from the inlet temperatures. Each round cuts the error about tenfold.
void rate_at_mean_temperatures(const Hardware& hardware, Thermal& out) {
  constexpr int kRounds = 7;
  const MeanProperties hot(out.hot.medium), cold(out.cold.medium);
  Real before = 0;
  for (int round = 0; round < kRounds; ++round) {
    before = out.duty;
    rate_uniformly(hardware, hot.stream(out.hot.rise), cold.stream(out.cold.rise), out);
  }
  const Real unsettled = abs(out.duty - before) / max(abs(out.duty), DBL_MIN);
  out.property_error = unsettled + max(hot.imbalance(out.hot.rise), cold.imbalance(out.cold.rise));
}

}  // namespace

Thermal rate_thermally(Sheet& sheet, const Hardware& hardware) {
  Thermal out{.hot = {read_medium(sheet, "hot")}, .cold = {read_medium(sheet, "cold")}};
  if (!out.hot.medium.varies() && !out.cold.medium.varies()) {
    rate_uniformly(hardware, out.hot.medium.inlet, out.cold.medium.inlet, out);
    finish_uniformly(hardware, out);
  } else if (is_detailed(sheet)) {
    rate_in_zones(hardware, out);
  } else {
    rate_at_mean_temperatures(hardware, out);
    finish_uniformly(hardware, out);
  }
  // So far the extreme walls are those of counterflow.
  for (const auto& [own, other] : {std::pair{&out.hot, &out.cold}, {&out.cold, &out.hot}}) {
    const StreamChange change{own->medium.inlet_temperature, other->medium.inlet_temperature,
                              own->rise, own->capacity_rate};
    own->extreme_wall = hardware.arrangement->extreme_wall(own->extreme_wall, change, out.exchange,
                                                           out.lmtd_correction);
  }
  return out;
}

}  // namespace hxopt
