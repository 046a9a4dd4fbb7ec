// Rates real fluids on enthalpy, in zones.
//
// A trial duty is cut into parts. Each part has its own temperatures, as in counterflow, its own
// properties and its own U, and so needs its own area. The duty is right when those areas, divided
// by the arrangement's F, add up to the real one. The outlets then follow from the enthalpies, so
// energy is conserved however far the iteration has got.
//
// A zone asks its medium for a state and its surface for a flow, and assumes nothing else. A zone
// that boils or condenses would differ in those two answers, and in having its edges placed.
#include <cmath>
#include <numbers>
#include <utility>
#include <vector>

#include "physics/rating/pinch.hpp"
#include "physics/rating/thermal.hpp"

namespace hxopt {
namespace {

Resolution resolution_for(const Arrangement& arrangement, const Medium& hot, const Medium& cold) {
  const auto has_peak = [](const Medium& x) { return x.nominally_gas && x.properties->has_peak(); };
  const auto is_simple = [&](const Medium& x) {
    return !x.varies() || (x.nominally_gas && !has_peak(x));
  };
  if (is_simple(hot) && is_simple(cold)) {
    return arrangement.resolution_for_gases();
  }
  // Two peaks of the specific heat can make a narrow pinch in the middle.
  return has_peak(hot) && has_peak(cold) ? Resolution{15, 7} : Resolution{};
}

/// One over the logarithmic mean of two positive numbers.
Real inverse_log_mean(const Real& a, const Real& b) { return logrel(b / a - 1) / a; }

/// One stream at one place.
struct State {
  Real enthalpy;
  Real temperature;
};

/// A cut through both streams.
struct Station {
  State hot;
  State cold;
  Real gap;  ///< the size of the difference in temperature, and above 0
};

struct Zone {
  Station centre;
  Passage hot;
  Passage cold;
  Real ua;           ///< of the whole exchanger, if it were like this zone throughout
  Real area;         ///< that the zone needs, as a share of the exchanger's
  Real inverse_gap;  ///< the mean of 1 / gap over that area
};

class Zones {
 public:
  Zones(const Hardware& hardware, const Medium& hot, const Medium& cold)
      : hardware_(&hardware),
        hot_(&hot),
        cold_(&cold),
        resolution_(resolution_for(*hardware.arrangement, hot, cold)) {
    // Equal inlets would give 0/0. They are rated a little apart, and the duty is scaled back.
    constexpr double kLeastSpan = 1e-3;
    const Real span = hot.inlet_temperature - cold.inlet_temperature;
    direction_ = if_below(span, 0, -1, 1);
    span_ = max(abs(span), kLeastSpan);
    scale_ = hot.inlet.flowing * cold.inlet.flowing * span / span_;
    const Real cold_inlet = hot.inlet_temperature - direction_ * span_;
    cold_start_ = cold.properties->enthalpy(cold_inlet);
    ceiling_ = pinch_duty(hot, cold, cold_inlet);

    // The zones are narrower at the ends, where a close approach takes most of the area.
    for (int i = 0; i <= resolution_.zones; ++i) {
      const double even = static_cast<double>(i) / resolution_.zones;
      const double edge =
          even - (0.7 * std::sin(2 * std::numbers::pi * even) / (2 * std::numbers::pi));
      if (i > 0) {
        places_.push_back((places_.back() + edge) / 2);
      }
      places_.push_back(i < resolution_.zones ? edge : 1);
    }
  }

  /// Solves for x = ln(duty / (ceiling - duty)), which keeps the duty below the ceiling. Each round
  /// proposes a step, and the secant through the last two proposals corrects its length.
  void solve(Thermal& out) {
    constexpr double kMostX = 14;
    Real x = 0.7, last_x = 0, last_step = 0;
    for (int round = 0; round < resolution_.iterations; ++round) {
      try_duty(duty_at(x));
      const Real step = proposed_step();
      Real stretch = 1;
      if (round > 0) {
        const Real fall = last_step - step;
        stretch = min(max((x - last_x) * fall / (square(fall) + 1e-30), 0.4), 2);
      }
      last_x = x;
      last_step = step;
      x = min(x + stretch * step, kMostX);
    }
    report(duty_at(x), out);
  }

 private:
  [[nodiscard]] Real duty_at(const Real& x) const { return ceiling_ / (1 + exp(-x)); }

  /// At a share of the duty, counted from the hot inlet.
  [[nodiscard]] Station station(const Real& duty, const Real& place) const {
    const Real h_hot = hot_->inlet_enthalpy - place * (direction_ * duty / hot_->inlet.mass_flow);
    const Real h_cold = cold_start_ + (1 - place) * (direction_ * duty / cold_->inlet.mass_flow);
    const Real T_hot = hot_->properties->temperature(h_hot),
               T_cold = cold_->properties->temperature(h_cold);
    return {{h_hot, T_hot}, {h_cold, T_cold}, max(direction_ * (T_hot - T_cold), 1e-9 * span_)};
  }

  /// The edges of the zones, with the middles of their duties in between.
  [[nodiscard]] std::vector<Station> stations(const Real& duty) const {
    std::vector<Station> all;
    all.reserve(places_.size());
    for (const double place : places_) {
      all.push_back(station(duty, place));
    }
    return all;
  }

  /// Zone i's mean over its area. It lies where the gap equals the logarithmic mean of the gaps at
  /// the edges, and so nearer to the edge with the narrower gap.
  [[nodiscard]] Station centre_of(std::size_t i) const {
    const Real &a = stations_[2 * i].gap, &c = stations_[(2 * i) + 2].gap;
    const Real below_middle = 1 / inverse_log_mean(a, c) - (a + c) / 2;
    const Real shift = below_middle * (c - a) / (square(c - a) + 1e-6 * a * c);
    return station(duty_, places_[(2 * i) + 1] + (places_[(2 * i) + 2] - places_[2 * i]) * shift);
  }

  [[nodiscard]] Stream stream_in(const Medium& medium, State Station::* side, std::size_t i,
                                 const Station& centre) const {
    Stream stream = medium.stream((centre.*side).enthalpy);
    if (medium.varies()) {
      const Real first = medium.stream((stations_[2 * i].*side).enthalpy).viscosity;
      const Real last = medium.stream((stations_[(2 * i) + 2].*side).enthalpy).viscosity;
      stream.viscosities = {min(first, last), max(first, last)};
    }
    return stream;
  }

  [[nodiscard]] Zone flow(const Station& centre, const Stream& hot, const Stream& cold) const {
    Zone zone{
        .centre = centre, .hot = hardware_->hot->flow(hot), .cold = hardware_->cold->flow(cold)};
    zone.ua = hardware_->ua(zone.hot, zone.cold);
    return zone;
  }

  /// The temperature of the surface that each stream touches.
  [[nodiscard]] static Real hot_wall(const Zone& zone, const Station& at) {
    const Real apart = at.hot.temperature - at.cold.temperature;
    return at.hot.temperature - apart * zone.ua / zone.hot.film_conductance;
  }
  [[nodiscard]] static Real cold_wall(const Zone& zone, const Station& at) {
    const Real apart = at.hot.temperature - at.cold.temperature;
    return at.cold.temperature + apart * zone.ua / zone.cold.film_conductance;
  }

  /// The walls depend on the coefficients, and those on the walls. Starting from the last round's
  /// viscosities at the walls, one pass in each round is enough.
  [[nodiscard]] Zone flow_in(std::size_t i) const {
    const Station centre = centre_of(i);
    Stream hot = stream_in(*hot_, &Station::hot, i, centre);
    Stream cold = stream_in(*cold_, &Station::cold, i, centre);
    if (i < zones_.size() && hot_->needs_wall_temperature()) {
      hot.wall_log_ratio = zones_[i].hot.stream.wall_log_ratio;
    }
    if (i < zones_.size() && cold_->needs_wall_temperature()) {
      cold.wall_log_ratio = zones_[i].cold.stream.wall_log_ratio;
    }
    const Zone first = flow(centre, hot, cold);
    if (hot_->needs_wall_temperature()) {
      hot.wall_log_ratio =
          hot_->properties->log_viscosity_ratio(centre.hot.temperature, hot_wall(first, centre));
    }
    if (cold_->needs_wall_temperature()) {
      cold.wall_log_ratio =
          cold_->properties->log_viscosity_ratio(centre.cold.temperature, cold_wall(first, centre));
    }
    return flow(centre, hot, cold);
  }

  void try_duty(const Real& duty) {
    duty_ = duty;
    stations_ = stations(duty);
    std::vector<Zone> zones;
    area_ = 0;
    for (std::size_t i = 0; (2 * i) + 2 < stations_.size(); ++i) {
      Zone& zone = zones.emplace_back(flow_in(i));
      const Real &a = stations_[2 * i].gap, &b = stations_[(2 * i) + 1].gap;
      const Real& c = stations_[(2 * i) + 2].gap;
      const Real whole = inverse_log_mean(a, c);
      const Real halves = (inverse_log_mean(a, b) + inverse_log_mean(b, c)) / 2;
      const Real part = (places_[(2 * i) + 2] - places_[2 * i]) * duty / zone.ua;
      // Richardson's extrapolation of the mean gap: halving a zone leaves a quarter of the error.
      zone.area = part * 3 * halves / max(4 - halves / whole, 1.5);
      zone.inverse_gap = (1 / a + 1 / c) / (2 * b * halves);
      area_ = area_ + zone.area;
    }
    zones_ = std::move(zones);
    correction_ = hardware_->arrangement->lmtd_correction(equivalent_exchange());
  }

  /// The mean over the area of something that each zone has.
  template <class Function>
  [[nodiscard]] Real mean(Function of) const {
    Real sum = 0;
    for (const Zone& zone : zones_) {
      sum = sum + zone.area * of(zone);
    }
    return sum / area_;
  }

  /// Duty over change of temperature. For a tiny change it tends to the rate at the inlet.
  [[nodiscard]] static Real capacity_rate(const Medium& medium, const Real& duty,
                                          const Real& rise) {
    constexpr double kTiny = 1e-7;  // K
    const Stream& inlet = medium.inlet;
    return (abs(duty) + kTiny * inlet.mass_flow * inlet.specific_heat) / (abs(rise) + kTiny);
  }

  /// The exchanger of constant properties that has the same ends and needs the same area.
  [[nodiscard]] Exchange equivalent_exchange() const {
    const Station &first = stations_.front(), &last = stations_.back();
    const Real hot_share =
        mean([&](const Zone& zone) { return hardware_->resistance_share(zone.hot, zone.ua); });
    return {
        .ua = duty_ * inverse_log_mean(first.gap, last.gap) / area_,
        .hot_rate = capacity_rate(*hot_, duty_, first.hot.temperature - last.hot.temperature),
        .cold_rate = capacity_rate(*cold_, duty_, first.cold.temperature - last.cold.temperature),
        .hot_share = hot_share,
        .cold_share = max(1 - hot_share, 1e-15)};
  }

  /// The change of x that makes the needed area grow by the factor F / area.
  ///
  /// With constant properties that area is proportional to L = ln(1 + w), where w is proportional
  /// to e^x. The step follows such a curve, with L chosen to give it the slope that the zones have.
  [[nodiscard]] Real proposed_step() const {
    Real weighted = 0;  // the sum of area / gap
    for (const Zone& zone : zones_) {
      weighted = weighted + zone.area * zone.inverse_gap;
    }
    const Real slope = min((1 - duty_ / ceiling_) * span_ * weighted / area_, 1);
    const Real L = min(1 / slope - slope, 20), growth = correction_ / area_;
    return log(growth * exprel(min(growth * L, 40)) / exprel(L));
  }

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

  /// The estimated share by which `duty` is off. Zones are exact for counterflow, but F is that of
  /// constant properties. The error grows as F falls and as the zones differ. Its weights are
  /// fitted to cell-by-cell solutions so that it errs on the high side, typically fourfold.
  [[nodiscard]] Real error_of(const Real& duty, const Real& mean_ua) const {
    const auto spread = [&](auto of) {
      const Real centre = mean(of);
      return mean([&](const Zone& zone) { return abs(of(zone) / centre - 1); });
    };
    const Real in_ua = spread([](const Zone& zone) { return zone.ua; });
    const Real in_cp = spread([](const Zone& zone) { return zone.hot.stream.specific_heat; }) +
                       spread([](const Zone& zone) { return zone.cold.stream.specific_heat; });
    Real error = sqrt(max(1 - correction_, 0)) * (0.15 * in_ua + 0.13 * in_cp);
    for (const auto side : {&Zone::hot, &Zone::cold}) {
      const auto share = [&](const Zone& zone) { return mean_ua / (zone.*side).conductance; };
      error = error + hardware_->arrangement->zone_order_error(
                          (zones_[0].*side).stream.side, correction_, spread(share) * mean(share));
    }
    return error + abs(duty / duty_ - 1);  // the last step shows how far it is from settled
  }

  /// A stream that cools as it expands changes each zone's gap, and so the area that is needed. To
  /// first order, the duty changes by as much as restores that area. The pressure is taken to fall
  /// evenly over the area.
  void weigh_expansion(Thermal& out) const {
    Real by_hot = 0, by_cold = 0, by_duty = 0, passed = 0;
    for (std::size_t i = 0; i < zones_.size(); ++i) {
      const Zone& zone = zones_[i];
      const Real along = (passed + zone.area / 2) / area_, weight = zone.area * zone.inverse_gap;
      passed = passed + zone.area;
      by_hot = by_hot - weight * along * hot_->properties->joule_thomson(zone.centre.hot.enthalpy);
      by_cold = by_cold +
                weight * (1 - along) * cold_->properties->joule_thomson(zone.centre.cold.enthalpy);
      const double place = places_[(2 * i) + 1];
      const Stream &hot = zone.hot.stream, &cold = zone.cold.stream;
      const Real narrowing = duty_ * (place / (hot.mass_flow * hot.specific_heat) +
                                      (1 - place) / (cold.mass_flow * cold.specific_heat));
      by_duty = by_duty + zone.area + weight * narrowing;
    }
    out.hot.duty_per_pascal = by_hot / by_duty;
    out.cold.duty_per_pascal = by_cold / by_duty;
  }

  void report(const Real& duty, Thermal& out) const {
    out.effectiveness = duty / ceiling_;
    out.ideal_duty = scale_ * ceiling_;
    out.duty = scale_ * duty;
    out.hot.passage = mean_passage(&Zone::hot);
    out.cold.passage = mean_passage(&Zone::cold);
    const auto finish = [&](SideRating& rated, const Real& gain) {
      const Medium& medium = rated.medium;
      const Real h = medium.inlet_enthalpy, per_kg = gain / medium.inlet.mass_flow;
      rated.rise = medium.properties->temperature(h + per_kg) - medium.properties->temperature(h);
      rated.capacity_rate = capacity_rate(medium, gain, rated.rise);
      rated.entropy_gain = medium.inlet.mass_flow * medium.properties->entropy_gain(h, per_kg);
    };
    finish(out.hot, -out.duty);
    finish(out.cold, out.duty);
    out.exchange = equivalent_exchange();
    out.exchange.ua = mean([](const Zone& zone) { return zone.ua; });
    out.exchange.hot_rate = out.hot.capacity_rate;
    out.exchange.cold_rate = out.cold.capacity_rate;
    out.lmtd_correction = correction_;
    out.property_error = error_of(duty, out.exchange.ua);
    weigh_expansion(out);

    const std::vector<Station> last = stations(abs(out.duty));
    out.min_approach = abs(hot_->inlet_temperature - cold_->inlet_temperature);
    out.hot.wall = mean([](const Zone& zone) { return hot_wall(zone, zone.centre); });
    out.cold.wall = mean([](const Zone& zone) { return cold_wall(zone, zone.centre); });
    out.hot.extreme_wall = hot_wall(zones_.back(), last.back());
    out.cold.extreme_wall = cold_wall(zones_.front(), last.front());
    for (std::size_t j = 0; j < last.size(); ++j) {
      const Zone& zone = zones_[std::min(j / 2, zones_.size() - 1)];
      out.min_approach = min(out.min_approach, last[j].gap);
      out.hot.extreme_wall = min(out.hot.extreme_wall, hot_wall(zone, last[j]));
      out.cold.extreme_wall = max(out.cold.extreme_wall, cold_wall(zone, last[j]));
    }
  }

  const Hardware* hardware_;
  const Medium* hot_;
  const Medium* cold_;
  Resolution resolution_;
  std::vector<double> places_;  ///< of the stations, as shares of the duty
  Real direction_;              ///< 1, or -1 if the "hot" stream is the colder
  Real span_;                   ///< between the inlets, K
  Real scale_;                  ///< from the size of the duty that is solved for to the true duty
  Real cold_start_;             ///< enthalpy
  Real ceiling_;                ///< W

  // The latest trial.
  Real duty_;
  std::vector<Station> stations_;
  std::vector<Zone> zones_;
  Real area_;        ///< that counterflow would need, as a share of the exchanger's
  Real correction_;  ///< F
};

}  // namespace

void rate_in_zones(const Hardware& hardware, Thermal& thermal) {
  Zones(hardware, thermal.hot.medium, thermal.cold.medium).solve(thermal);
}

}  // namespace hxopt
