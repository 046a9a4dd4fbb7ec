#include "backend/c/statements.hpp"

#include <algorithm>
#include <map>

#include "backend/c/expression.hpp"

namespace hxopt::c {
namespace {

/// An expression that is used once, and has at most this many characters, gets no variable.
constexpr std::size_t kMaxInlinedLength = 44;
/// Nodes are reordered within windows of this many, or too many values would be live at once.
constexpr std::size_t kWindow = 500;

/// The argument `x` of an operation's `c_form` function in ir/operations.hpp.
struct Arguments {
  Expression a, b, c;
  double k0, k1, k2;
  const std::string* tables;  ///< the name of the C array that holds the graph's tables

  /// The address at which the operation's table starts.
  [[nodiscard]] Expression table() const {
    return Expression(*tables + " + " + std::to_string(static_cast<long>(k0)));
  }
};

/// Instruction scheduling: puts slow operations that do not wait for each other side by side, so
/// that the CPU can overlap them.
std::vector<NodeId> overlap_slow_operations(const Graph& graph, const std::vector<NodeId>& nodes) {
  std::vector<NodeId> order;
  for (std::size_t start = 0; start < nodes.size(); start += kWindow) {
    std::map<NodeId, int> depths;  // the number of slow operations on the longest path to a node
    std::multimap<int, NodeId> by_depth;
    for (std::size_t i = start; i < std::min(start + kWindow, nodes.size()); ++i) {
      const Node& node = graph[nodes[i]];
      int depth = 0;
      for (const NodeId operand : node.operands) {
        depth = std::max(depth, depths[operand]);
      }
      depths[nodes[i]] = depth + (info_of(node.op).cost == Cost::Arithmetic ? 0 : 1);
      by_depth.emplace(depths[nodes[i]], nodes[i]);
    }
    for (const auto& [depth, id] : by_depth) {
      order.push_back(id);
    }
  }
  return order;
}

/// Returns the C for one node. `expressions` must hold the C for each of its operands.
Expression expression_of(const Node& node, const std::map<NodeId, Expression>& expressions,
                         const std::string& tables) {
  const auto [a, b, c] = node.operands;
  Arguments x{expressions.at(a),
              expressions.at(b),
              expressions.at(c),
              node.k[0],
              node.k[1],
              node.k[2],
              &tables};
  if (node.is<op::Input>()) {
    x.a = Expression("inputs[" + std::to_string(node.column()) + "]");
  }
  Expression result = 0;
  Operations::visit(node.op, [&](auto operation) { result = operation.c_form(x); });
  return result.without_sign_folding();
}

}  // namespace

Statements write_statements(const Graph& graph, const std::vector<NodeId>& wanted,
                            const std::set<NodeId>& named, const std::string& tables) {
  const std::vector<NodeId> order = overlap_slow_operations(graph, graph.schedule(wanted));
  std::map<NodeId, int> uses;
  for (const NodeId id : wanted) {
    ++uses[id];
  }
  for (const NodeId id : order) {
    for (const NodeId operand : graph[id].operands) {
      ++uses[operand];
    }
  }

  Statements code;
  std::map<NodeId, Expression> expressions = {{kNoNode, 0}};  // 0 fills an unused operand
  for (const NodeId id : order) {
    const Node& node = graph[id];
    Expression value = expression_of(node, expressions, tables);
    const bool inlined = uses[id] == 1 && value.text().size() <= kMaxInlinedLength &&
                         !node.is<op::Input>() && !named.contains(id);
    if (!inlined && !node.is<op::Constant>()) {
      code.assignments.emplace_back(id, value.text());
      value = Expression("v" + std::to_string(code.assignments.size() - 1));
    }
    expressions.emplace(id, value);
    if (const char* function = info_of(node.op).c_function) {
      code.functions.insert(function);
    }
  }
  for (const NodeId id : wanted) {
    code.results.push_back(expressions.at(id).text());
  }
  return code;
}

}  // namespace hxopt::c
