// Enclosures of the functions that are bounded as a whole. See `BoundingHint` in ir/graph.hpp.
#include <array>

#include "global/arithmetic/enclosure.hpp"
#include "model/measure.hpp"

namespace hxopt::global {
namespace {

/// The logarithm of a `Curve3`, on an even grid in the logarithms of its arguments.
struct Grid {
  static constexpr std::size_t kSide = 5, kSize = kSide * kSide * kSide;
  static constexpr std::array<std::size_t, 3> kStrides = {1, kSide, kSide * kSide};

  Grid(const Program& sampler, const std::array<Interval, 3>& over) {
    std::array<std::array<double, kSize>, 3> at{};
    std::array<Column<const double>, 3> inputs{};
    for (std::size_t i = 0; i < 3; ++i) {
      std::array<double, kSide> levels{};
      for (std::size_t k = 0; k < kSide; ++k) {
        logs[i][k] = over[i].low + (over[i].width() * static_cast<double>(k) / (kSide - 1));
        levels[k] = std::exp(logs[i][k]);
      }
      for (std::size_t point = 0; point < kSize; ++point) {
        at[i][point] = levels[level(point, i)];
      }
      inputs[i] = {at[i].data(), 1};
    }
    const Column<double> output{values.data(), 1};
    sampler.run(inputs.data(), &output, kSize, 1);
  }

  static std::size_t level(std::size_t point, std::size_t i) { return point / kStrides[i] % kSide; }

  /// Of the chord through the middle, along argument i.
  [[nodiscard]] double slope(std::size_t i) const {
    const std::size_t middle = kSize / 2, half = kStrides[i] * (kSide / 2);
    const double width = logs[i].back() - logs[i].front();
    return width > 1e-7 ? (values[middle + half] - values[middle - half]) / width : 0;
  }

  /// The range of the values less a plane. Interpolating linearly between them adds nothing to it.
  [[nodiscard]] Interval residuals(const std::array<double, 3>& slopes) const {
    Interval all{kInfinity, -kInfinity};
    for (std::size_t point = 0; point < kSize; ++point) {
      double rest = values[point];
      for (std::size_t i = 0; i < 3; ++i) {
        rest -= slopes[i] * logs[i][level(point, i)];
      }
      all = std::isfinite(rest) ? all.hull({rest, rest}) : Interval{};
    }
    return all;
  }

  std::array<std::array<double, kSide>, 3> logs{};
  std::array<double, kSize> values{};
};

}  // namespace

Enclosure Arithmetic::follow(const Curve& curve, const Program& sampler, Enclosure& x) {
  if (x.sign() <= 0) {
    return {};
  }
  // Between two samples, the log-log curve deviates from their chord by at most max_curvature
  // step^2 / 8.
  constexpr std::size_t kSteps = Samples().size() - 1;
  const Interval over = logarithm(x.range);
  const double step = over.width() / kSteps;
  std::array<double, kSteps + 1> at{}, values{};
  for (std::size_t i = 0; i <= kSteps; ++i) {
    at[i] = std::exp(over.low + (step * static_cast<double>(i)));
  }
  const Column<const double> input{at.data(), 1};
  const Column<double> output{values.data(), 1};
  sampler.run(&input, &output, at.size(), 1);

  Samples samples;
  for (std::size_t i = 0; i <= kSteps; ++i) {
    samples[i] = {std::log(at[i]), std::log(values[i])};
  }
  const double error = 2 * curve.error, bow = (curve.max_curvature * step * step / 8) + error;
  return from_log(1, forms.sampled_curve(samples, bow, log_of(x), over, {x.source}),
                  around({values.front(), values.back()}) * Interval{1 - error, 1 + error});
}

Enclosure Arithmetic::follow(const Curve3& curve, const Program& sampler,
                             const std::array<Enclosure*, 3>& x) {
  const Interval any{curve.least, 1e150};
  std::array<Interval, 3> over;
  double squares = 0;
  for (std::size_t i = 0; i < 3; ++i) {
    if (x[i]->sign() <= 0) {
      return {.range = any};
    }
    if (x[i]->range.low < curve.low[i] || x[i]->range.high > curve.high[i]) {
      return from_log(1, forms.line(0, log_of(*x[i]), logarithm(any), {x[i]->source}), any);
    }
    over[i] = logarithm(x[i]->range);
    squares += over[i].width() * over[i].width();
  }
  const Grid grid(sampler, over);
  const std::array slopes = {grid.slope(0), grid.slope(1), grid.slope(2)};
  // Along each argument, log f strays from the line between two samples by max_curvature step^2 / 8
  // at most.
  const double cells = (Grid::kSide - 1) * (Grid::kSide - 1);
  const double tolerance =
      (curve.max_curvature(curve.parameter.value_or(0)) * squares / cells / 8) + (2 * curve.error);
  const Interval rest = grid.residuals(slopes) + Interval{-tolerance, tolerance};
  if (rest.unknown()) {
    return {.range = any};
  }
  // Each argument takes a share of the error, so that the branching rule can see which to split.
  AffineForm log;
  for (std::size_t i = 0; i < 3; ++i) {
    const double share = squares > 0 ? over[i].width() * over[i].width() / squares : 1.0 / 3;
    const AffineForm term = forms.line(slopes[i], log_of(*x[i]), share * rest, {x[i]->source});
    log = forms.sum(1, log, 1, term, 0, 1);
  }
  return from_log(1, log,
                  any.meet(exponential(grid.residuals({}) + Interval{-tolerance, tolerance})));
}

Enclosure Arithmetic::interpolate(const std::vector<Spline>& splines, const Interval& which,
                                  Enclosure& x) {
  if (!x.finite() || which.unknown()) {
    return {};
  }
  const Interval over = x.range;
  const auto residuals = [&](const Spline& spline, double slope) {
    const auto [least, most] = spline.residuals(slope, over.low, over.high);
    return Interval{least, most};
  };
  const auto index = [&](double number) {
    return static_cast<std::size_t>(
        std::clamp(number, 0.0, static_cast<double>(splines.size() - 1)));
  };
  const Spline& first = splines[index(which.low)];
  Interval range = residuals(first, 0);
  for (std::size_t i = index(which.low) + 1; i <= index(which.high); ++i) {
    range = range.hull(residuals(splines[i], 0));
  }
  if (!which.point() || !(over.width() > 1e-9)) {
    return {.range = range};
  }
  const double slope = (first.at(over.high) - first.at(over.low)) / over.width();
  return from_plain(forms.line(slope, plain_of(x), residuals(first, slope), {x.source}), range);
}

}  // namespace hxopt::global
