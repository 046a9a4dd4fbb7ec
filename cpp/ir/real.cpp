// Tracing, with constant folding and algebraic simplification.
//
// A Real is a constant factor times a node. The operators fold constants into that factor, and
// rewrite powers as 2^(y log2 x) so that a product of powers needs one exponential. These rewrites
// are exact for real numbers within each function's domain, but can change the rounding. They all
// happen here, so the compiler and the prover both see the same simplified graph.
#include "ir/real.hpp"

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <numbers>

#include "backend/vector/program.hpp"

namespace hxopt {
namespace {

/// Traces an operation, with its operands' factors multiplied in. If all operands are fixed it is
/// constant-folded by running the kernel, so that each operation is defined in one place.
Real apply(Op op, std::initializer_list<Real> operands, const Constants& k = {}) {
  const auto* varying = std::find_if(operands.begin(), operands.end(),
                                     [](const Real& operand) { return !operand.is_fixed(); });
  if (varying == operands.end()) {
    std::array<double, 3> values{};
    std::transform(operands.begin(), operands.end(), values.begin(),
                   [](const Real& operand) { return operand.factor(); });
    return compute(op, values, k);
  }
  Graph& graph = *varying->graph();
  Node node{.op = op, .k = k};
  std::transform(operands.begin(), operands.end(), node.operands.begin(),
                 [&](const Real& operand) { return operand.record(graph); });
  return {graph, graph.add(node)};
}

Real with_factor(const Real& x, double factor) {
  return x.is_fixed() || factor == 0 ? Real(factor) : Real(*x.graph(), x.node(), factor);
}

std::optional<double> if_fixed(const Real& x) {
  return x.is_fixed() ? std::optional(x.factor()) : std::nullopt;
}

Real bare(const Real& x) { return with_factor(x, 1); }

/// For the operations that take their operand's factor as k0.
Real apply_scaled(Op op, const Real& x) { return apply(op, {bare(x)}, {x.factor()}); }

Real exp2(const Real& x) { return apply_scaled(Op::Exp2, x); }

bool is_power(const Real& x) { return !x.is_fixed() && (*x.graph())[x.node()].op == Op::Exp2; }

/// The y of a Real that is factor 2^y.
Real exponent_of(const Real& power) {
  const Node& node = (*power.graph())[power.node()];
  return {*power.graph(), node.operands[0], node.k[0]};
}

/// A constant factor is split off, so that x and 2 x share one logarithm.
bool has_factor(const Real& x) { return !x.is_fixed() && x.factor() > 0 && x.factor() != 1; }

Real log2(const Real& x) {
  if (has_factor(x)) {
    return log2(bare(x)) + log2(x.factor());
  }
  return is_power(x) && x.factor() == 1 ? exponent_of(x) : apply(Op::Log2, {x});
}

}  // namespace

Real Real::column(Graph& graph, std::size_t index) {
  return {graph, graph.add({.op = Op::Input, .k = {static_cast<double>(index)}})};
}

NodeId Real::record(Graph& graph) const {
  if (is_fixed()) {
    return graph.add({.op = Op::Constant, .k = {factor_}});
  }
  return factor_ == 1 ? node_ : apply_scaled(Op::Affine, *this).node();
}

Real operator+(const Real& a, const Real& b) {
  if (a.is_fixed()) {
    return b.is_fixed() ? Real(a.factor() + b.factor()) : b + a;
  }
  if (b.is_fixed()) {
    return b.factor() == 0 ? a : apply(Op::Affine, {bare(a)}, {a.factor(), b.factor()});
  }
  // p x + q y is traced as p (x + (q / p) y), a single multiply-add. If either factor is 1 it is
  // used as p, since q / p is then exact and the result has no factor left to apply.
  if (b.factor() == 1 && a.factor() != 1) {
    return b + a;
  }
  return with_factor(apply(Op::Add, {bare(a), bare(b)}, {b.factor() / a.factor()}), a.factor());
}

Real operator-(const Real& a) { return with_factor(a, -a.factor()); }

Real operator-(const Real& a, const Real& b) { return a + -b; }

Real operator*(const Real& a, const Real& b) {
  const double factor = a.factor() * b.factor();
  if (a.is_fixed() || b.is_fixed()) {
    return with_factor(a.is_fixed() ? b : a, factor);
  }
  if (is_power(a) && is_power(b)) {
    return with_factor(exp2(exponent_of(a) + exponent_of(b)), factor);
  }
  return with_factor(apply(Op::Multiply, {bare(a), bare(b)}), factor);
}

Real operator/(const Real& a, const Real& b) {
  const double factor = a.factor() / b.factor();
  if (b.is_fixed()) {
    return with_factor(a, factor);
  }
  if (a.node() == b.node()) {
    return factor;
  }
  if (a.is_fixed()) {
    return with_factor(apply(Op::Reciprocal, {bare(b)}), factor);
  }
  return with_factor(apply(Op::Divide, {bare(a), bare(b)}), factor);
}

Real square(const Real& x) { return x * x; }
Real sqrt(const Real& x) { return apply(Op::Sqrt, {x}); }
Real exp(const Real& x) { return exp2(std::numbers::log2e * x); }
Real log(const Real& x) { return std::numbers::ln2 * log2(x); }

Real pow(const Real& x, const Real& exponent) {
  if (has_factor(x) && exponent.is_fixed()) {
    return pow(x.factor(), exponent) * pow(bare(x), exponent);
  }
  return exp2(exponent * log2(x));
}

Real expm1(const Real& x) { return apply_scaled(Op::Expm1, x); }
Real log1p(const Real& x) { return x * logrel(x); }
Real exprel(const Real& x) { return apply_scaled(Op::Exprel, x); }
Real logrel(const Real& x) { return apply(Op::Logrel, {x}); }
Real min(const Real& a, const Real& b) { return apply(Op::Min, {a, b}); }
Real max(const Real& a, const Real& b) { return apply(Op::Max, {a, b}); }
Real abs(const Real& x) { return max(x, -x); }
Real floor(const Real& x) { return apply(Op::Floor, {x}); }

Real if_below(const Real& x, double edge, const Real& below, const Real& otherwise) {
  if (x.is_fixed()) {
    return x.factor() < edge ? below : otherwise;
  }
  return apply(Op::Select, {x, below, otherwise}, {edge});
}

Real if_within(const Real& x, double low, double high, const Real& value, double otherwise) {
  if (x.is_fixed()) {
    return x.factor() >= low && x.factor() <= high ? value : otherwise;
  }
  return apply(Op::Guard, {value, x}, {low, high, otherwise});
}

Real lookup(const std::vector<double>& table, const Real& index) {
  const auto size = static_cast<double>(table.size());
  if (index.is_fixed()) {
    return table[static_cast<std::size_t>(std::fmin(std::fmax(index.factor(), 0), size - 1))];
  }
  return apply(Op::Lookup, {index}, {static_cast<double>(index.graph()->add_table(table)), size});
}

Real lookup(const Table& table, const Real& index) {
  if (index.is_fixed()) {
    return lookup(*table, index);
  }
  const auto start = static_cast<double>(index.graph()->add_table(table));
  return apply(Op::Lookup, {index}, {start, static_cast<double>(table->size())});
}

Real pick(const Real& place, const std::vector<double>& values) {
  Real picked = values.front();
  for (std::size_t i = 1; i < values.size(); ++i) {
    if (values[i] != values[i - 1]) {
      picked = if_below(place, static_cast<double>(i) - 0.5, picked, values[i]);
    }
  }
  return picked;
}

Real marked(const Real& value, const std::function<Bounded(Graph&)>& how) {
  if (value.is_fixed()) {
    return value;
  }
  Graph& graph = *value.graph();
  const Bounded mark = how(graph);
  const NodeId node = value.record(graph);
  graph.mark(node, mark);
  return {graph, node};
}

Real along(Curve curve, const Real& x, const Real& parameter) {
  return marked(curve.function(x, parameter), [&](Graph& graph) {
    curve.argument = x.record(graph);
    curve.parameter = if_fixed(parameter);
    return curve;
  });
}

Real along(Curve3 curve, const Curve3::Arguments& x, const Real& parameter) {
  return marked(curve.function(x, parameter), [&](Graph& graph) {
    curve.arguments = {x[0].record(graph), x[1].record(graph), x[2].record(graph)};
    curve.parameter = if_fixed(parameter);
    return curve;
  });
}

Real chain_rule(const Real& sum, const Real& rate, const Real& slope) {
  if (rate.is_fixed() || slope.is_fixed()) {
    return sum + rate * slope;
  }
  const double factor = rate.factor() * slope.factor();
  if (sum.is_fixed()) {
    return with_factor(
        apply(Op::Chain, {sum.factor() / factor + 0.0, bare(rate), bare(slope)}, {1}), factor);
  }
  return with_factor(
      apply(Op::Chain, {bare(sum), bare(rate), bare(slope)}, {factor / sum.factor()}),
      sum.factor());
}

Real add_excess(const Real& sum, const Real& x, double low, double high) {
  // Each side's excess is linear in x and 0 at the bound. It is divided by |bound|, or by 1 for 0.
  const auto add_side = [&](const Real& so_far, double bound, double outward) {
    const double size = bound == 0 ? 1 : std::abs(bound);
    return std::isinf(bound) ? so_far
                             : apply(Op::Excess, {so_far, bare(x)},
                                     {outward * x.factor() / size, -outward * bound / size});
  };
  return add_side(add_side(sum, low, -1), high, 1);
}

}  // namespace hxopt
