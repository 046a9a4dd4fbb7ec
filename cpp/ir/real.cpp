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

namespace hxopt {
namespace {

/// Returns x with its constant factor replaced by `factor`.
Real with_factor(const Real& x, double factor) {
  return x.is_fixed() || factor == 0 ? Real(factor) : Real(*x.graph(), x.node(), factor);
}

std::optional<double> if_fixed(const Real& x) {
  return x.is_fixed() ? std::optional(x.factor()) : std::nullopt;
}

/// Traces an operation that multiplies its operand by k0, and passes the factor of x as that k0.
template <class Operation>
Real trace_scaled(const Real& x) {
  return trace<Operation>({x.without_factor()}, {x.factor()});
}

Real exp2(const Real& x) { return trace_scaled<op::Exp2>(x); }

/// Whether x is a constant factor times 2^y, for a traced y.
bool is_power(const Real& x) { return !x.is_fixed() && (*x.graph())[x.node()].is<op::Exp2>(); }

/// Returns y, for a Real of the form factor 2^y.
Real exponent_of(const Real& power) {
  const Node& node = (*power.graph())[power.node()];
  return {*power.graph(), node.operands[0], node.k[0]};
}

/// Whether x has a positive constant factor other than 1. `log2` and `pow` split such a factor off,
/// so that x and 2 x share one logarithm.
bool has_factor(const Real& x) { return !x.is_fixed() && x.factor() > 0 && x.factor() != 1; }

Real log2(const Real& x) {
  if (has_factor(x)) {
    return log2(x.without_factor()) + log2(x.factor());
  }
  return is_power(x) && x.factor() == 1 ? exponent_of(x) : trace<op::Log2>({x});
}

}  // namespace

Real trace(Op op, std::initializer_list<Real> operands, const Constants& k) {
  const auto* varying = std::ranges::find_if_not(operands, &Real::is_fixed);
  if (varying == operands.end()) {
    std::array<double, kMaxOperands> x{};
    std::ranges::transform(operands, x.begin(), &Real::factor);
    return fold(op, x, k, /*tables=*/nullptr);
  }
  Graph& graph = *varying->graph();
  Node node{.op = op, .k = k};
  std::ranges::transform(operands, node.operands.begin(),
                         [&](const Real& operand) { return operand.to_node(graph); });
  return {graph, graph.add(node)};
}

Real Real::column(Graph& graph, std::size_t index) {
  return {graph, graph.add({.op = kOp<op::Input>, .k = {static_cast<double>(index)}})};
}

NodeId Real::to_node(Graph& graph) const {
  if (is_fixed()) {
    return graph.add({.op = kOp<op::Constant>, .k = {factor_}});
  }
  return factor_ == 1 ? node_ : trace_scaled<op::Affine>(*this).node();
}

Real operator+(const Real& a, const Real& b) {
  if (a.is_fixed()) {
    return b.is_fixed() ? Real(a.factor() + b.factor()) : b + a;
  }
  if (b.is_fixed()) {
    return b.factor() == 0 ? a : trace<op::Affine>({a.without_factor()}, {a.factor(), b.factor()});
  }
  // p x + q y is traced as p (x + (q / p) y), a single multiply-add. If either factor is 1 it is
  // used as p, since q / p is then exact and the result has no factor left to apply.
  if (b.factor() == 1 && a.factor() != 1) {
    return b + a;
  }
  return with_factor(
      trace<op::Add>({a.without_factor(), b.without_factor()}, {b.factor() / a.factor()}),
      a.factor());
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
  return with_factor(trace<op::Multiply>({a.without_factor(), b.without_factor()}), factor);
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
    return with_factor(trace<op::Reciprocal>({b.without_factor()}), factor);
  }
  return with_factor(trace<op::Divide>({a.without_factor(), b.without_factor()}), factor);
}

Real square(const Real& x) { return x * x; }
Real sqrt(const Real& x) { return trace<op::Sqrt>({x}); }
Real exp(const Real& x) { return exp2(std::numbers::log2e * x); }
Real log(const Real& x) { return std::numbers::ln2 * log2(x); }

Real pow(const Real& x, const Real& exponent) {
  if (has_factor(x) && exponent.is_fixed()) {
    return pow(x.factor(), exponent) * pow(x.without_factor(), exponent);
  }
  return exp2(exponent * log2(x));
}

Real expm1(const Real& x) { return trace_scaled<op::Expm1>(x); }
Real log1p(const Real& x) { return x * logrel(x); }
Real exprel(const Real& x) { return trace_scaled<op::Exprel>(x); }
Real logrel(const Real& x) { return trace<op::Logrel>({x}); }
Real min(const Real& a, const Real& b) { return trace<op::Min>({a, b}); }
Real max(const Real& a, const Real& b) { return trace<op::Max>({a, b}); }
Real abs(const Real& x) { return max(x, -x); }
Real floor(const Real& x) { return trace<op::Floor>({x}); }

Real if_below(const Real& x, double edge, const Real& below, const Real& otherwise) {
  if (x.is_fixed()) {
    return x.factor() < edge ? below : otherwise;
  }
  return trace<op::Select>({x, below, otherwise}, {edge});
}

Real if_within(const Real& x, double low, double high, const Real& value, double otherwise) {
  if (x.is_fixed()) {
    return x.factor() >= low && x.factor() <= high ? value : otherwise;
  }
  return trace<op::Guard>({value, x}, {low, high, otherwise});
}

Real lookup(const std::vector<double>& table, const Real& index) {
  const auto size = static_cast<double>(table.size());
  if (index.is_fixed()) {
    return table[static_cast<std::size_t>(std::fmin(std::fmax(index.factor(), 0), size - 1))];
  }
  return trace<op::Lookup>({index}, {static_cast<double>(index.graph()->add_table(table)), size});
}

Real lookup(const Table& table, const Real& index) {
  if (index.is_fixed()) {
    return lookup(*table, index);
  }
  const auto start = static_cast<double>(index.graph()->add_table(table));
  return trace<op::Lookup>({index}, {start, static_cast<double>(table->size())});
}

Real pick(const Real& index, const std::vector<double>& values) {
  Real picked = values.front();
  for (std::size_t i = 1; i < values.size(); ++i) {
    if (values[i] != values[i - 1]) {
      picked = if_below(index, static_cast<double>(i) - 0.5, picked, values[i]);
    }
  }
  return picked;
}

Real with_hint(const Real& value, const std::function<BoundingHint(Graph&)>& make_hint) {
  if (value.is_fixed()) {
    return value;
  }
  Graph& graph = *value.graph();
  const BoundingHint hint = make_hint(graph);
  const NodeId node = value.to_node(graph);
  graph.add_hint(node, hint);
  return {graph, node};
}

Real with_hint(Curve curve, const Real& x, const Real& parameter) {
  return with_hint(curve.function(x, parameter), [&](Graph& graph) {
    curve.argument = x.to_node(graph);
    curve.parameter = if_fixed(parameter);
    return curve;
  });
}

Real with_hint(GridFunction curve, const GridFunction::Arguments& x, const Real& parameter) {
  return with_hint(curve.function(x, parameter), [&](Graph& graph) {
    curve.arguments = {x[0].to_node(graph), x[1].to_node(graph), x[2].to_node(graph)};
    curve.parameter = if_fixed(parameter);
    return curve;
  });
}

Real chain_rule(const Real& sum, const Real& rate, const Real& slope) {
  if (rate.is_fixed() || slope.is_fixed()) {
    return sum + rate * slope;
  }
  const double factor = rate.factor() * slope.factor();
  // As in `operator+`, one factor is kept outside the operation. Adding 0.0 turns -0 into +0.
  if (sum.is_fixed()) {
    return with_factor(
        trace<op::Chain>(
            {sum.factor() / factor + 0.0, rate.without_factor(), slope.without_factor()}, {1}),
        factor);
  }
  return with_factor(
      trace<op::Chain>({sum.without_factor(), rate.without_factor(), slope.without_factor()},
                       {factor / sum.factor()}),
      sum.factor());
}

}  // namespace hxopt
