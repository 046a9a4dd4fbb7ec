#include "ir/derivative.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>

namespace hxopt {
namespace {

/// `formula`, or near x = 0, where that loses its digits, the series c0 + c1 x + c2 x^2.
Real or_series(const Real& formula, const Real& x, double c0, double c1, double c2) {
  return if_below(square(x), 1e-8, c0 + x * (c1 + c2 * x), formula);
}

/// The partial derivative of a node with respect to its operand number `which`.
Real partial(Graph& graph, NodeId id, std::size_t which) {
  const Node node = graph[id];  // a copy, since the graph grows
  const auto operand = [&](std::size_t i) {
    return node.operands[i] == kNoNode ? Real() : Real(graph, node.operands[i]);
  };
  const Real y(graph, id), a = operand(0), b = operand(1), c = operand(2);
  const Constants& k = node.k;
  const bool first = which == 0;
  const auto if_it_is = [&](std::size_t i) { return static_cast<double>(which == i); };
  switch (node.op) {
    case Op::Affine: return k[0];
    case Op::Add: return first ? 1 : k[0];
    case Op::Multiply: return first ? b : a;
    case Op::Divide: return first ? 1 / b : -y * (1 / b);
    case Op::Reciprocal: return -square(y);
    case Op::Sqrt: return 0.5 / y;
    case Op::Exp2: return k[0] * std::numbers::ln2 * y;
    case Op::Log2: return std::numbers::log2e / a;
    case Op::Expm1: return k[0] * (y + 1);
    case Op::Exprel: {
      const Real x = k[0] * a;
      return k[0] * or_series((1 + (x - 1) * y) / x, x, 1.0 / 2, 1.0 / 3, 1.0 / 8);
    }
    case Op::Logrel: return or_series((1 / (1 + a) - y) / a, a, -1.0 / 2, 2.0 / 3, -3.0 / 4);
    case Op::Min: return if_below(b - a, 0, if_it_is(1), if_it_is(0));
    case Op::Max: return if_below(b - a, 0, if_it_is(0), if_it_is(1));
    case Op::Select: return first ? 0 : if_below(a, k[0], if_it_is(1), if_it_is(2));
    case Op::Guard: return first ? if_within(b, k[0], k[1], 1, 0) : 0;
    case Op::Excess: return first ? 1 : k[0] * if_below(k[0] * b + k[1], kKernelTolerance, 0, 1);
    case Op::Chain: return first ? 1 : k[0] * (which == 1 ? c : b);
    case Op::Input:
    case Op::Constant:
    case Op::Floor:
    case Op::Lookup: break;
  }
  return 0;
}

bool is_zero(const Real& x) { return is_same(x, 0); }

std::size_t place_of(NodeId id) { return static_cast<std::size_t>(id); }

/// The nodes that `ys` depend on, each after its operands.
std::vector<NodeId> nodes_behind(const Graph& graph, const std::vector<Real>& ys) {
  std::vector<NodeId> roots(ys.size());
  std::transform(ys.begin(), ys.end(), roots.begin(), std::mem_fn(&Real::node));
  std::vector<NodeId> nodes = graph.schedule(roots);
  std::sort(nodes.begin(), nodes.end());
  return nodes;
}

}  // namespace

std::vector<Real> gradient(const Real& y, const std::vector<Real>& xs,
                           const std::set<NodeId>& trends) {
  std::vector<Real> slopes(xs.size());
  if (y.is_fixed()) {
    return slopes;
  }
  Graph& graph = *y.graph();
  const std::vector<NodeId> nodes = nodes_behind(graph, {y});
  std::vector<Real> adjoints(graph.size());  // for each node, dy / d(that node)
  adjoints[place_of(y.node())] = y.factor();
  for (std::size_t left = nodes.size(); left > 0; --left) {
    const NodeId id = nodes[left - 1];
    const Real adjoint = adjoints[place_of(id)];
    const auto operands = graph[id].operands;
    for (std::size_t i = 0; i < operands.size() && !is_zero(adjoint); ++i) {
      if (operands[i] != kNoNode) {
        const Real slope = trends.contains(id) ? Real(graph, id) / Real(graph, operands[i])
                                               : partial(graph, id, i);
        Real& sum = adjoints[place_of(operands[i])];
        sum = chain_rule(sum, adjoint, slope);
      }
    }
  }
  std::transform(xs.begin(), xs.end(), slopes.begin(),
                 [&](const Real& x) { return adjoints[place_of(x.node())]; });
  return slopes;
}

std::vector<Real> directional_derivatives(const std::vector<Real>& ys, const std::vector<Real>& xs,
                                          const std::vector<Real>& rates) {
  std::vector<Real> slopes(ys.size());
  if (xs.empty()) {
    return slopes;
  }
  Graph& graph = *xs.front().graph();
  std::vector<Real> tangents(graph.size());  // for each node, its rate of change
  for (std::size_t i = 0; i < xs.size(); ++i) {
    tangents[place_of(xs[i].node())] = rates[i];
  }
  for (const NodeId id : nodes_behind(graph, ys)) {
    const auto operands = graph[id].operands;
    for (std::size_t i = 0; i < operands.size() && operands[i] != kNoNode; ++i) {
      if (const Real rate = tangents[place_of(operands[i])]; !is_zero(rate)) {
        tangents[place_of(id)] = chain_rule(tangents[place_of(id)], rate, partial(graph, id, i));
      }
    }
  }
  std::transform(ys.begin(), ys.end(), slopes.begin(), [&](const Real& y) {
    return y.is_fixed() ? 0 : y.factor() * tangents[place_of(y.node())];
  });
  return slopes;
}

}  // namespace hxopt
