#include "global/arithmetic/enclosure.hpp"

#include <numbers>

#include "model/measure.hpp"

namespace hxopt::proof {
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

Enclosure look_up(const Interval& index, const double* table, double size) {
  const auto entry = [&](double at) {
    return table + static_cast<std::ptrdiff_t>(std::clamp(at, 0.0, size - 1));
  };
  const auto [least, most] = std::minmax_element(entry(index.low), entry(index.high) + 1);
  return {.range = {*least, *most}};
}

Enclosure select(const Interval& x, double edge, const Enclosure& below, const Enclosure& others) {
  if (x.high < edge || x.low >= edge) {
    return x.high < edge ? below : others;
  }
  return {.range = below.range.hull(others.range)};
}

}  // namespace

Enclosure from_log(double sign, const Form& log, const Interval& range) {
  const Interval size = exponential(log.range());
  Enclosure made{.range = range.meet(sign > 0 ? size : -size)};
  if (made.sign() != 0 && !size.unknown()) {
    made.log = log;
  }
  return made;
}

Enclosure from_plain(const Form& plain, const Interval& range) {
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

const Form& Arithmetic::log_of(Enclosure& x) {
  if (x.log) {
    return *x.log;
  }
  if (x.range.point()) {
    return x.log.emplace(scaled(0, Form{}, log_of_size(x.range.low)));
  }
  return x.log.emplace(
      x.plain ? forms.curve(log_of_size, Shape::Concave, *x.plain, x.range, 1, {x.source})
              : forms.line(0, {}, logarithm(sizes(x))));
}

const Form& Arithmetic::plain_of(Enclosure& x) {
  if (x.plain) {
    return *x.plain;
  }
  if (x.range.point()) {
    return x.plain.emplace(Form{.centre = x.range.low});
  }
  if (!x.log) {
    return x.plain.emplace(forms.line(0, {}, x.range));
  }
  const Form size = forms.curve(exp_of, Shape::Convex, *x.log, logarithm(sizes(x)), 0, {x.source});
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

Interval Arithmetic::compare(Site::Kind kind, const Form& form, const Interval& found,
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
    const Form ratio = forms.sum(1, log_of(b), -1, log_of(a), 0, 1);
    const Interval over = compare(Site::Kind::LogRatio, ratio,
                                  ratio.range().meet(logarithm(sizes(b)) + -logarithm(sizes(a))),
                                  a.sign() != b.sign());
    Site site{entry, Site::Kind::LogRatio};
    if (a.range.point() || b.range.point()) {
      site = {a.range.point() ? b.source : a.source};
    }
    // The sum is `term` times e^f(x).
    const auto times = [&](Enclosure& term, double (*f)(double), Shape shape, const Form& x,
                           const Interval& x_range) {
      const Form factor = forms.curve(f, shape, x, x_range, 1, site);
      const Interval factors = exponential(around({f(x_range.low), f(x_range.high)}, 4));
      return from_log(term.sign(), forms.sum(1, log_of(term), 1, factor, 0, 1),
                      range.meet(term.range * factors));
    };
    if (a.sign() == b.sign()) {
      return times(a, log_one_plus_exp, Shape::Convex, ratio, over);
    }
    if (over.high < 0) {
      return times(a, log_one_minus_exp, Shape::Concave, ratio, over);
    }
    if (over.low > 0) {
      return times(b, log_one_minus_exp, Shape::Concave, scaled(-1, ratio), -over);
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
    return from_plain(forms.curve(square_of, Shape::Convex, plain_of(a), a.range, 0, {a.source}),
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
  const Form log =
      x.sign() < 0 ? forms.curve(log_exprel_of_minus_exp, Shape::Concave, log_of(x),
                                 logarithm(sizes(x)), 1, {x.source})
                   : forms.curve(log_exprel, Shape::Convex, plain_of(x), x.range, 1, {x.source});
  return from_log(1, log, range);
}

Enclosure Arithmetic::logrel(Enclosure& x) {
  if (!x.finite() || x.range.low <= -1) {
    return {};
  }
  return from_log(1, forms.curve(log_logrel, Shape::Convex, plain_of(x), x.range, 1, {x.source}),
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
  const auto greater = [&](const Form& x, const Form& y, Site::Kind kind, const Interval& apart) {
    const Form lead = forms.sum(1, y, -1, x, 0);
    const Interval over = compare(kind, lead, lead.range().meet(apart), false);
    return forms.sum(1, x, 1, forms.curve(ramp, Shape::Convex, lead, over, 0, {entry, kind}), 0);
  };
  if (const double sign = a.sign(); sign != 0 && sign == b.sign()) {
    const Form log = greater(scaled(sign, log_of(a)), scaled(sign, log_of(b)), Site::Kind::LogRatio,
                             sign * (logarithm(sizes(b)) + -logarithm(sizes(a))));
    return from_log(sign, scaled(sign, log), range);
  }
  return from_plain(greater(plain_of(a), plain_of(b), Site::Kind::Difference, b.range + -a.range),
                    range);
}

Enclosure Arithmetic::apply(const Node& node, Enclosure& a, Enclosure& b, const Enclosure& c,
                            const std::vector<double>& tables) {
  const Constants& k = node.k;
  const bool binary = node.op == Op::Add || node.op == Op::Multiply || node.op == Op::Divide ||
                      node.op == Op::Min || node.op == Op::Max;
  if (a.range.point() && (!binary || b.range.point()) && node.op != Op::Select &&
      node.op != Op::Lookup && node.op != Op::Constant) {
    // Fold with the kernel itself. The result may index a table, so it must match bit for bit.
    const double value = compute(node.op, {a.range.low, b.range.low, 0}, k);
    return std::isfinite(value) ? exactly(value) : Enclosure{};
  }
  switch (node.op) {
    case Op::Constant: return std::isfinite(k[0]) ? exactly(k[0]) : Enclosure{};
    case Op::Affine: {
      Enclosure term = scaled(k[0], a);
      return k[1] == 0 ? term : add(term, exactly(k[1]));
    }
    case Op::Add:  // a fused multiply-add does not round its product, so that is no longer a point
      if (a.range.size() == 0 || b.range.size() == 0) {
        return b.range.size() == 0 ? a : scaled(k[0], b);
      }
      return add(a, b.range.point() ? Enclosure{k[0] * b.range} : scaled(k[0], b));
    case Op::Multiply: return multiply(a, b);
    case Op::Divide: {
      Enclosure inverse = reciprocal(b);
      return multiply(a, inverse);
    }
    case Op::Reciprocal: return reciprocal(a);
    case Op::Sqrt: return sqrt(a);
    case Op::Exp2: return exp(scaled(k[0] * std::numbers::ln2, a));
    case Op::Log2: return scaled(std::numbers::log2e, log(a));
    case Op::Expm1: {
      Enclosure x = scaled(k[0], a), ratio = exprel(x), result = multiply(x, ratio);
      result.range = result.range.meet(image([](double v) { return std::expm1(v); }, x.range));
      return ratio.range.unknown() ? ratio : result;
    }
    case Op::Exprel: {
      Enclosure x = scaled(k[0], a);
      return exprel(x);
    }
    case Op::Logrel: return logrel(a);
    case Op::Min: return scaled(-1, max(scaled(-1, a), scaled(-1, b)));
    case Op::Max: return max(a, b);
    case Op::Floor: return {.range = {std::floor(a.range.low), std::floor(a.range.high)}};
    case Op::Select: return select(a.range, k[0], b, c);
    case Op::Lookup: return look_up(a.range, &tables[static_cast<std::size_t>(k[0])], k[1]);
    case Op::Input:
    case Op::Guard:
    case Op::Excess:
    case Op::Chain: break;  // no model's output has these
  }
  return {};
}

}  // namespace hxopt::proof
