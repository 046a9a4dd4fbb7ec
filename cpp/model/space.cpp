#include "model/space.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>

namespace hxopt {

std::pair<double, double> Range::allowed_neighbours(double value) const {
  if (choices.empty()) {
    return whole ? std::pair(std::floor(value), std::ceil(value)) : std::pair(value, value);
  }
  const auto above = std::lower_bound(choices.begin(), choices.end() - 1, value);
  return {*above <= value || above == choices.begin() ? *above : *(above - 1), *above};
}

double Range::nearest(double value) const {
  const double inside = std::clamp(value, low, high);
  const auto [below, above] = allowed_neighbours(inside);
  return inside - below <= above - inside ? below : above;
}

double Range::count_within(double from, double to) const {
  if (choices.empty()) {
    return whole || from == to ? to - from + 1 : HUGE_VAL;
  }
  return static_cast<double>(std::ranges::upper_bound(choices, to) -
                             std::ranges::lower_bound(choices, from));
}

std::vector<double> every_design(const std::vector<Range>& ranges, const std::vector<double>& low,
                                 const std::vector<double>& high) {
  const std::size_t size = ranges.size();
  std::size_t count = 1;
  for (std::size_t i = 0; i < size; ++i) {
    count *= static_cast<std::size_t>(ranges[i].count_within(low[i], high[i]));
  }
  std::vector<double> designs(count * size);
  std::copy_n(low.begin(), size, designs.begin());
  // Builds the Cartesian product: each further value of a variable gets a copy of the designs that
  // the earlier variables make.
  std::size_t filled = size;
  for (std::size_t i = 0; i < size; ++i) {
    const std::size_t block = filled;
    for (double value = low[i]; value < high[i]; filled += block) {
      value = ranges[i].allowed_neighbours(std::nextafter(value, HUGE_VAL)).second;
      std::copy_n(designs.begin(), block, &designs[filled]);
      for (std::size_t at = filled + i; at < filled + block; at += size) {
        designs[at] = value;
      }
    }
  }
  return designs;
}

Real Range::from_unit_interval(const Real& unit) const {
  if (!choices.empty()) {
    return lookup(choices, unit * static_cast<double>(choices.size()));
  }
  if (whole) {
    return min(floor(low + (unit * (high - low + 1))), high);
  }
  // The width is rounded up, so that 1 maps to `high` exactly.
  return min(low + (unit * ((high - low) * (1 + (2 * DBL_EPSILON)))), high);
}

Program decoding_program(const std::vector<Range>& ranges) {
  Graph graph;
  std::vector<Real> values;
  values.reserve(ranges.size());
  for (const Range& range : ranges) {
    values.push_back(range.from_unit_interval(Real::column(graph, values.size())));
  }
  return {graph, ranges.size(), values};
}

}  // namespace hxopt
