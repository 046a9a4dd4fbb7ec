#include "global/arithmetic/affine.hpp"

#include "model/measure.hpp"
#include "util/dense.hpp"

namespace hxopt::proof {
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

Interval Form::range() const {
  const double reach = radius + slack + (kRounding * radius);
  return std::isfinite(centre + reach) ? around({centre - reach, centre + reach}) : Interval{};
}

void Forms::reset(std::size_t coordinates) {
  coordinates_ = coordinates;
  slopes_.clear();
  bends_.clear();
  samples_.clear();
}

Form Forms::blank(std::size_t size) {
  const Form made{.start = slopes_.size(), .size = size};
  slopes_.resize(made.start + size);
  return made;
}

Form Forms::coordinate(std::size_t index, const Interval& side) {
  Form x = blank(index + 1);
  x.centre = side.middle();
  x.radius = slopes_.back() = side.width() / 2;
  x.slack = kRounding * side.size();
  return x;
}

Form Forms::sum(double a, const Form& x, double b, const Form& y, double c, double floor) {
  if (x.size < y.size) {
    return sum(b, y, a, x, c, floor);
  }
  Form z = blank(x.size);
  double* const to = slopes_.data() + z.start;
  const double *from_x = slopes_.data() + x.start, *from_y = slopes_.data() + y.start;
  for (std::size_t i = 0; i < z.size; ++i) {
    to[i] = (a * from_x[i]) + (i < y.size ? b * from_y[i] : 0);
    z.radius += std::abs(to[i]);
  }
  z.centre = (a * x.centre) + (b * y.centre) + c;
  const auto slack_of = [](const Form& term) {
    return term.slack + (kRounding * (std::abs(term.centre) + term.radius + term.slack));
  };
  z.slack = (std::abs(a) * slack_of(x)) + (std::abs(b) * slack_of(y)) +
            (kRounding * (std::abs(c) + floor));
  return z;
}

Form Forms::line(double slope, const Form& x, const Interval& rest, const Site& site) {
  const Form error = coordinate(unknowns(), rest);
  bends_.push_back({x, site});
  return sum(1, error, slope, x, 0);
}

Form Forms::product(const Form& x, const Form& y, const Site& site) {
  // x y = x0 y + y0 x - x0 y0 + (x - x0)(y - y0)
  const double most = (x.radius + x.slack) * (y.radius + y.slack);
  const Form error = line(0, x.radius > 0 ? x : y, around({-most, most}), site);
  return sum(1, error, 1, sum(y.centre, x, x.centre, y, -x.centre * y.centre), 0);
}

Form Forms::curve(double (*f)(double), Shape shape, const Form& x, const Interval& over,
                  double floor, const Site& site) {
  const double at_low = f(over.low), at_high = f(over.high), width = over.width();
  // f is monotonic, so on a tiny interval its values at the ends give a tight enough bound.
  if (!(width > 1e-12 * over.size())) {
    return line(0, x, around({at_low, at_high}, floor));
  }
  const double slope = (at_high - at_low) / width, sign = shape == Shape::Concave ? 1 : -1;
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
  const Interval rest = around({start, start + (sign * most)}, 8 * size);
  const Form y = line(slope, x, rest, site);
  const double blur = (4 * kTangentStep * kTangentStep * most) + (64 * kRounding * size);
  bends_.back() = {x, site, shape, y, over, rest.width() / 2, blur, f, 0, size};
  return y;
}

Form Forms::sampled_curve(const Samples& samples, double blur, const Form& x, const Interval& over,
                          const Site& site) {
  const double slope = slope_between(samples.front(), samples.back());
  const Interval rest = residuals(samples, slope) + Interval{-blur, blur};
  const Form y = line(slope, x, rest, site);
  bends_.back() = {x,    site,    Shape::Concave, y, over, rest.width() / 2,
                   blur, nullptr, samples_.size()};
  samples_.push_back(samples);
  return y;
}

double Forms::height(const Bend& bend, double x) const {
  if (bend.f != nullptr) {
    return bend.f(x);
  }
  const Samples& samples = samples_[bend.samples];
  const std::size_t i = segment_of(samples, x);
  return samples[i].second + (slope_between(samples[i], samples[i + 1]) * (x - samples[i].first));
}

Form Forms::tangent(const Bend& bend, double at) {
  if (bend.f == nullptr) {
    const Samples& samples = samples_[bend.samples];
    const std::size_t i = segment_of(samples, at);
    const double slope = slope_between(samples[i], samples[i + 1]);
    return sum(1, bend.y, -slope, bend.x, -(residuals(samples, slope).high + bend.blur), 1);
  }
  // g = sign (f - slope x) is convex, and equal at the outer two of three points. Beyond those it
  // is greater still. Between them it lies above the line from either one through the middle point.
  const double sign = bend.shape == Shape::Convex ? 1 : -1, step = kTangentStep * bend.over.width();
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

std::vector<double> Forms::without_errors(std::vector<double> point) const {
  for (std::size_t k = 0; k < bends_.size(); ++k) {
    const Bend& bend = bends_[k];
    double& error = point[coordinates_ + k];
    error = 0;
    if (bend.shape != Shape::Unknown) {
      const double x = std::clamp(value(bend.x, point), bend.over.low, bend.over.high);
      error =
          std::fmin(std::fmax((height(bend, x) - value(bend.y, point)) / bend.half_band, -1), 1);
    }
  }
  return point;
}

double Forms::value(const Form& x, const std::vector<double>& point) const {
  return x.centre + dot(slopes_.data() + x.start, point.data(), x.size);
}

std::vector<double> Forms::blame(const Form& x) const {
  std::vector<double> share(unknowns());
  for (std::size_t i = coordinates_; i < x.size; ++i) {
    share[i] = std::abs(slopes(x)[i]);
  }
  for (std::size_t error = unknowns(); error-- > coordinates_;) {
    const Form& cause = bends_[error - coordinates_].x;
    for (std::size_t i = 0; i < cause.size && cause.radius > 0; ++i) {
      share[i] += share[error] * std::abs(slopes(cause)[i]) / cause.radius;
    }
  }
  share.resize(coordinates_);
  return share;
}

}  // namespace hxopt::proof
