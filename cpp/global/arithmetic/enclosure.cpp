#include "global/arithmetic/enclosure.hpp"

#include "model/measure.hpp"

namespace hxopt::global {
namespace {

/// Magnitudes outside this range count as 0 or as infinite, which keeps clear of underflow and
/// overflow.
constexpr double kSmallest = 1e-200, kLargest = 1e200;

// The functions that are linearised. Each is convex or concave throughout its domain.
double exp_of(double x) { return std::exp(x); }
double log_abs(double x) { return std::log(std::abs(x)); }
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

/// Returns the range of |x|. Requires x.sign() != 0.
Interval absolute_range(const Enclosure& x) { return x.sign() > 0 ? x.range : -x.range; }

/// The argument `x` of an operation's `enclosure` function in ir/operations.hpp.
struct EnclosureArguments {
  Enclosure &a, &b, &c;
  double k0, k1, k2;
  const double* tables;
};

}  // namespace

Enclosure from_log(double sign, const AffineForm& log, const Interval& range) {
  const Interval absolute = exponential(log.range());
  Enclosure result{.range = range.intersect(sign > 0 ? absolute : -absolute)};
  if (result.sign() != 0 && !absolute.is_entire()) {
    result.log = log;
  }
  return result;
}

Enclosure from_value_form(const AffineForm& value_form, const Interval& range) {
  if (value_form.range().is_entire()) {
    return {.range = range};
  }
  return {.range = range.intersect(value_form.range()),
          .value_form = value_form,
          .value_form_is_primary = true};
}

double Enclosure::sign() const {
  if (!finite() || (range.low < kSmallest && range.high > -kSmallest)) {
    return 0;
  }
  return range.low > 0 ? 1 : -1;
}

bool Enclosure::finite() const { return range.magnitude() < kLargest; }

const AffineForm& Arithmetic::log_of(Enclosure& x) {
  if (x.log) {
    return *x.log;
  }
  if (x.range.is_point()) {
    return x.log.emplace(scaled(0, AffineForm{}, log_abs(x.range.low)));
  }
  return x.log.emplace(x.value_form ? forms.linearise(log_abs, Curvature::Concave, *x.value_form,
                                                      x.range, /*error_floor=*/1, {x.source_entry})
                                    : forms.line_with_error(0, {}, logarithm(absolute_range(x))));
}

const AffineForm& Arithmetic::value_form_of(Enclosure& x) {
  if (x.value_form) {
    return *x.value_form;
  }
  if (x.range.is_point()) {
    return x.value_form.emplace(AffineForm{.centre = x.range.low});
  }
  if (!x.log) {
    return x.value_form.emplace(forms.line_with_error(0, {}, x.range));
  }
  const AffineForm absolute =
      forms.linearise(exp_of, Curvature::Convex, *x.log, logarithm(absolute_range(x)),
                      /*error_floor=*/0, {x.source_entry});
  return x.value_form.emplace(forms.sum(x.sign(), absolute, 0, {}, 0));
}

Enclosure Arithmetic::variable(std::size_t index, const Interval& interval, bool in_logs) {
  if (interval.is_point()) {
    return {.range = interval};
  }
  return in_logs ? from_log(1, forms.coordinate(index, logarithm(interval)), interval)
                 : from_value_form(forms.coordinate(index, interval), interval);
}

Enclosure Arithmetic::scaled(double factor, const Enclosure& x) {
  if (factor == 1) {
    return x;
  }
  if (factor == 0 && x.finite()) {
    return exactly(0);
  }
  if (x.range.is_point() && std::isfinite(factor * x.range.low)) {
    return exactly(factor * x.range.low);
  }
  Enclosure result{.range = factor * x.range,
                   .value_form_is_primary = x.value_form_is_primary,
                   .source_entry = x.source_entry};
  if (x.log && result.sign() != 0) {
    result.log = scaled(1, *x.log, log_abs(factor));
  }
  if (x.value_form) {
    result.value_form = forms.sum(factor, *x.value_form, 0, {}, 0, kSmallest);
  }
  return result;
}

Interval Arithmetic::compare(QuantityId::Kind kind, const AffineForm& form,
                             const Interval& computed, bool cancels) {
  const Interval allowed = box != nullptr ? box->bounds_of({entry, kind}) : Interval{};
  comparisons.push_back({{entry, kind}, form, computed, allowed, cancels});
  // An empty intersection means that the box is infeasible, which `Relaxation` detects later.
  return computed.intersect(allowed).empty() ? computed : computed.intersect(allowed);
}

Enclosure Arithmetic::add(Enclosure& a, Enclosure b) {
  const Interval range = a.range + b.range;
  const auto in_logs = [](const Enclosure& x) {
    return !x.value_form_is_primary && !x.range.is_point();
  };
  if (a.sign() != 0 && b.sign() != 0 && (in_logs(a) || in_logs(b))) {
    // Stay in logarithms: a + b = a (1 + b / a), so log |a + b| = log |a| + f(log |b / a|).
    const AffineForm ratio = forms.sum(1, log_of(b), -1, log_of(a), 0, 1);
    const Interval domain = compare(
        QuantityId::Kind::LogRatio, ratio,
        ratio.range().intersect(logarithm(absolute_range(b)) + -logarithm(absolute_range(a))),
        a.sign() != b.sign());
    // If one term is constant, the ratio's range follows from the other term's.
    QuantityId cause{entry, QuantityId::Kind::LogRatio};
    if (a.range.is_point() || b.range.is_point()) {
      cause = {a.range.is_point() ? b.source_entry : a.source_entry};
    }
    // Encloses the sum as `term` times e^f(x).
    const auto scaled_term = [&](Enclosure& term, double (*f)(double), Curvature curvature,
                                 const AffineForm& x, const Interval& x_range) {
      const AffineForm factor = forms.linearise(f, curvature, x, x_range, /*error_floor=*/1, cause);
      const Interval factors = exponential(round_outward({f(x_range.low), f(x_range.high)}, 4));
      return from_log(term.sign(), forms.sum(1, log_of(term), 1, factor, 0, 1),
                      range.intersect(term.range * factors));
    };
    if (a.sign() == b.sign()) {
      return scaled_term(a, log_one_plus_exp, Curvature::Convex, ratio, domain);
    }
    if (domain.high < 0) {
      return scaled_term(a, log_one_minus_exp, Curvature::Concave, ratio, domain);
    }
    if (domain.low > 0) {
      return scaled_term(b, log_one_minus_exp, Curvature::Concave, scaled(-1, ratio), -domain);
    }
  }
  // Otherwise add the values themselves. The sum may, for example, change sign within the box.
  if (!a.finite() || !b.finite()) {
    return {.range = range};
  }
  return from_value_form(forms.sum(1, value_form_of(a), 1, value_form_of(b), 0), range);
}

Enclosure Arithmetic::multiply(Enclosure& a, Enclosure& b) {
  if (a.range.is_point() || b.range.is_point()) {
    return a.range.is_point() ? scaled(a.range.low, b) : scaled(b.range.low, a);
  }
  const Interval range = a.range * b.range;
  // A square is convex, so it has a chord and tangents. The cap keeps it below `kLargest`.
  if (&a == &b && (a.value_form_is_primary || a.sign() == 0) && a.range.magnitude() < 1e100) {
    return from_value_form(forms.linearise(square_of, Curvature::Convex, value_form_of(a), a.range,
                                           /*error_floor=*/0, {a.source_entry}),
                           range.intersect({0, kInfinity}));
  }
  if (a.sign() != 0 && b.sign() != 0) {
    return from_log(a.sign() * b.sign(), forms.sum(1, log_of(a), 1, log_of(b), 0, 1), range);
  }
  if (!a.finite() || !b.finite()) {
    return {.range = range};
  }
  const bool a_varies_more =
      a.range.width() / a.range.magnitude() > b.range.width() / b.range.magnitude();
  return from_value_form(forms.product(value_form_of(a), value_form_of(b),
                                       {a_varies_more ? a.source_entry : b.source_entry}),
                         range);
}

Enclosure Arithmetic::reciprocal(Enclosure& x) {
  if ((x.range.low <= 0 && x.range.high >= 0) || x.range.magnitude() > DBL_MAX) {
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
  return x.finite() ? from_log(1, scaled(1, value_form_of(x)), range) : Enclosure{range};
}

Enclosure Arithmetic::log(Enclosure& x) {
  if (x.range.low < DBL_MIN || x.range.high > DBL_MAX) {
    return {};
  }
  const Interval range = logarithm(x.range);
  return x.sign() > 0 ? from_value_form(scaled(1, log_of(x)), range) : Enclosure{range};
}

Enclosure Arithmetic::exprel(Enclosure& x) {
  // e^x overflows a little above 700.
  if (!x.finite() || x.range.high > 700) {
    return {};
  }
  const Interval range = image(exprel_of, x.range);
  // log exprel(x) is convex in x. For a negative x it is also concave in log |x|.
  const AffineForm log =
      x.sign() < 0
          ? forms.linearise(log_exprel_of_minus_exp, Curvature::Concave, log_of(x),
                            logarithm(absolute_range(x)), /*error_floor=*/1, {x.source_entry})
          : forms.linearise(log_exprel, Curvature::Convex, value_form_of(x), x.range,
                            /*error_floor=*/1, {x.source_entry});
  return from_log(1, log, range);
}

Enclosure Arithmetic::logrel(Enclosure& x) {
  if (!x.finite() || x.range.low <= -1) {
    return {};
  }
  return from_log(1,
                  forms.linearise(log_logrel, Curvature::Convex, value_form_of(x), x.range,
                                  /*error_floor=*/1, {x.source_entry}),
                  image(logrel_of, x.range));
}

Enclosure Arithmetic::max(Enclosure a, Enclosure b) {
  if (a.range.is_entire() || b.range.is_entire()) {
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
                           const Interval& difference_range) {
    const AffineForm difference = forms.sum(1, y, -1, x, 0);
    const Interval domain = compare(
        kind, difference, difference.range().intersect(difference_range), /*cancels=*/false);
    return forms.sum(1, x, 1,
                     forms.linearise(ramp, Curvature::Convex, difference, domain, /*error_floor=*/0,
                                     {entry, kind}),
                     0);
  };
  if (const double sign = a.sign(); sign != 0 && sign == b.sign()) {
    const AffineForm log =
        greater(scaled(sign, log_of(a)), scaled(sign, log_of(b)), QuantityId::Kind::LogRatio,
                sign * (logarithm(absolute_range(b)) + -logarithm(absolute_range(a))));
    return from_log(sign, scaled(sign, log), range);
  }
  return from_value_form(
      greater(value_form_of(a), value_form_of(b), QuantityId::Kind::Difference, b.range + -a.range),
      range);
}

Enclosure Arithmetic::constant(double value) {
  return std::isfinite(value) ? exactly(value) : Enclosure{};
}

Enclosure Arithmetic::table_entries(const double* table, double size, const Enclosure& index) {
  const auto entry = [&](double at) {
    return table + static_cast<std::ptrdiff_t>(std::clamp(at, 0.0, size - 1));
  };
  const auto [smallest, largest] =
      std::minmax_element(entry(index.range.low), entry(index.range.high) + 1);
  return between(*smallest, *largest);
}

Enclosure Arithmetic::affine(double factor, const Enclosure& x, double offset) {
  Enclosure term = scaled(factor, x);
  return offset == 0 ? term : add(term, exactly(offset));
}

Enclosure Arithmetic::add_scaled(Enclosure& a, double factor, const Enclosure& b) {
  if (a.range.magnitude() == 0 || b.range.magnitude() == 0) {
    return b.range.magnitude() == 0 ? a : scaled(factor, b);
  }
  // A fused multiply-add does not round its product. So even if b is a single point, the product
  // needs an interval around its rounded value.
  return add(a, b.range.is_point() ? Enclosure{factor * b.range} : scaled(factor, b));
}

Enclosure Arithmetic::expm1(Enclosure x) {
  Enclosure ratio = exprel(x), result = multiply(x, ratio);
  result.range = result.range.intersect(image([](double v) { return std::expm1(v); }, x.range));
  return ratio.range.is_entire() ? ratio : result;
}

Enclosure Arithmetic::monotonic(double (*f)(double), Enclosure& x, Curvature below,
                                double inflection) {
  const Interval range = image(f, x.range);
  if (!x.finite() || range.is_entire()) {
    return {.range = range};
  }
  const Curvature above = below == Curvature::Convex ? Curvature::Concave : Curvature::Convex;
  if (x.range.high <= inflection || x.range.low >= inflection) {
    const Curvature curvature = x.range.high <= inflection ? below : above;
    return from_value_form(
        forms.linearise(f, curvature, value_form_of(x), x.range, kSmallest, {x.source_entry}),
        range);
  }
  // The range contains the inflection point. One line serves the parts below and above it. The
  // residual of each part is that of its own chord, plus the difference between chord and line.
  const double slope = (f(x.range.high) - f(x.range.low)) / x.range.width();
  const auto residual_on = [&](Curvature curvature, const Interval& part) {
    const Chord chord = chord_of(f, curvature, part, kSmallest);
    return chord.residual + (round_outward({chord.slope - slope}, std::abs(slope)) * part);
  };
  const Interval residual = residual_on(below, {x.range.low, inflection})
                                .hull(residual_on(above, {inflection, x.range.high}));
  return from_value_form(forms.line_with_error(slope, value_form_of(x), residual, {x.source_entry}),
                         range);
}

Enclosure Arithmetic::apply(const Node& node, Enclosure& a, Enclosure& b, Enclosure& c,
                            const std::vector<double>& tables) {
  const OpInfo& info = info_of(node.op);
  const bool all_points = info.arity > 0 && a.range.is_point() &&
                          (info.arity < 2 || b.range.is_point()) &&
                          (info.arity < 3 || c.range.is_point());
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
