#include "global/arithmetic/affine.hpp"

#include "model/measure.hpp"
#include "util/dense.hpp"

namespace hxopt::global {
namespace {

/// A tangent's slope is a central difference, whose step is this fraction of the domain's width.
constexpr double kTangentStep = 1.0 / 256;

/// Returns the range of y - slope x over the samples.
Interval residuals(const Samples& samples, double slope) {
  Interval all{kInfinity, -kInfinity};
  for (const auto& [x, y] : samples) {
    all = all.hull(round_outward({y - (slope * x)}, std::abs(y) + std::abs(slope * x) + 1));
  }
  return all;
}

/// Returns the i for which x lies between samples i and i + 1. Beyond either end, it returns the
/// nearest segment.
std::size_t segment_of(const Samples& samples, double x) {
  std::size_t i = 0;
  while (i + 2 < samples.size() && samples[i + 1].first < x) {
    ++i;
  }
  return i;
}

double slope_between(const std::pair<double, double>& a, const std::pair<double, double>& b) {
  return b.first > a.first ? (b.second - a.second) / (b.first - a.first) : 0;
}

}  // namespace

Interval AffineForm::range() const {
  const double reach = radius + rounding_error + (kRounding * radius);
  return std::isfinite(centre + reach) ? round_outward({centre - reach, centre + reach})
                                       : Interval{};
}

void AffineForms::reset(std::size_t coordinates) {
  coordinates_ = coordinates;
  slopes_.clear();
  linearisations_.clear();
  samples_.clear();
}

AffineForm AffineForms::allocate(std::size_t size) {
  const AffineForm form{.start = slopes_.size(), .size = size};
  slopes_.resize(form.start + size);
  return form;
}

AffineForm AffineForms::coordinate(std::size_t index, const Interval& interval) {
  AffineForm x = allocate(index + 1);
  x.centre = interval.middle();
  x.radius = slopes_.back() = interval.width() / 2;
  x.rounding_error = kRounding * interval.magnitude();
  return x;
}

AffineForm AffineForms::sum(double a, const AffineForm& x, double b, const AffineForm& y, double c,
                            double error_floor) {
  if (x.size < y.size) {
    return sum(b, y, a, x, c, error_floor);
  }
  AffineForm z = allocate(x.size);
  double* const to = slopes_.data() + z.start;
  const double *from_x = slopes_.data() + x.start, *from_y = slopes_.data() + y.start;
  for (std::size_t i = 0; i < z.size; ++i) {
    to[i] = (a * from_x[i]) + (i < y.size ? b * from_y[i] : 0);
    z.radius += std::abs(to[i]);
  }
  z.centre = (a * x.centre) + (b * y.centre) + c;
  const auto error_of = [](const AffineForm& term) {
    return term.rounding_error +
           (kRounding * (std::abs(term.centre) + term.radius + term.rounding_error));
  };
  z.rounding_error = (std::abs(a) * error_of(x)) + (std::abs(b) * error_of(y)) +
                     (kRounding * (std::abs(c) + error_floor));
  return z;
}

AffineForm AffineForms::line_with_error(double slope, const AffineForm& x, const Interval& residual,
                                        const QuantityId& cause) {
  const AffineForm error = coordinate(symbol_count(), residual);
  linearisations_.push_back({x, cause});
  return sum(1, error, slope, x, 0);
}

AffineForm AffineForms::product(const AffineForm& x, const AffineForm& y, const QuantityId& cause) {
  // x y = x0 y + y0 x - x0 y0 + (x - x0)(y - y0), where x0 and y0 are the centres.
  const double bound = (x.radius + x.rounding_error) * (y.radius + y.rounding_error);
  const AffineForm error =
      line_with_error(0, x.radius > 0 ? x : y, round_outward({-bound, bound}), cause);
  return sum(1, error, 1, sum(y.centre, x, x.centre, y, -x.centre * y.centre), 0);
}

Chord chord_of(double (*f)(double), Curvature curvature, const Interval& domain,
               double error_floor) {
  const double at_low = f(domain.low), at_high = f(domain.high), width = domain.width();
  // f is monotonic, so on a tiny interval its values at the ends give a tight enough bound.
  if (!(width > 1e-12 * domain.magnitude())) {
    return {.residual = round_outward({at_low, at_high}, error_floor), .degenerate = true};
  }
  const double slope = (at_high - at_low) / width, sign = curvature == Curvature::Concave ? 1 : -1;
  const auto gap = [&](double at) { return sign * (f(at) - at_low - (slope * (at - domain.low))); };
  // The gap is concave and is 0 at both ends, so its values at two points near the middle bound it.
  // Outside those points it lies below the line through both, which is extended by less than 16
  // times their distance. Between them it lies below the line from either end through the nearer
  // point, which rises by a further factor of at most 33 / 31 < 1.07.
  const double left = domain.low + (width * 31 / 64), right = domain.low + (width * 33 / 64);
  const double at_left = gap(left), at_right = gap(right);
  const double bound = std::max(std::max(at_left, at_right) + (std::abs(at_right - at_left) * 16),
                                std::min(at_left, at_right) * 1.07);
  const double rounding_scale =
      std::abs(at_low) + std::abs(at_high) + (std::abs(slope) * domain.magnitude()) + error_floor;
  const double start = at_low - (slope * domain.low);
  return {slope, round_outward({start, start + (sign * bound)}, 8 * rounding_scale), bound,
          rounding_scale};
}

AffineForm AffineForms::linearise(double (*f)(double), Curvature curvature, const AffineForm& x,
                                  const Interval& domain, double error_floor,
                                  const QuantityId& cause) {
  const auto [slope, residual, gap, rounding_scale, degenerate] =
      chord_of(f, curvature, domain, error_floor);
  if (degenerate) {
    return line_with_error(0, x, residual);
  }
  const AffineForm y = line_with_error(slope, x, residual, cause);
  const double tolerance =
      (4 * kTangentStep * kTangentStep * gap) + (64 * kRounding * rounding_scale);
  linearisations_.back() = {x, cause, curvature,     y, domain, residual.width() / 2, tolerance,
                            f, 0,     rounding_scale};
  return y;
}

AffineForm AffineForms::linearise_samples(const Samples& samples, double tolerance,
                                          const AffineForm& x, const Interval& domain,
                                          const QuantityId& cause) {
  const double slope = slope_between(samples.front(), samples.back());
  const Interval residual = residuals(samples, slope) + Interval{-tolerance, tolerance};
  const AffineForm y = line_with_error(slope, x, residual, cause);
  linearisations_.back() = {.x = x,
                            .cause = cause,
                            .curvature = Curvature::Concave,
                            .y = y,
                            .domain = domain,
                            .error_radius = residual.width() / 2,
                            .tolerance = tolerance,
                            .f = nullptr,
                            .samples_index = samples_.size()};
  samples_.push_back(samples);
  return y;
}

double AffineForms::curve_value(const Linearisation& linearisation, double x) const {
  if (linearisation.f != nullptr) {
    return linearisation.f(x);
  }
  const Samples& samples = samples_[linearisation.samples_index];
  const std::size_t i = segment_of(samples, x);
  return samples[i].second + (slope_between(samples[i], samples[i + 1]) * (x - samples[i].first));
}

AffineForm AffineForms::tangent(const Linearisation& linearisation, double at) {
  if (linearisation.f == nullptr) {
    const Samples& samples = samples_[linearisation.samples_index];
    const std::size_t i = segment_of(samples, at);
    const double slope = slope_between(samples[i], samples[i + 1]);
    return sum(1, linearisation.y, -slope, linearisation.x,
               -(residuals(samples, slope).high + linearisation.tolerance), 1);
  }
  // g(x) = sign (f(x) - slope x) is convex, and has equal values at `left` and `right`. Outside
  // those points it is greater. Between them it lies above the line from either one through
  // `middle`, which gives `lower_bound`. The factor 1.2 allows for uneven spacing of the points.
  const double sign = linearisation.curvature == Curvature::Convex ? 1 : -1,
               step = kTangentStep * linearisation.domain.width();
  const double middle =
      std::clamp(at, linearisation.domain.low + step, linearisation.domain.high - step);
  const double left = std::max(middle - step, linearisation.domain.low);
  const double right = std::min(middle + step, linearisation.domain.high);
  const double at_left = linearisation.f(left),
               slope = (linearisation.f(right) - at_left) / (right - left);
  const double outer = sign * (at_left - (slope * left));
  const double inner = sign * (linearisation.f(middle) - (slope * middle));
  const double lower_bound = std::min(inner, outer) - (1.2 * std::abs(outer - inner));
  const double rounding_scale =
      linearisation.rounding_scale + (std::abs(slope) * linearisation.domain.magnitude());
  return sum(-sign, linearisation.y, sign * slope, linearisation.x, lower_bound,
             32 * rounding_scale);
}

std::vector<double> AffineForms::project_onto_curves(std::vector<double> point) const {
  for (std::size_t k = 0; k < linearisations_.size(); ++k) {
    const Linearisation& linearisation = linearisations_[k];
    double& error = point[coordinates_ + k];
    error = 0;
    if (linearisation.curvature != Curvature::Unknown) {
      const double x = std::clamp(value(linearisation.x, point), linearisation.domain.low,
                                  linearisation.domain.high);
      error = std::fmin(std::fmax((curve_value(linearisation, x) - value(linearisation.y, point)) /
                                      linearisation.error_radius,
                                  -1),
                        1);
    }
  }
  return point;
}

double AffineForms::value(const AffineForm& x, const std::vector<double>& point) const {
  return x.centre + dot(slopes_.data() + x.start, point.data(), x.size);
}

std::vector<double> AffineForms::error_shares(const AffineForm& x) const {
  std::vector<double> share(symbol_count());
  for (std::size_t i = coordinates_; i < x.size; ++i) {
    share[i] = std::abs(slopes(x)[i]);
  }
  // From the last linearisation to the first, pass each one's share on to the symbols of its
  // argument, in proportion to their slopes.
  for (std::size_t error = symbol_count(); error-- > coordinates_;) {
    const AffineForm& argument = linearisations_[error - coordinates_].x;
    for (std::size_t i = 0; i < argument.size && argument.radius > 0; ++i) {
      share[i] += share[error] * std::abs(slopes(argument)[i]) / argument.radius;
    }
  }
  share.resize(coordinates_);
  return share;
}

}  // namespace hxopt::global
