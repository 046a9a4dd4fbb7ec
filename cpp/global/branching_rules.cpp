#include "global/branching_rules.hpp"

namespace hxopt::global {
namespace {

/// A variable's interval is split only if its relative width exceeds this.
constexpr double kMinSplitWidth = 1e-11;
/// The error allowed in converting a coordinate, in units of kRounding times the magnitude of the
/// interval (in logarithms, for a positive variable).
constexpr double kCoordinateRounding = 4;
/// A value within this relative distance of an allowed value counts as that value.
constexpr double kIntegralityTolerance = 1e-9;
/// A fractional variable is branched on only if the product of its relative distances to the
/// allowed values below and above exceeds this.
constexpr double kMinFractionalScore = 1e-14;
/// `variable_with_largest_error` passes over a variable that is this many times narrower than the
/// widest.
constexpr double kMaxAspectRatio = 30;

/// Returns the interval on the scale on which the variable is split: its logarithm, if it is
/// positive.
Interval on_split_scale(const Range& range, const Interval& interval) {
  return in_logs(range) ? logarithm(interval) : interval;
}

}  // namespace

double relative_width(const Range& range, const Interval& interval) {
  return in_logs(range) ? logarithm(interval).width() : interval.width() / range.high;
}

Interval values_at(const Range& range, const Interval& interval, double low, double high) {
  const Interval whole = on_split_scale(range, interval);
  const double centre = whole.middle(), radius = whole.width() / 2;
  const Interval part = round_outward({centre + (radius * low), centre + (radius * high)},
                                      kCoordinateRounding * whole.magnitude());
  return interval.intersect(in_logs(range) ? exponential(part) : part);
}

Interval round_inward(const Range& range, const Interval& interval) {
  if (range.choices.empty()) {
    return range.whole ? Interval{std::ceil(interval.low), std::floor(interval.high)} : interval;
  }
  const auto first = std::lower_bound(range.choices.begin(), range.choices.end(), interval.low);
  const auto last = std::upper_bound(range.choices.begin(), range.choices.end(), interval.high);
  return first < last ? Interval{*first, *(last - 1)} : Interval{1, 0};
}

bool can_split(const Interval& interval) {
  return interval.width() > kMinSplitWidth * interval.magnitude();
}

std::vector<Box> split_variable(const Range& range, const Box& box, std::size_t variable,
                                double value) {
  const Interval whole = box.variables[variable];
  const double at = std::clamp(value, whole.low, std::nextafter(whole.high, whole.low));
  std::vector<Box> parts(2, box);
  parts[0].variables[variable] = round_inward(range, {whole.low, at});
  parts[1].variables[variable] = round_inward(range, {std::nextafter(at, kInfinity), whole.high});
  return parts;
}

std::optional<std::size_t> unfixed_selector(const Tape& tape, const Box& box) {
  for (std::size_t i = 0; i < box.variables.size(); ++i) {
    if (tape.is_selector[i] && tape.ranges[i].discrete() && can_split(box.variables[i])) {
      return i;
    }
  }
  return std::nullopt;
}

std::optional<std::size_t> most_fractional(const Tape& tape, const Box& box,
                                           const std::vector<double>& relaxed_solution) {
  std::optional<std::size_t> chosen;
  double best_score = kMinFractionalScore;
  for (std::size_t i = 0; i < box.variables.size(); ++i) {
    const Range& range = tape.ranges[i];
    const double value =
        std::clamp(relaxed_solution[i], box.variables[i].low, box.variables[i].high);
    const auto [below, above] = range.allowed_neighbours(value);
    const double score =
        relative_width(range, {below, value}) * relative_width(range, {value, above});
    if (std::min(value - below, above - value) > kIntegralityTolerance * value &&
        score > best_score) {
      best_score = score;
      chosen = i;
    }
  }
  return chosen;
}

std::size_t widest_variable(const Tape& tape, const Box& box) {
  const auto width = [&](std::size_t i) {
    return box.variables[i].is_point() ? -1 : relative_width(tape.ranges[i], box.variables[i]);
  };
  std::size_t widest = 0;
  for (std::size_t i = 1; tape.scoring_program && i < tape.scoring_program->input_count(); ++i) {
    widest = width(i) > width(widest) ? i : widest;
  }
  return widest;
}

std::optional<std::size_t> variable_with_largest_error(const Tape& tape, const Box& box,
                                                       const std::vector<double>& error_shares) {
  std::vector<double> widths(box.variables.size());
  for (std::size_t i = 0; i < widths.size(); ++i) {
    widths[i] = can_split(box.variables[i]) ? relative_width(tape.ranges[i], box.variables[i]) : 0;
  }
  const auto widest = std::max_element(widths.begin(), widths.end());
  if (widest == widths.end() || !(*widest > kMinSplitWidth)) {
    return std::nullopt;
  }
  auto chosen = static_cast<std::size_t>(widest - widths.begin());
  for (std::size_t i = 0; i < widths.size(); ++i) {
    if (widths[i] > *widest / kMaxAspectRatio && error_shares[i] > error_shares[chosen]) {
      chosen = i;
    }
  }
  return chosen;
}

}  // namespace hxopt::global
