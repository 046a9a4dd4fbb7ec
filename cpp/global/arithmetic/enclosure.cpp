#include "global/arithmetic/enclosure.hpp"

#include "model/measure.hpp"

namespace hxopt::global {
namespace {

constexpr double kSmallest = 1e-200, kLargest = 1e200;

// The functions that are linearised. Each is convex or concave throughout its domain.
double exp_of(double x) { return std::exp(x); }
double log_of_size(double x) { return std::log(std::abs(x)); }
double square_of(double x) { return x * x; }
double ramp(double x) { return std::max(x, 0.0); }
double log_one_plus_exp(double x) { return ramp(x) + std::log1p(std::exp(-std::abs(x))); }
double log_one_minus_exp(double x) { return std::log(-std::expm1(x)); }
double exprel_of(double x) { return x == 0 ? 1 : std::expm1(x) / x; }
double logrel_of(double x) { return x == 0 ? 1 : std::log1p(x) / x; }
double log_exprel(double x) { return std::log(exprel_of(x)); }
double log_exprel_of_minus_exp(double x) { return log_exprel(-std::exp(x)); }
double log_logrel(double x) { return std::log(logrel_of(x)); }

Enclosure exactly(double value) { return {.range = {value, value}}; }

Interval sizes(const Enclosure& x) { return x.sign() > 0 ? x.range : -x.range; }

/// What the enclosure of an operation is given.
struct EnclosureArguments {
  Enclosure &a, &b, &c;
  double k0, k1, k2;
  const double* tables;
};

}  // namespace

Enclosure from_log(double sign, const AffineForm& log, const Interval& range) {
  const Interval size = exponential(log.range());
  Enclosure made{.range = range.meet(sign > 0 ? size : -size)};
  if (made.sign() != 0 && !size.unknown()) {
    made.log = log;
  }
  return made;
}

Enclosure from_plain(const AffineForm& plain, const Interval& range) {
  if (plain.range().unknown()) {
    return {.range = range};
  }
  return {.range = range.meet(plain.range()), .plain = plain, .additive = true};
}

double Enclosure::sign() const {
  if (!finite() || (range.low < kSmallest && range.high > -kSmallest)) {
    return 0;
  }
  return range.low > 0 ? 1 : -1;
}

bool Enclosure::finite() const { return range.size() < kLargest; }

const AffineForm& Arithmetic::log_of(Enclosure& x) {
  if (x.log) {
    return *x.log;
  }
  if (x.range.point()) {
    return x.log.emplace(scaled(0, AffineForm{}, log_of_size(x.range.low)));
  }
  return x.log.emplace(
      x.plain ? forms.curve(log_of_size, Curvature::Concave, *x.plain, x.range, 1, {x.source})
              : forms.line(0, {}, logarithm(sizes(x))));
}

const AffineForm& Arithmetic::plain_of(Enclosure& x) {
  if (x.plain) {
    return *x.plain;
  }
  if (x.range.point()) {
    return x.plain.emplace(AffineForm{.centre = x.range.low});
  }
  if (!x.log) {
    return x.plain.emplace(forms.line(0, {}, x.range));
  }
  const AffineForm size =
      forms.curve(exp_of, Curvature::Convex, *x.log, logarithm(sizes(x)), 0, {x.source});
  return x.plain.emplace(forms.sum(x.sign(), size, 0, {}, 0));
}

Enclosure Arithmetic::variable(std::size_t index, const Interval& side, bool in_logs) {
  if (side.point()) {
    return {.range = side};
  }
  return in_logs ? from_log(1, forms.coordinate(index, logarithm(side)), side)
                 : from_plain(forms.coordinate(index, side), side);
}

Enclosure Arithmetic::scaled(double factor, const Enclosure& x) {
  if (factor == 1) {
    return x;
  }
  if (factor == 0 && x.finite()) {
    return exactly(0);
  }
  if (x.range.point() && std::isfinite(factor * x.range.low)) {
    return exactly(factor * x.range.low);
  }
  Enclosure made{.range = factor * x.range, .additive = x.additive, .source = x.source};
  if (x.log && made.sign() != 0) {
    made.log = scaled(1, *x.log, log_of_size(factor));
  }
  if (x.plain) {
    made.plain = forms.sum(factor, *x.plain, 0, {}, 0, kSmallest);
  }
  return made;
}

Interval Arithmetic::compare(QuantityId::Kind kind, const AffineForm& form, const Interval& found,
                             bool cancels) {
  const Interval allowed = box != nullptr ? box->at({entry, kind}) : Interval{};
  comparisons.push_back({{entry, kind}, form, found, allowed, cancels});
  return found.meet(allowed).empty() ? found : found.meet(allowed);  // the caller sees to that case
}

Enclosure Arithmetic::add(Enclosure& a, Enclosure b) {
  const Interval range = a.range + b.range;
  const auto in_logs = [](const Enclosure& x) { return !x.additive && !x.range.point(); };
  if (a.sign() != 0 && b.sign() != 0 && (in_logs(a) || in_logs(b))) {
    // a + b = a (1 + b / a)
    const AffineForm ratio = forms.sum(1, log_of(b), -1, log_of(a), 0, 1);
    const Interval over = compare(QuantityId::Kind::LogRatio, ratio,
                                  ratio.range().meet(logarithm(sizes(b)) + -logarithm(sizes(a))),
                                  a.sign() != b.sign());
    QuantityId site{entry, QuantityId::Kind::LogRatio};
    if (a.range.point() || b.range.point()) {
      site = {a.range.point() ? b.source : a.source};
    }
    // The sum is `term` times e^f(x).
    const auto times = [&](Enclosure& term, double (*f)(double), Curvature shape,
                           const AffineForm& x, const Interval& x_range) {
      const AffineForm factor = forms.curve(f, shape, x, x_range, 1, site);
      const Interval factors = exponential(around({f(x_range.low), f(x_range.high)}, 4));
      return from_log(term.sign(), forms.sum(1, log_of(term), 1, factor, 0, 1),
                      range.meet(term.range * factors));
    };
    if (a.sign() == b.sign()) {
      return times(a, log_one_plus_exp, Curvature::Convex, ratio, over);
    }
    if (over.high < 0) {
      return times(a, log_one_minus_exp, Curvature::Concave, ratio, over);
    }
    if (over.low > 0) {
      return times(b, log_one_minus_exp, Curvature::Concave, scaled(-1, ratio), -over);
    }
  }
  if (!a.finite() || !b.finite()) {
    return {.range = range};
  }
  return from_plain(forms.sum(1, plain_of(a), 1, plain_of(b), 0), range);
}

Enclosure Arithmetic::multiply(Enclosure& a, Enclosure& b) {
  if (a.range.point() || b.range.point()) {
    return a.range.point() ? scaled(a.range.low, b) : scaled(b.range.low, a);
  }
  const Interval range = a.range * b.range;
  if (&a == &b && (a.additive || a.sign() == 0) && a.range.size() < 1e100) {
    return from_plain(
        forms.curve(square_of, Curvature::Convex, plain_of(a), a.range, 0, {a.source}),
        range.meet({0, kInfinity}));
  }
  if (a.sign() != 0 && b.sign() != 0) {
    return from_log(a.sign() * b.sign(), forms.sum(1, log_of(a), 1, log_of(b), 0, 1), range);
  }
  if (!a.finite() || !b.finite()) {
    return {.range = range};
  }
  const bool first = a.range.width() / a.range.size() > b.range.width() / b.range.size();
  return from_plain(forms.product(plain_of(a), plain_of(b), {first ? a.source : b.source}), range);
}

Enclosure Arithmetic::reciprocal(Enclosure& x) {
  if ((x.range.low <= 0 && x.range.high >= 0) || x.range.size() > DBL_MAX) {
    return {};
  }
  const Interval range = image([](double v) { return 1 / v; }, x.range);
  return x.sign() == 0 ? Enclosure{range} : from_log(x.sign(), scaled(-1, log_of(x)), range);
}

Enclosure Arithmetic::sqrt(Enclosure& x) {
  const Interval range = image([](double v) { return std::sqrt(v); }, x.range);
  return x.sign() > 0 ? from_log(1, scaled(0.5, log_of(x)), range) : Enclosure{range};
}

Enclosure Arithmetic::exp(Enclosure x) {
  const Interval range = exponential(x.range);
  return x.finite() ? from_log(1, scaled(1, plain_of(x)), range) : Enclosure{range};
}

Enclosure Arithmetic::log(Enclosure& x) {
  if (x.range.low < DBL_MIN || x.range.high > DBL_MAX) {
    return {};
  }
  const Interval range = logarithm(x.range);
  return x.sign() > 0 ? from_plain(scaled(1, log_of(x)), range) : Enclosure{range};
}

Enclosure Arithmetic::exprel(Enclosure& x) {
  if (!x.finite() || x.range.high > 700) {
    return {};
  }
  const Interval range = image(exprel_of, x.range);
  const AffineForm log = x.sign() < 0 ? forms.curve(log_exprel_of_minus_exp, Curvature::Concave,
                                                    log_of(x), logarithm(sizes(x)), 1, {x.source})
                                      : forms.curve(log_exprel, Curvature::Convex, plain_of(x),
                                                    x.range, 1, {x.source});
  return from_log(1, log, range);
}

Enclosure Arithmetic::logrel(Enclosure& x) {
  if (!x.finite() || x.range.low <= -1) {
    return {};
  }
  return from_log(1,
                  forms.curve(log_logrel, Curvature::Convex, plain_of(x), x.range, 1, {x.source}),
                  image(logrel_of, x.range));
}

Enclosure Arithmetic::max(Enclosure a, Enclosure b) {
  if (a.range.unknown() || b.range.unknown()) {
    return {};
  }
  if (a.range.low >= b.range.high || b.range.low >= a.range.high) {
    return a.range.low >= b.range.high ? a : b;
  }
  const Interval range{std::max(a.range.low, b.range.low), std::max(a.range.high, b.range.high)};
  if (!a.finite() || !b.finite()) {
    return {.range = range};
  }
  // The greater of x and y is x + ramp(y - x).
  const auto greater = [&](const AffineForm& x, const AffineForm& y, QuantityId::Kind kind,
                           const Interval& apart) {
    const AffineForm lead = forms.sum(1, y, -1, x, 0);
    const Interval over = compare(kind, lead, lead.range().meet(apart), false);
    return forms.sum(1, x, 1, forms.curve(ramp, Curvature::Convex, lead, over, 0, {entry, kind}),
                     0);
  };
  if (const double sign = a.sign(); sign != 0 && sign == b.sign()) {
    const AffineForm log =
        greater(scaled(sign, log_of(a)), scaled(sign, log_of(b)), QuantityId::Kind::LogRatio,
                sign * (logarithm(sizes(b)) + -logarithm(sizes(a))));
    return from_log(sign, scaled(sign, log), range);
  }
  return from_plain(
      greater(plain_of(a), plain_of(b), QuantityId::Kind::Difference, b.range + -a.range), range);
}

Enclosure Arithmetic::constant(double value) {
  return std::isfinite(value) ? exactly(value) : Enclosure{};
}

Enclosure Arithmetic::entries(const double* table, double size, const Enclosure& index) {
  const auto entry = [&](double at) {
    return table + static_cast<std::ptrdiff_t>(std::clamp(at, 0.0, size - 1));
  };
  const auto [least, most] =
      std::minmax_element(entry(index.range.low), entry(index.range.high) + 1);
  return between(*least, *most);
}

Enclosure Arithmetic::affine(double factor, const Enclosure& x, double offset) {
  Enclosure term = scaled(factor, x);
  return offset == 0 ? term : add(term, exactly(offset));
}

Enclosure Arithmetic::add_scaled(Enclosure& a, double factor, const Enclosure& b) {
  if (a.range.size() == 0 || b.range.size() == 0) {
    return b.range.size() == 0 ? a : scaled(factor, b);
  }
  // A fused multiply-add does not round its product, so a multiple of a point is no longer one.
  return add(a, b.range.point() ? Enclosure{factor * b.range} : scaled(factor, b));
}

Enclosure Arithmetic::expm1(Enclosure x) {
  Enclosure ratio = exprel(x), result = multiply(x, ratio);
  result.range = result.range.meet(image([](double v) { return std::expm1(v); }, x.range));
  return ratio.range.unknown() ? ratio : result;
}

Enclosure Arithmetic::monotonic(double (*f)(double), Enclosure& x, Curvature below,
                                double inflection) {
  const Interval range = image(f, x.range);
  if (!x.finite() || range.unknown()) {
    return {.range = range};
  }
  const Curvature above = below == Curvature::Convex ? Curvature::Concave : Curvature::Convex;
  if (x.range.high <= inflection || x.range.low >= inflection) {
    const Curvature curvature = x.range.high <= inflection ? below : above;
    return from_plain(forms.curve(f, curvature, plain_of(x), x.range, kSmallest, {x.source}),
                      range);
  }
  // One line serves both parts. Each part adds the gap to its own chord, and that chord's tilt.
  const double slope = (f(x.range.high) - f(x.range.low)) / x.range.width();
  const auto residual = [&](Curvature curvature, const Interval& part) {
    const Chord chord = chord_of(f, curvature, part, kSmallest);
    return chord.residual + (around({chord.slope - slope}, std::abs(slope)) * part);
  };
  const Interval rest =
      residual(below, {x.range.low, inflection}).hull(residual(above, {inflection, x.range.high}));
  return from_plain(forms.line(slope, plain_of(x), rest, {x.source}), range);
}

Enclosure Arithmetic::apply(const Node& node, Enclosure& a, Enclosure& b, Enclosure& c,
                            const std::vector<double>& tables) {
  const OpInfo& info = info_of(node.op);
  const bool all_points = info.arity > 0 && a.range.point() &&
                          (info.arity < 2 || b.range.point()) &&
                          (info.arity < 3 || c.range.point());
  if (all_points && !info.selects) {
    // Fold with the kernel itself. The result may index a table, so it must match bit for bit.
    return constant(fold(node.op, {a.range.low, b.range.low, c.range.low}, node.k, tables.data()));
  }
  const EnclosureArguments x{a, b, c, node.k[0], node.k[1], node.k[2], tables.data()};
  Enclosure result;
  Operations::visit(node.op, [&](auto operation) { result = operation.enclosure(*this, x); });
  return result;
}

}  // namespace hxopt::global
