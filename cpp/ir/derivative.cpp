#include "ir/derivative.hpp"

#include <algorithm>
#include <array>
#include <functional>

namespace hxopt {
namespace {

/// The argument `x` of an operation's `derivative` function in operations.hpp: the operands, the
/// constants, and the operation's own value y.
struct DerivativeArguments {
  Real a, b, c;
  double k0, k1, k2;
  Real y;

  static auto partials(const auto&... slopes) {
    return std::array<Real, sizeof...(slopes)>{Real(slopes)...};
  }
};

/// The partial derivative of a node with respect to each of its operands.
std::array<Real, kMaxOperands> partials_of(Graph& graph, NodeId id) {
  const Node node = graph[id];  // a copy, since the graph grows
  const auto operand = [&](std::size_t i) {
    return node.operands[i] == kNoNode ? Real() : Real(graph, node.operands[i]);
  };
  const auto [k0, k1, k2] = node.k;
  const DerivativeArguments x{operand(0), operand(1), operand(2), k0, k1, k2, {graph, id}};
  std::array<Real, kMaxOperands> all;
  Operations::visit(node.op, [&]<class Operation>(Operation) {
    const std::array<Real, Operation::info.arity> given = Operation::derivative(x);
    std::ranges::copy(given, all.begin());
  });
  return all;
}

bool is_zero(const Real& x) { return is_same(x, 0); }

std::size_t index_of(NodeId id) { return static_cast<std::size_t>(id); }

/// Returns the nodes of `ys` and all that they depend on, each after its operands.
std::vector<NodeId> dependencies_of(const Graph& graph, const std::vector<Real>& ys) {
  std::vector<NodeId> roots(ys.size());
  std::transform(ys.begin(), ys.end(), roots.begin(), std::mem_fn(&Real::node));
  std::vector<NodeId> nodes = graph.schedule(roots);
  std::sort(nodes.begin(), nodes.end());
  return nodes;
}

}  // namespace

std::vector<Real> gradient(const Real& y, const std::vector<Real>& xs,
                           const std::set<NodeId>& smoothed) {
  std::vector<Real> slopes(xs.size());
  if (y.is_fixed()) {
    return slopes;
  }
  Graph& graph = *y.graph();
  const std::vector<NodeId> nodes = dependencies_of(graph, {y});
  std::vector<Real> adjoints(graph.size());  // for each node, dy / d(that node)
  adjoints[index_of(y.node())] = y.factor();
  for (std::size_t remaining = nodes.size(); remaining > 0; --remaining) {
    const NodeId id = nodes[remaining - 1];
    const Real adjoint = adjoints[index_of(id)];
    if (is_zero(adjoint)) {
      continue;
    }
    const auto operands = graph[id].operands;
    auto partials = partials_of(graph, id);
    if (smoothed.contains(id)) {
      partials[0] = Real(graph, id) / Real(graph, operands[0]);
    }
    for (std::size_t i = 0; i < operands.size() && operands[i] != kNoNode; ++i) {
      Real& sum = adjoints[index_of(operands[i])];
      sum = chain_rule(sum, adjoint, partials[i]);
    }
  }
  std::transform(xs.begin(), xs.end(), slopes.begin(),
                 [&](const Real& x) { return adjoints[index_of(x.node())]; });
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
    tangents[index_of(xs[i].node())] = rates[i];
  }
  for (const NodeId id : dependencies_of(graph, ys)) {
    const auto operands = graph[id].operands;
    const auto moves = [&](NodeId x) { return x != kNoNode && !is_zero(tangents[index_of(x)]); };
    if (std::ranges::none_of(operands, moves)) {
      continue;
    }
    const auto partials = partials_of(graph, id);
    for (std::size_t i = 0; i < operands.size(); ++i) {
      if (moves(operands[i])) {
        Real& sum = tangents[index_of(id)];
        sum = chain_rule(sum, tangents[index_of(operands[i])], partials[i]);
      }
    }
  }
  std::transform(ys.begin(), ys.end(), slopes.begin(), [&](const Real& y) {
    return y.is_fixed() ? 0 : y.factor() * tangents[index_of(y.node())];
  });
  return slopes;
}

}  // namespace hxopt
