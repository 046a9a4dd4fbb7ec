#include "global/sides.hpp"

namespace hxopt::global {
namespace {

Interval coordinates(const Range& range, const Interval& side) {
  return in_logs(range) ? logarithm(side) : side;
}

}  // namespace

double width(const Range& range, const Interval& side) {
  return in_logs(range) ? logarithm(side).width() : side.width() / range.high;
}

Interval values_at(const Range& range, const Interval& side, double low, double high) {
  const Interval whole = coordinates(range, side);
  const double centre = whole.middle(), radius = whole.width() / 2;
  const Interval part =
      around({centre + (radius * low), centre + (radius * high)}, 4 * whole.size());
  return side.meet(in_logs(range) ? exponential(part) : part);
}

Interval snapped(const Range& range, const Interval& side) {
  if (range.choices.empty()) {
    return range.whole ? Interval{std::ceil(side.low), std::floor(side.high)} : side;
  }
  const auto first = std::lower_bound(range.choices.begin(), range.choices.end(), side.low);
  const auto last = std::upper_bound(range.choices.begin(), range.choices.end(), side.high);
  return first < last ? Interval{*first, *(last - 1)} : Interval{1, 0};
}

bool can_split(const Interval& side) { return side.width() > 1e-11 * side.size(); }

std::vector<Box> halves(const Range& range, const Box& box, std::size_t side, double value) {
  const Interval whole = box.sides[side];
  const double at = std::clamp(value, whole.low, std::nextafter(whole.high, whole.low));
  std::vector<Box> parts(2, box);
  parts[0].sides[side] = snapped(range, {whole.low, at});
  parts[1].sides[side] = snapped(range, {std::nextafter(at, kInfinity), whole.high});
  return parts;
}

std::optional<std::size_t> open_switch(const Tape& tape, const Box& box) {
  for (std::size_t i = 0; i < box.sides.size(); ++i) {
    if (tape.switches[i] && tape.ranges[i].discrete() && can_split(box.sides[i])) {
      return i;
    }
  }
  return std::nullopt;
}

std::optional<std::size_t> most_fractional(const Tape& tape, const Box& box,
                                           const std::vector<double>& relaxed_solution) {
  std::optional<std::size_t> chosen;
  double most = 1e-14;
  for (std::size_t i = 0; i < box.sides.size(); ++i) {
    const Range& range = tape.ranges[i];
    const double value = std::clamp(relaxed_solution[i], box.sides[i].low, box.sides[i].high);
    const auto [below, above] = range.around(value);
    const double score = width(range, {below, value}) * width(range, {value, above});
    if (std::min(value - below, above - value) > 1e-9 * value && score > most) {
      most = score;
      chosen = i;
    }
  }
  return chosen;
}

std::size_t widest_variable(const Tape& tape, const Box& box) {
  const auto size = [&](std::size_t i) {
    return box.sides[i].point() ? -1 : width(tape.ranges[i], box.sides[i]);
  };
  std::size_t widest = 0;
  for (std::size_t i = 1; tape.scoring && i < tape.scoring->input_count(); ++i) {
    widest = size(i) > size(widest) ? i : widest;
  }
  return widest;
}

std::optional<std::size_t> largest_error(const Tape& tape, const Box& box,
                                         const std::vector<double>& error_shares) {
  constexpr double kMostAspect = 30;
  std::vector<double> widths(box.sides.size());
  for (std::size_t i = 0; i < widths.size(); ++i) {
    widths[i] = can_split(box.sides[i]) ? width(tape.ranges[i], box.sides[i]) : 0;
  }
  const auto widest = std::max_element(widths.begin(), widths.end());
  if (widest == widths.end() || !(*widest > 1e-11)) {
    return std::nullopt;
  }
  auto chosen = static_cast<std::size_t>(widest - widths.begin());
  for (std::size_t i = 0; i < widths.size(); ++i) {
    if (widths[i] > *widest / kMostAspect && error_shares[i] > error_shares[chosen]) {
      chosen = i;
    }
  }
  return chosen;
}

}  // namespace hxopt::global
