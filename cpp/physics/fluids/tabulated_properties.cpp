#include "physics/fluids/tabulated_properties.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace hxopt {
namespace {

using Values = std::vector<double>;

/// The number of cells. They are equally wide in the square root of the enthalpy. That makes them
/// narrow at low temperatures, and finding a cell needs no logarithm.
constexpr std::size_t kCells = 4096;
/// The number of points in a table that is indexed by temperature.
constexpr std::size_t kKnotsByTemperature = 2048;

/// Returns f at `count` evenly spaced arguments from 0 to 1.
template <class Function>
Values sampled(std::size_t count, Function f) {
  Values values(count);
  for (std::size_t i = 0; i < count; ++i) {
    values[i] = f(static_cast<double>(i) / static_cast<double>(count - 1));
  }
  return values;
}

Values geometric_temperatures(const Fluid& fluid, std::size_t count) {
  const double ratio = fluid.hottest / fluid.coldest;
  return sampled(count, [&](double share) { return fluid.coldest * std::pow(ratio, share); });
}

Values temperatures_of(const Fluid& fluid) {
  return fluid.temperature.empty() ? geometric_temperatures(fluid, fluid.density.size())
                                   : fluid.temperature;
}

/// Interpolates y(x) linearly at each of `queries`. Both `x` and `queries` must increase.
Values interpolated(const Values& x, const Values& y, const Values& queries) {
  Values values;
  values.reserve(queries.size());
  std::size_t i = 0;
  for (const double query : queries) {
    while (i + 2 < x.size() && x[i + 1] < query) {
      ++i;
    }
    values.push_back(std::lerp(y[i], y[i + 1], (query - x[i]) / (x[i + 1] - x[i])));
  }
  return values;
}

/// Returns the enthalpy at each temperature T. The first is set to min(cp) T, which puts the datum
/// near absolute zero and keeps every enthalpy positive.
Values enthalpies_of(const Fluid& fluid, const Values& T) {
  const Values& cp = fluid.specific_heat;
  Values h(T.size(), *std::min_element(cp.begin(), cp.end()) * T[0]);
  for (std::size_t i = 1; i < h.size(); ++i) {
    h[i] = h[i - 1] + (fluid.enthalpy.empty() ? (cp[i - 1] + cp[i]) / 2 * (T[i] - T[i - 1])
                                              : fluid.enthalpy[i] - fluid.enthalpy[i - 1]);
  }
  return h;
}

/// Returns the straight line through each pair of neighbouring points.
TabulatedProperties::PiecewiseLinear lines_through(const Values& x, const Values& y) {
  Values intercept(kCells), slope(kCells);
  for (std::size_t i = 0; i < kCells; ++i) {
    slope[i] = (y[i + 1] - y[i]) / (x[i + 1] - x[i]);
    intercept[i] = y[i] - (slope[i] * x[i]);
  }
  return {make_table(intercept), make_table(slope)};
}

/// Interpolates a table linearly at a fractional index.
Real between_entries(const Table& table, const Real& index) {
  const Real knot = floor(max(index, 0)), below = lookup(table, knot);
  return below + (index - knot) * (lookup(table, knot + 1) - below);
}

}  // namespace

TabulatedProperties::TabulatedProperties(const Fluid& fluid)
    : coldest_(fluid.coldest), hottest_(fluid.hottest) {
  const Values T = temperatures_of(fluid), h = enthalpies_of(fluid, T);
  min_enthalpy_ = h.front();
  max_enthalpy_ = h.back();
  const Values edges = sampled(kCells + 1, [&](double share) {
    return std::pow(std::lerp(std::sqrt(min_enthalpy_), std::sqrt(max_enthalpy_), share), 2);
  });
  const auto by_enthalpy = [&](const Values& values) {
    return lines_through(edges, interpolated(h, values, edges));
  };

  Values Pr(T.size()), log_mu(T.size());
  for (std::size_t i = 0; i < T.size(); ++i) {
    Pr[i] = fluid.viscosity[i] * fluid.specific_heat[i] / fluid.conductivity[i];
    log_mu[i] = std::log(fluid.viscosity[i]);
    if (i > 0) {
      const double change = (fluid.specific_heat[i] / fluid.specific_heat[i - 1]) - 1;
      steepness_ = std::max(steepness_, std::abs(change) * T[i] / (T[i] - T[i - 1]));
    }
  }
  specific_heat_ = by_enthalpy(fluid.specific_heat);
  density_ = by_enthalpy(fluid.density);
  viscosity_ = by_enthalpy(fluid.viscosity);
  prandtl_ = by_enthalpy(Pr);
  if (!fluid.sound_speed.empty()) {
    sound_speed_ = by_enthalpy(fluid.sound_speed);
  }
  if (!fluid.joule_thomson.empty()) {
    joule_thomson_ = by_enthalpy(fluid.joule_thomson);
  }
  const auto evenly = [&](double share) { return std::lerp(coldest_, hottest_, share); };
  log_viscosities_ = make_table(interpolated(T, log_mu, sampled(kKnotsByTemperature, evenly)));

  const Values edge_T = interpolated(h, T, edges);
  temperature_ = lines_through(edges, edge_T);
  Values s(edges.size());  // the entropy, from ds = dh / T
  for (std::size_t i = 0; i < kCells; ++i) {
    s[i + 1] = s[i] + (std::log(edge_T[i + 1] / edge_T[i]) / (*temperature_.slope)[i]);
  }
  edge_temperatures_ = make_table(edge_T);
  edge_entropies_ = make_table(s);
}

Real TabulatedProperties::clamped(const Real& enthalpy) const {
  return min(max(enthalpy, min_enthalpy_), max_enthalpy_);
}

Real TabulatedProperties::cell_index(const Real& enthalpy) const {
  // The 1e-6 keeps the highest enthalpy inside the last cell.
  const double scale = (kCells - 1e-6) / (std::sqrt(max_enthalpy_) - std::sqrt(min_enthalpy_));
  return scale * sqrt(clamped(enthalpy)) - scale * std::sqrt(min_enthalpy_);
}

Real TabulatedProperties::evaluate(const PiecewiseLinear& quantity, const Real& enthalpy) const {
  const Real index = cell_index(enthalpy);
  return lookup(quantity.intercept, index) + lookup(quantity.slope, index) * clamped(enthalpy);
}

LocalProperties TabulatedProperties::at(const Real& enthalpy) const {
  return {evaluate(specific_heat_, enthalpy), evaluate(density_, enthalpy),
          evaluate(viscosity_, enthalpy), evaluate(prandtl_, enthalpy)};
}

std::optional<Real> TabulatedProperties::sound_speed(const Real& enthalpy) const {
  return sound_speed_.slope ? std::optional(evaluate(sound_speed_, enthalpy)) : std::nullopt;
}

Real TabulatedProperties::joule_thomson(const Real& enthalpy) const {
  return joule_thomson_.slope ? evaluate(joule_thomson_, enthalpy) : 0;
}

Real TabulatedProperties::temperature(const Real& enthalpy) const {
  const Real index = cell_index(enthalpy);
  return lookup(temperature_.intercept, index) + lookup(temperature_.slope, index) * enthalpy;
}

Real TabulatedProperties::enthalpy(const Real& temperature) const {
  Real index = 0;  // found by bisection
  for (std::size_t step = kCells / 2; step > 0; step /= 2) {
    const Real candidate = index + static_cast<double>(step);
    index = if_below(temperature - lookup(edge_temperatures_, candidate), 0, index, candidate);
  }
  return (temperature - lookup(temperature_.intercept, index)) / lookup(temperature_.slope, index);
}

Real TabulatedProperties::entropy(const Real& enthalpy) const {
  const Real index = cell_index(enthalpy);
  const Real ratio = temperature(enthalpy) / lookup(edge_temperatures_, index);
  return lookup(edge_entropies_, index) + log(ratio) / lookup(temperature_.slope, index);
}

Real TabulatedProperties::log_viscosity(const Real& temperature) const {
  const double scale = (kKnotsByTemperature - 1) / (hottest_ - coldest_);
  return between_entries(log_viscosities_, max(scale * temperature - scale * coldest_, 0));
}

TemperatureTable::TemperatureTable(const Fluid& fluid, const Values& values)
    : coldest_(fluid.coldest),
      hottest_(fluid.hottest),
      values_(make_table(fluid.temperature.empty()
                             ? values
                             : interpolated(fluid.temperature, values,
                                            geometric_temperatures(fluid, kKnotsByTemperature)))) {}

Real TemperatureTable::at(const Real& temperature) const {
  const auto last = static_cast<double>(values_->size() - 1);
  const Real clamped = min(max(temperature, coldest_), hottest_);
  return between_entries(values_, last * log(clamped / coldest_) / std::log(hottest_ / coldest_));
}

}  // namespace hxopt
