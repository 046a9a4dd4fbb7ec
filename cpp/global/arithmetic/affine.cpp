#include "global/arithmetic/affine.hpp"

#include "model/measure.hpp"
#include "util/dense.hpp"

namespace hxopt::global {
namespace {

/// A tangent's slope comes from points this share of the range to either side.
constexpr double kTangentStep = 1.0 / 256;

/// The range of y - slope x over the samples.
Interval residuals(const Samples& samples, double slope) {
  Interval all{kInfinity, -kInfinity};
  for (const auto& [x, y] : samples) {
    all = all.hull(around({y - (slope * x)}, std::abs(y) + std::abs(slope * x) + 1));
  }
  return all;
}

/// The sample at which the line through x starts.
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
  const double reach = radius + slack + (kRounding * radius);
  return std::isfinite(centre + reach) ? around({centre - reach, centre + reach}) : Interval{};
}

void AffineForms::reset(std::size_t coordinates) {
  coordinates_ = coordinates;
  slopes_.clear();
  linearisations_.clear();
  samples_.clear();
}

AffineForm AffineForms::blank(std::size_t size) {
  const AffineForm made{.start = slopes_.size(), .size = size};
  slopes_.resize(made.start + size);
  return made;
}

AffineForm AffineForms::coordinate(std::size_t index, const Interval& side) {
  AffineForm x = blank(index + 1);
  x.centre = side.middle();
  x.radius = slopes_.back() = side.width() / 2;
  x.slack = kRounding * side.size();
  return x;
}

AffineForm AffineForms::sum(double a, const AffineForm& x, double b, const AffineForm& y, double c,
                            double floor) {
  if (x.size < y.size) {
    return sum(b, y, a, x, c, floor);
  }
  AffineForm z = blank(x.size);
  double* const to = slopes_.data() + z.start;
  const double *from_x = slopes_.data() + x.start, *from_y = slopes_.data() + y.start;
  for (std::size_t i = 0; i < z.size; ++i) {
    to[i] = (a * from_x[i]) + (i < y.size ? b * from_y[i] : 0);
    z.radius += std::abs(to[i]);
  }
  z.centre = (a * x.centre) + (b * y.centre) + c;
  const auto slack_of = [](const AffineForm& term) {
    return term.slack + (kRounding * (std::abs(term.centre) + term.radius + term.slack));
  };
  z.slack = (std::abs(a) * slack_of(x)) + (std::abs(b) * slack_of(y)) +
            (kRounding * (std::abs(c) + floor));
  return z;
}

AffineForm AffineForms::line(double slope, const AffineForm& x, const Interval& rest,
                             const QuantityId& site) {
  const AffineForm error = coordinate(unknowns(), rest);
  linearisations_.push_back({x, site});
  return sum(1, error, slope, x, 0);
}

AffineForm AffineForms::product(const AffineForm& x, const AffineForm& y, const QuantityId& site) {
  // x y = x0 y + y0 x - x0 y0 + (x - x0)(y - y0)
  const double most = (x.radius + x.slack) * (y.radius + y.slack);
  const AffineForm error = line(0, x.radius > 0 ? x : y, around({-most, most}), site);
  return sum(1, error, 1, sum(y.centre, x, x.centre, y, -x.centre * y.centre), 0);
}

Chord chord_of(double (*f)(double), Curvature curvature, const Interval& over, double floor) {
  const double at_low = f(over.low), at_high = f(over.high), width = over.width();
  // f is monotonic, so on a tiny interval its values at the ends give a tight enough bound.
  if (!(width > 1e-12 * over.size())) {
    return {.residual = around({at_low, at_high}, floor), .degenerate = true};
  }
  const double slope = (at_high - at_low) / width, sign = curvature == Curvature::Concave ? 1 : -1;
  const auto gap = [&](double at) { return sign * (f(at) - at_low - (slope * (at - over.low))); };
  // The gap is concave, and 0 at both ends. Outside two points near the middle it lies below the
  // line through them, and between them below the line from either end through the nearer one.
  const double left = over.low + (width * 31 / 64), right = over.low + (width * 33 / 64);
  const double at_left = gap(left), at_right = gap(right);
  const double most = std::max(std::max(at_left, at_right) + (std::abs(at_right - at_left) * 16),
                               std::min(at_left, at_right) * 1.07);
  const double size =
      std::abs(at_low) + std::abs(at_high) + (std::abs(slope) * over.size()) + floor;
  const double start = at_low - (slope * over.low);
  return {slope, around({start, start + (sign * most)}, 8 * size), most, size};
}

AffineForm AffineForms::curve(double (*f)(double), Curvature curvature, const AffineForm& x,
                              const Interval& over, double floor, const QuantityId& site) {
  const auto [slope, residual, gap, size, degenerate] = chord_of(f, curvature, over, floor);
  if (degenerate) {
    return line(0, x, residual);
  }
  const AffineForm y = line(slope, x, residual, site);
  const double tolerance = (4 * kTangentStep * kTangentStep * gap) + (64 * kRounding * size);
  linearisations_.back() = {x,         site, curvature, y,   over, residual.width() / 2,
                            tolerance, f,    0,         size};
  return y;
}

AffineForm AffineForms::sampled_curve(const Samples& samples, double tolerance, const AffineForm& x,
                                      const Interval& over, const QuantityId& site) {
  const double slope = slope_between(samples.front(), samples.back());
  const Interval rest = residuals(samples, slope) + Interval{-tolerance, tolerance};
  const AffineForm y = line(slope, x, rest, site);
  linearisations_.back() = {x,         site,    Curvature::Concave, y, over, rest.width() / 2,
                            tolerance, nullptr, samples_.size()};
  samples_.push_back(samples);
  return y;
}

double AffineForms::height(const Linearisation& bend, double x) const {
  if (bend.f != nullptr) {
    return bend.f(x);
  }
  const Samples& samples = samples_[bend.samples];
  const std::size_t i = segment_of(samples, x);
  return samples[i].second + (slope_between(samples[i], samples[i + 1]) * (x - samples[i].first));
}

AffineForm AffineForms::tangent(const Linearisation& bend, double at) {
  if (bend.f == nullptr) {
    const Samples& samples = samples_[bend.samples];
    const std::size_t i = segment_of(samples, at);
    const double slope = slope_between(samples[i], samples[i + 1]);
    return sum(1, bend.y, -slope, bend.x, -(residuals(samples, slope).high + bend.tolerance), 1);
  }
  // g = sign (f - slope x) is convex, and equal at the outer two of three points. Beyond those it
  // is greater still. Between them it lies above the line from either one through the middle point.
  const double sign = bend.shape == Curvature::Convex ? 1 : -1,
               step = kTangentStep * bend.over.width();
  const double middle = std::clamp(at, bend.over.low + step, bend.over.high - step);
  const double left = std::max(middle - step, bend.over.low);
  const double right = std::min(middle + step, bend.over.high);
  const double at_left = bend.f(left), slope = (bend.f(right) - at_left) / (right - left);
  const double outer = sign * (at_left - (slope * left));
  const double inner = sign * (bend.f(middle) - (slope * middle));
  const double least = std::min(inner, outer) - (1.2 * std::abs(outer - inner));
  const double size = bend.size + (std::abs(slope) * bend.over.size());
  return sum(-sign, bend.y, sign * slope, bend.x, least, 32 * size);
}

std::vector<double> AffineForms::without_errors(std::vector<double> point) const {
  for (std::size_t k = 0; k < linearisations_.size(); ++k) {
    const Linearisation& bend = linearisations_[k];
    double& error = point[coordinates_ + k];
    error = 0;
    if (bend.shape != Curvature::Unknown) {
      const double x = std::clamp(value(bend.x, point), bend.over.low, bend.over.high);
      error =
          std::fmin(std::fmax((height(bend, x) - value(bend.y, point)) / bend.half_band, -1), 1);
    }
  }
  return point;
}

double AffineForms::value(const AffineForm& x, const std::vector<double>& point) const {
  return x.centre + dot(slopes_.data() + x.start, point.data(), x.size);
}

std::vector<double> AffineForms::error_shares(const AffineForm& x) const {
  std::vector<double> share(unknowns());
  for (std::size_t i = coordinates_; i < x.size; ++i) {
    share[i] = std::abs(slopes(x)[i]);
  }
  for (std::size_t error = unknowns(); error-- > coordinates_;) {
    const AffineForm& cause = linearisations_[error - coordinates_].x;
    for (std::size_t i = 0; i < cause.size && cause.radius > 0; ++i) {
      share[i] += share[error] * std::abs(slopes(cause)[i]) / cause.radius;
    }
  }
  share.resize(coordinates_);
  return share;
}

}  // namespace hxopt::global
