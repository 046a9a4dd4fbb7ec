// Enclosures of the functions that are bounded as a whole, and not operation by operation. See
// `BoundingHint` in ir/bounding_hints.hpp.
#include <array>

#include "global/arithmetic/enclosure.hpp"
#include "model/measure.hpp"

namespace hxopt::global {
namespace {

/// Samples of the logarithm of a `GridFunction`, on a grid that is evenly spaced in the logarithms
/// of its three arguments.
struct Grid {
  static constexpr std::size_t kPointsPerAxis = 5,
                               kPointCount = kPointsPerAxis * kPointsPerAxis * kPointsPerAxis;
  static constexpr std::array<std::size_t, 3> kStrides = {1, kPointsPerAxis,
                                                          kPointsPerAxis * kPointsPerAxis};

  /// `domain` holds the range of each argument's logarithm.
  Grid(const Program& sampler, const std::array<Interval, 3>& domain) {
    std::array<std::array<double, kPointCount>, 3> at{};
    std::array<Column<const double>, 3> inputs{};
    for (std::size_t i = 0; i < 3; ++i) {
      std::array<double, kPointsPerAxis> arguments{};
      for (std::size_t k = 0; k < kPointsPerAxis; ++k) {
        logs[i][k] =
            domain[i].low + (domain[i].width() * static_cast<double>(k) / (kPointsPerAxis - 1));
        arguments[k] = std::exp(logs[i][k]);
      }
      for (std::size_t point = 0; point < kPointCount; ++point) {
        at[i][point] = arguments[axis_index(point, i)];
      }
      inputs[i] = {at[i].data(), 1};
    }
    const Column<double> output{values.data(), 1};
    sampler.run(inputs.data(), &output, kPointCount, /*threads=*/1);
  }

  /// Returns the index along axis i of a grid point.
  static std::size_t axis_index(std::size_t point, std::size_t i) {
    return point / kStrides[i] % kPointsPerAxis;
  }

  /// Returns the slope of the chord that runs along axis i through the grid's centre.
  [[nodiscard]] double slope(std::size_t i) const {
    const std::size_t middle = kPointCount / 2, half = kStrides[i] * (kPointsPerAxis / 2);
    const double width = logs[i].back() - logs[i].front();
    return width > 1e-7 ? (values[middle + half] - values[middle - half]) / width : 0;
  }

  /// Returns the range of the samples minus a plane with these slopes. Multilinear interpolation
  /// between the samples stays within that range.
  [[nodiscard]] Interval residuals(const std::array<double, 3>& slopes) const {
    Interval all{kInfinity, -kInfinity};
    for (std::size_t point = 0; point < kPointCount; ++point) {
      double residual = values[point];
      for (std::size_t i = 0; i < 3; ++i) {
        residual -= slopes[i] * logs[i][axis_index(point, i)];
      }
      all = std::isfinite(residual) ? all.hull({residual, residual}) : Interval{};
    }
    return all;
  }

  std::array<std::array<double, kPointsPerAxis>, 3> logs{};  ///< the grid's levels on each axis
  std::array<double, kPointCount> values{};                  ///< log f at each grid point
};

}  // namespace

Enclosure Arithmetic::enclose_curve(const Curve& curve, const Program& sampler, Enclosure& x) {
  if (x.sign() <= 0) {
    return {};
  }
  // Between two samples, the log-log curve deviates from their chord by at most max_curvature
  // step^2 / 8.
  constexpr std::size_t kSteps = Samples().size() - 1;
  const Interval domain = logarithm(x.range);
  const double step = domain.width() / kSteps;
  std::array<double, kSteps + 1> at{}, values{};
  for (std::size_t i = 0; i <= kSteps; ++i) {
    at[i] = std::exp(domain.low + (step * static_cast<double>(i)));
  }
  const Column<const double> input{at.data(), 1};
  const Column<double> output{values.data(), 1};
  sampler.run(&input, &output, at.size(), /*threads=*/1);

  Samples samples;
  for (std::size_t i = 0; i <= kSteps; ++i) {
    samples[i] = {std::log(at[i]), std::log(values[i])};
  }
  const double error = 2 * curve.error, deviation = (curve.max_curvature * step * step / 8) + error;
  return from_log(1,
                  forms.linearise_samples(samples, deviation, log_of(x), domain, {x.source_entry}),
                  round_outward({values.front(), values.back()}) * Interval{1 - error, 1 + error});
}

Enclosure Arithmetic::enclose_curve(const GridFunction& curve, const Program& sampler,
                                    const std::array<Enclosure*, 3>& x) {
  // The bounds that hold for any arguments, even where the curvature is unknown.
  const Interval fallback{curve.lower_bound, 1e150};
  std::array<Interval, 3> domain;
  double squares = 0;  // the sum of the domains' squared widths
  for (std::size_t i = 0; i < 3; ++i) {
    if (x[i]->sign() <= 0) {
      return {.range = fallback};
    }
    if (x[i]->range.low < curve.low[i] || x[i]->range.high > curve.high[i]) {
      return from_log(
          1, forms.line_with_error(0, log_of(*x[i]), logarithm(fallback), {x[i]->source_entry}),
          fallback);
    }
    domain[i] = logarithm(x[i]->range);
    squares += domain[i].width() * domain[i].width();
  }
  const Grid grid(sampler, domain);
  const std::array slopes = {grid.slope(0), grid.slope(1), grid.slope(2)};
  // Along each axis, log f deviates from the chord between two samples by at most max_curvature
  // step^2 / 8.
  const double cells = (Grid::kPointsPerAxis - 1) * (Grid::kPointsPerAxis - 1);
  const double tolerance =
      (curve.max_curvature(curve.parameter.value_or(0)) * squares / cells / 8) + (2 * curve.error);
  const Interval residual = grid.residuals(slopes) + Interval{-tolerance, tolerance};
  if (residual.is_entire()) {
    return {.range = fallback};
  }
  // Each argument takes a share of the error, so that the branching rule can see which to split.
  AffineForm log;
  for (std::size_t i = 0; i < 3; ++i) {
    const double share = squares > 0 ? domain[i].width() * domain[i].width() / squares : 1.0 / 3;
    const AffineForm term =
        forms.line_with_error(slopes[i], log_of(*x[i]), share * residual, {x[i]->source_entry});
    log = forms.sum(1, log, 1, term, 0, 1);
  }
  return from_log(
      1, log,
      fallback.intersect(exponential(grid.residuals({}) + Interval{-tolerance, tolerance})));
}

Enclosure Arithmetic::interpolate(const std::vector<Spline>& splines, const Interval& which,
                                  Enclosure& x) {
  if (!x.finite() || which.is_entire()) {
    return {};
  }
  const Interval domain = x.range;
  const auto residuals = [&](const Spline& spline, double slope) {
    const auto [lowest, highest] = spline.residuals(slope, domain.low, domain.high);
    return Interval{lowest, highest};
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
  if (!which.is_point() || !(domain.width() > 1e-9)) {
    return {.range = range};
  }
  const double slope = (first.at(domain.high) - first.at(domain.low)) / domain.width();
  return from_value_form(
      forms.line_with_error(slope, value_form_of(x), residuals(first, slope), {x.source_entry}),
      range);
}

}  // namespace hxopt::global
