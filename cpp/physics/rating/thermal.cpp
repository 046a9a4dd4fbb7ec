#include "physics/rating/thermal.hpp"

#include <cfloat>

namespace hxopt {
namespace {

/// The effectiveness-NTU method, for streams that keep these properties throughout.
void rate_uniformly(const Hardware& hardware, const Stream& hot, const Stream& cold, Thermal& out) {
  out.hot.passage = hardware.flow(hot);
  out.cold.passage = hardware.flow(cold);
  const Real ua = hardware.ua(out.hot.passage, out.cold.passage);
  out.exchange = {.ua = ua,
                  .hot_rate = hot.mass_flow * hot.specific_heat,
                  .cold_rate = cold.mass_flow * cold.specific_heat,
                  .hot_share = hardware.share(out.hot.passage, ua),
                  .cold_share = hardware.share(out.cold.passage, ua)};
  out.effectiveness = hardware.effectiveness(out.exchange);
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
  out.lmtd_correction = hardware.lmtd_correction(out.exchange);
  for (SideRating* course : {&hot, &cold}) {
    course->entropy_gain =
        course->capacity_rate * log1p(course->rise / course->medium.inlet_temperature);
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
    Stream mean = medium_->inlet;
    if (!tables_.empty()) {
      const Real T = medium_->inlet_temperature + rise / 2;
      mean.specific_heat = tables_[0].at(T);
      mean.density = tables_[1].at(T);
      mean.viscosity = tables_[2].at(T);
      mean.prandtl = mean.viscosity * mean.specific_heat / tables_[3].at(T);
      medium_->apply_stated_wall(mean);
    }
    return mean;
  }

  /// The share by which the specific heat at the mean temperature misses the change of enthalpy.
  [[nodiscard]] Real imbalance(const Real& rise) const {
    const Real change = if_below(abs(rise), 1e-3, 1e-3, rise);
    const Real gain =
        medium_->enthalpy(medium_->inlet_temperature + change) - medium_->inlet_enthalpy;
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

/// In unmixed cross-flow, the part of a stream that runs along the other's inlet meets that inlet
/// temperature all the way, and so comes much closer to it than the mean outlet does.
/// With several crossings, that happens in the stream's last.
void move_walls_to_corners(const Real& crossings, Thermal& out) {
  const Exchange& exchange = out.exchange;
  const auto corner = [&](SideRating& own, const SideRating& other) {
    const Real far = other.medium.inlet_temperature, span = own.medium.inlet_temperature - far;
    // Both are shares of the difference with which the stream enters that crossing.
    const Real at_corner = exp(-exchange.ua / (crossings * own.capacity_rate));
    Real at_outlet = 1 - abs(own.rise) / max(abs(span), DBL_MIN);
    if (!crossings.is_fixed() || crossings.factor() > 1) {
      const Real each = effectiveness::counterflow(out.lmtd_correction * exchange.ntu() / crossings,
                                                   exchange.capacity_ratio());
      at_outlet =
          if_below(crossings, 1.5, at_outlet, 1 - each * exchange.least_rate() / own.capacity_rate);
    }
    own.extreme_wall = far + (own.extreme_wall - far) * min(at_corner / max(at_outlet, 1e-12), 1);
  };
  corner(out.hot, out.cold);
  corner(out.cold, out.hot);
}

}  // namespace

Thermal rate_thermally(Sheet& sheet, const Hardware& hardware) {
  const bool as_published = hardware.as_published();
  Thermal out{.hot = {Medium(sheet, "hot", as_published)},
              .cold = {Medium(sheet, "cold", as_published)}};
  if (!out.hot.medium.tables && !out.cold.medium.tables) {
    rate_uniformly(hardware, out.hot.medium.inlet, out.cold.medium.inlet, out);
    finish_uniformly(hardware, out);
  } else if (as_published) {
    rate_at_mean_temperatures(hardware, out);
    finish_uniformly(hardware, out);
  } else {
    rate_in_zones(hardware, out);
  }
  if (hardware.unmixed()) {
    move_walls_to_corners(hardware.crossings(), out);
  }
  return out;
}

}  // namespace hxopt
