// Solves for the duty of an exchanger with real fluids. zones.hpp explains the method.
#include "physics/rating/zones.hpp"

#include <cmath>
#include <numbers>
#include <utility>
#include <vector>

#include "physics/rating/pinch.hpp"
#include "physics/rating/zone.hpp"

namespace hxopt {
namespace {

/// Chooses the numbers of zones and iterations from how much the fluids' properties vary.
Resolution resolution_for(const Arrangement& arrangement, const Medium& hot, const Medium& cold) {
  const auto has_peak = [](const Medium& x) { return x.nominally_gas && x.properties->has_peak(); };
  const auto is_simple = [&](const Medium& x) {
    return !x.is_tabulated() || (x.nominally_gas && !has_peak(x));
  };
  if (is_simple(hot) && is_simple(cold)) {
    return arrangement.resolution_for_gases();
  }
  // Two peaks of the specific heat can make a narrow pinch in the middle. That gets 15 zones and
  // 7 iterations, which is more than the default.
  return has_peak(hot) && has_peak(cold) ? Resolution{15, 7} : Resolution{};
}

/// Returns 1 over the logarithmic mean of two positive numbers.
Real inverse_log_mean(const Real& a, const Real& b) { return logrel(b / a - 1) / a; }

/// Zone i lies between stations 2 i and 2 i + 2. Station 2 i + 1 is at the middle of its duty.
class ZoneSolver {
 public:
  ZoneSolver(const Hardware& hardware, const Medium& hot, const Medium& cold)
      : hardware_(&hardware),
        hot_(&hot),
        cold_(&cold),
        resolution_(resolution_for(*hardware.arrangement, hot, cold)) {
    // Equal inlet temperatures would give 0/0. They are moved apart, and the duty is scaled back.
    constexpr double kMinInletDeltaT = 1e-3;
    const Real inlet_delta_t = hot.inlet_temperature - cold.inlet_temperature;
    direction_ = if_below(inlet_delta_t, 0, -1, 1);
    inlet_delta_t_ = max(abs(inlet_delta_t), kMinInletDeltaT);
    duty_scale_ = hot.inlet.flowing * cold.inlet.flowing * inlet_delta_t / inlet_delta_t_;
    const Real cold_inlet = hot.inlet_temperature - direction_ * inlet_delta_t_;
    cold_inlet_enthalpy_ = cold.properties->enthalpy(cold_inlet);
    ideal_duty_ = pinch_duty(hot, cold, cold_inlet);

    // The zones are narrower at the ends, where a close approach takes most of the area.
    for (int i = 0; i <= resolution_.zones; ++i) {
      const double even = static_cast<double>(i) / resolution_.zones;
      const double edge =
          even - (0.7 * std::sin(2 * std::numbers::pi * even) / (2 * std::numbers::pi));
      if (i > 0) {
        duty_fractions_.push_back((duty_fractions_.back() + edge) / 2);
      }
      duty_fractions_.push_back(i < resolution_.zones ? edge : 1);
    }
  }

  /// Solves for x = ln(duty / (ideal duty - duty)), which keeps the duty below the ideal duty. Each
  /// iteration proposes a step in x, and a secant through the last two proposals corrects its
  /// length.
  void solve(ThermalRating& out) {
    constexpr double kMaxX = 14;              // the duty is then within 1e-6 of the ideal duty
    Real x = 0.7, last_x = 0, last_step = 0;  // start at two thirds of the ideal duty
    for (int iteration = 0; iteration < resolution_.iterations; ++iteration) {
      try_duty(duty_at(x));
      const Real step = proposed_step();
      Real secant_factor = 1;
      if (iteration > 0) {
        const Real fall = last_step - step;
        secant_factor = min(max((x - last_x) * fall / (square(fall) + 1e-30), 0.4), 2);
      }
      last_x = x;
      last_step = step;
      x = min(x + secant_factor * step, kMaxX);
    }
    report(duty_at(x), out);
  }

 private:
  [[nodiscard]] Real duty_at(const Real& x) const { return ideal_duty_ / (1 + exp(-x)); }

  /// Returns the station at which this fraction of the duty has passed, counted from the hot inlet.
  [[nodiscard]] Station station(const Real& duty, const Real& duty_fraction) const {
    const Real h_hot =
        hot_->inlet_enthalpy - duty_fraction * (direction_ * duty / hot_->inlet.mass_flow);
    const Real h_cold =
        cold_inlet_enthalpy_ + (1 - duty_fraction) * (direction_ * duty / cold_->inlet.mass_flow);
    const Real T_hot = hot_->properties->temperature(h_hot),
               T_cold = cold_->properties->temperature(h_cold);
    return {{h_hot, T_hot},
            {h_cold, T_cold},
            max(direction_ * (T_hot - T_cold), 1e-9 * inlet_delta_t_)};
  }

  /// Returns all the stations: the zones' edges and, between them, their midpoints.
  [[nodiscard]] std::vector<Station> stations(const Real& duty) const {
    std::vector<Station> all;
    all.reserve(duty_fractions_.size());
    for (const double duty_fraction : duty_fractions_) {
      all.push_back(station(duty, duty_fraction));
    }
    return all;
  }

  /// Returns the station that represents zone i's mean over its area. There, delta_t equals the log
  /// mean of its values at the edges, so it lies nearer to the edge with the smaller delta_t.
  [[nodiscard]] Station centre_of(std::size_t i) const {
    const Real &a = stations_[2 * i].delta_t, &c = stations_[(2 * i) + 2].delta_t;
    const Real below_middle = 1 / inverse_log_mean(a, c) - (a + c) / 2;
    const Real shift = below_middle * (c - a) / (square(c - a) + 1e-6 * a * c);
    return station(duty_, duty_fractions_[(2 * i) + 1] +
                              (duty_fractions_[(2 * i) + 2] - duty_fractions_[2 * i]) * shift);
  }

  /// Returns one side's stream at the centre of zone i, with the range of its viscosity in the
  /// zone.
  [[nodiscard]] Stream stream_in(const Medium& medium, StreamState Station::* side, std::size_t i,
                                 const Station& centre) const {
    Stream stream = medium.stream((centre.*side).enthalpy);
    if (medium.is_tabulated()) {
      const Real first = medium.stream((stations_[2 * i].*side).enthalpy).viscosity;
      const Real last = medium.stream((stations_[(2 * i) + 2].*side).enthalpy).viscosity;
      stream.viscosity_range = {min(first, last), max(first, last)};
    }
    return stream;
  }

  /// Returns a zone with both flows and its UA, but without its area.
  [[nodiscard]] Zone flow(const Station& centre, const Stream& hot, const Stream& cold) const {
    Zone zone{
        .centre = centre, .hot = hardware_->hot->flow(hot), .cold = hardware_->cold->flow(cold)};
    zone.ua = hardware_->ua(zone.hot, zone.cold);
    return zone;
  }

  /// Returns the flows in zone i, corrected for the viscosity at the wall. The wall temperatures
  /// and the coefficients depend on each other. One update in each iteration is enough, because it
  /// starts from the previous iteration's wall viscosities.
  [[nodiscard]] Zone flow_in(std::size_t i) const {
    const Station centre = centre_of(i);
    Stream hot = stream_in(*hot_, &Station::hot, i, centre);
    Stream cold = stream_in(*cold_, &Station::cold, i, centre);
    if (i < zones_.size() && hot_->needs_wall_temperature()) {
      hot.log_viscosity_ratio = zones_[i].hot.stream.log_viscosity_ratio;
    }
    if (i < zones_.size() && cold_->needs_wall_temperature()) {
      cold.log_viscosity_ratio = zones_[i].cold.stream.log_viscosity_ratio;
    }
    const Zone first = flow(centre, hot, cold);
    if (hot_->needs_wall_temperature()) {
      hot.log_viscosity_ratio =
          hot_->properties->log_viscosity_ratio(centre.hot.temperature, hot_wall(first, centre));
    }
    if (cold_->needs_wall_temperature()) {
      cold.log_viscosity_ratio =
          cold_->properties->log_viscosity_ratio(centre.cold.temperature, cold_wall(first, centre));
    }
    return flow(centre, hot, cold);
  }

  /// Divides a trial duty into zones, and finds the area that they need and the correction F.
  void try_duty(const Real& duty) {
    duty_ = duty;
    stations_ = stations(duty);
    std::vector<Zone> zones;
    needed_area_ = 0;
    for (std::size_t i = 0; (2 * i) + 2 < stations_.size(); ++i) {
      Zone& zone = zones.emplace_back(flow_in(i));
      const Real &a = stations_[2 * i].delta_t, &b = stations_[(2 * i) + 1].delta_t;
      const Real& c = stations_[(2 * i) + 2].delta_t;
      const Real undivided = inverse_log_mean(a, c);
      const Real halves = (inverse_log_mean(a, b) + inverse_log_mean(b, c)) / 2;
      const Real part = (duty_fractions_[(2 * i) + 2] - duty_fractions_[2 * i]) * duty / zone.ua;
      // Richardson extrapolation of the mean delta_t: halving a zone leaves a quarter of the error.
      // The floor of 1.5 keeps the area within twice what the two halves give.
      zone.area = part * 3 * halves / max(4 - halves / undivided, 1.5);
      zone.inverse_delta_t = (1 / a + 1 / c) / (2 * b * halves);
      needed_area_ = needed_area_ + zone.area;
    }
    zones_ = std::move(zones);
    lmtd_correction_ = hardware_->arrangement->lmtd_correction(equivalent_exchange());
  }

  /// Returns the area-weighted mean of a quantity, which the function `of` gives for each zone.
  template <class Function>
  [[nodiscard]] Real mean(Function of) const {
    Real sum = 0;
    for (const Zone& zone : zones_) {
      sum = sum + zone.area * of(zone);
    }
    return sum / needed_area_;
  }

  /// Returns the duty over the temperature change, in W/K. As both vanish, it tends to the inlet's
  /// m cp.
  [[nodiscard]] static Real capacity_rate(const Medium& medium, const Real& duty,
                                          const Real& temperature_rise) {
    constexpr double kTiny = 1e-7;  // K
    const Stream& inlet = medium.inlet;
    return (abs(duty) + kTiny * inlet.mass_flow * inlet.specific_heat) /
           (abs(temperature_rise) + kTiny);
  }

  /// Returns the constant-property exchanger with the same terminal temperatures and needed area.
  [[nodiscard]] Exchange equivalent_exchange() const {
    const Station &first = stations_.front(), &last = stations_.back();
    const Real hot_resistance_share =
        mean([&](const Zone& zone) { return hardware_->resistance_share(zone.hot, zone.ua); });
    return {.ua = duty_ * inverse_log_mean(first.delta_t, last.delta_t) / needed_area_,
            .hot_capacity_rate =
                capacity_rate(*hot_, duty_, first.hot.temperature - last.hot.temperature),
            .cold_capacity_rate =
                capacity_rate(*cold_, duty_, first.cold.temperature - last.cold.temperature),
            .hot_resistance_share = hot_resistance_share,
            .cold_resistance_share = max(1 - hot_resistance_share, 1e-15)};
  }

  /// Returns the change of x that would make the needed area equal to F times the real one.
  ///
  /// With constant properties the needed area is proportional to L = ln(1 + w), where w is
  /// proportional to e^x. The step follows such a curve, with L chosen to match the zones' slope.
  [[nodiscard]] Real proposed_step() const {
    Real weighted = 0;  // the sum of area / delta_t
    for (const Zone& zone : zones_) {
      weighted = weighted + zone.area * zone.inverse_delta_t;
    }
    // `slope` is d ln(needed area) / dx, and `growth` is the factor by which that area must grow.
    const Real slope = min((1 - duty_ / ideal_duty_) * inlet_delta_t_ * weighted / needed_area_, 1);
    const Real L = min(1 / slope - slope, 20), growth = lmtd_correction_ / needed_area_;
    return log(growth * exprel(min(growth * L, 40)) / exprel(L));
  }

  /// Returns one side's flow, averaged over the area.
  [[nodiscard]] Passage mean_passage(Passage Zone::* side) const {
    const auto of = [&](auto part) {
      return mean([&](const Zone& zone) { return part(zone.*side); });
    };
    Passage passage = zones_[0].*side;
    for (const auto member :
         {&Passage::reynolds, &Passage::coefficient, &Passage::friction, &Passage::pressure_drop,
          &Passage::film_conductance, &Passage::conductance}) {
      passage.*member = of([&](const Passage& local) { return local.*member; });
    }
    for (const auto member : {&Stream::specific_heat, &Stream::viscosity, &Stream::prandtl}) {
      passage.stream.*member = of([&](const Passage& local) { return local.stream.*member; });
    }
    passage.stream.density = 1 / of([](const Passage& local) { return 1 / local.stream.density; });
    for (auto& detail : passage.details) {
      detail.second = of([&](const Passage& local) { return local.details.at(detail.first); });
    }
    return passage;
  }

  /// Estimates the relative error of `duty`. The zones are exact for counterflow, but F assumes
  /// constant properties, so the error grows as F falls and as the zones differ. The weights are
  /// fitted to cell-by-cell solutions, to overestimate the error, typically fourfold.
  [[nodiscard]] Real error_of(const Real& duty, const Real& mean_ua) const {
    const auto spread = [&](auto of) {
      const Real centre = mean(of);
      return mean([&](const Zone& zone) { return abs(of(zone) / centre - 1); });
    };
    const Real ua_spread = spread([](const Zone& zone) { return zone.ua; });
    const Real cp_spread = spread([](const Zone& zone) { return zone.hot.stream.specific_heat; }) +
                           spread([](const Zone& zone) { return zone.cold.stream.specific_heat; });
    Real error = sqrt(max(1 - lmtd_correction_, 0)) * (0.15 * ua_spread + 0.13 * cp_spread);
    for (const auto side : {&Zone::hot, &Zone::cold}) {
      const auto share = [&](const Zone& zone) { return mean_ua / (zone.*side).conductance; };
      error =
          error + hardware_->arrangement->zone_order_error(
                      (zones_[0].*side).stream.side, lmtd_correction_, spread(share) * mean(share));
    }
    return error + abs(duty / duty_ - 1);  // the last step measures the convergence error
  }

  /// Estimates each side's `duty_per_pascal`. Joule-Thomson cooling changes each zone's delta_t,
  /// and so the area that is needed. To first order, the duty changes by just enough to restore
  /// that area. The pressure is taken to fall linearly over the area.
  void estimate_expansion_effect(ThermalRating& out) const {
    // The area saved for each Pa that a side loses, and the derivative of the area by ln(duty).
    Real by_hot = 0, by_cold = 0, by_duty = 0, upstream_area = 0;
    for (std::size_t i = 0; i < zones_.size(); ++i) {
      const Zone& zone = zones_[i];
      const Real along = (upstream_area + zone.area / 2) / needed_area_,
                 weight = zone.area * zone.inverse_delta_t;
      upstream_area = upstream_area + zone.area;
      by_hot = by_hot - weight * along * hot_->properties->joule_thomson(zone.centre.hot.enthalpy);
      by_cold = by_cold +
                weight * (1 - along) * cold_->properties->joule_thomson(zone.centre.cold.enthalpy);
      const double duty_fraction = duty_fractions_[(2 * i) + 1];
      const Stream &hot = zone.hot.stream, &cold = zone.cold.stream;
      // How much the zone's delta_t falls for a unit rise of ln(duty), in K.
      const Real narrowing = duty_ * (duty_fraction / (hot.mass_flow * hot.specific_heat) +
                                      (1 - duty_fraction) / (cold.mass_flow * cold.specific_heat));
      by_duty = by_duty + zone.area + weight * narrowing;
    }
    out.hot.duty_per_pascal = by_hot / by_duty;
    out.cold.duty_per_pascal = by_cold / by_duty;
  }

  /// Fills in the results for the final duty, using the zones of the last trial.
  void report(const Real& duty, ThermalRating& out) const {
    out.effectiveness = duty / ideal_duty_;
    out.ideal_duty = duty_scale_ * ideal_duty_;
    out.duty = duty_scale_ * duty;
    out.hot.passage = mean_passage(&Zone::hot);
    out.cold.passage = mean_passage(&Zone::cold);
    const auto finish = [&](SideRating& rating, const Real& gain) {
      const Medium& medium = rating.medium;
      const Real h = medium.inlet_enthalpy, per_kg = gain / medium.inlet.mass_flow;
      rating.temperature_rise =
          medium.properties->temperature(h + per_kg) - medium.properties->temperature(h);
      rating.capacity_rate = capacity_rate(medium, gain, rating.temperature_rise);
      rating.entropy_gain = medium.inlet.mass_flow * medium.properties->entropy_gain(h, per_kg);
    };
    finish(out.hot, -out.duty);
    finish(out.cold, out.duty);
    out.exchange = equivalent_exchange();
    out.exchange.ua = mean([](const Zone& zone) { return zone.ua; });
    out.exchange.hot_capacity_rate = out.hot.capacity_rate;
    out.exchange.cold_capacity_rate = out.cold.capacity_rate;
    out.lmtd_correction = lmtd_correction_;
    out.property_error = error_of(duty, out.exchange.ua);
    estimate_expansion_effect(out);

    const std::vector<Station> last = stations(abs(out.duty));
    out.min_approach = abs(hot_->inlet_temperature - cold_->inlet_temperature);
    out.hot.wall_temperature = mean([](const Zone& zone) { return hot_wall(zone, zone.centre); });
    out.cold.wall_temperature = mean([](const Zone& zone) { return cold_wall(zone, zone.centre); });
    out.hot.extreme_wall_temperature = hot_wall(zones_.back(), last.back());
    out.cold.extreme_wall_temperature = cold_wall(zones_.front(), last.front());
    for (std::size_t j = 0; j < last.size(); ++j) {
      const Zone& zone = zones_[std::min(j / 2, zones_.size() - 1)];
      out.min_approach = min(out.min_approach, last[j].delta_t);
      out.hot.extreme_wall_temperature =
          min(out.hot.extreme_wall_temperature, hot_wall(zone, last[j]));
      out.cold.extreme_wall_temperature =
          max(out.cold.extreme_wall_temperature, cold_wall(zone, last[j]));
    }
  }

  const Hardware* hardware_;
  const Medium* hot_;
  const Medium* cold_;
  Resolution resolution_;
  std::vector<double> duty_fractions_;  ///< of the stations, counted from the hot inlet
  Real direction_;                      ///< 1, or -1 if the "hot" stream is the colder
  Real inlet_delta_t_;                  ///< the magnitude of the inlets' difference, K
  Real duty_scale_;                     ///< the true, signed duty over the one solved for
  Real cold_inlet_enthalpy_;            ///< J/kg
  Real ideal_duty_;                     ///< the duty at the pinch, W

  // The latest trial.
  Real duty_;  ///< W
  std::vector<Station> stations_;
  std::vector<Zone> zones_;
  Real needed_area_;      ///< what counterflow needs, as a fraction of the real area
  Real lmtd_correction_;  ///< F
};

}  // namespace

void rate_in_zones(const Hardware& hardware, ThermalRating& thermal) {
  ZoneSolver(hardware, thermal.hot.medium, thermal.cold.medium).solve(thermal);
}

}  // namespace hxopt
