#include "backend/vector/compiler.hpp"

#include <algorithm>
#include <utility>

namespace hxopt {
namespace {

/// Approximate latency in cycles, for instruction scheduling.
int latency(Op op) {
  switch (info_of(op).cost) {
    case Cost::Arithmetic: return 10;
    case Cost::Division: return 20;
    default: return 60;
  }
}

Finish finish_of(Op op) {
  if (op == kOp<op::Exp2>) {
    return Finish::Exp2;
  }
  return op == kOp<op::Log2> ? Finish::Log2 : Finish::None;
}

class Compiler {
 public:
  Compiler(const Graph& graph, std::size_t input_count, const std::vector<NodeId>& outputs,
           Order wanted)
      : graph_(graph), values_(graph.size()) {
    code.slots = std::max<std::size_t>(input_count, 1);
    std::vector<NodeId> order = graph.schedule(outputs);
    for (const NodeId id : order) {
      for (const NodeId operand : graph[id].operands) {
        read_later(operand);
      }
    }
    for (const NodeId id : outputs) {
      read_later(id);  // a use that is never consumed, so an output's slot is never freed
    }
    for (const NodeId id : order) {
      link(id);
    }
    if (wanted == Order::Soonest) {
      std::sort(order.begin(), order.end(), [&](NodeId a, NodeId b) {
        return std::pair(value(a).start, a) < std::pair(value(b).start, b);
      });
    }
    for (const NodeId id : order) {
      if (graph[id].is<op::Input>()) {
        value(id).slot = static_cast<std::uint16_t>(graph[id].column());
      } else if (!value(id).links.empty()) {
        emit(id);
      }
    }
    for (const NodeId id : outputs) {
      code.output_slots.push_back(value(id).slot);
    }
  }

  Code code{};

 private:
  struct Value {
    /// The fused operations that compute this value. Empty if it was fused into a later one.
    std::vector<Node> links;
    int reads_left = 0;
    int start = 0;  ///< the earliest cycle at which its operands are ready
    std::uint16_t slot = 0;
  };

  Value& value(NodeId id) { return values_[static_cast<std::size_t>(id)]; }

  void read_later(NodeId id) {
    if (id != kNoNode) {
      ++value(id).reads_left;
    }
  }

  /// Instruction fusion: appends the node to its first operand's chain, if that operand has no
  /// other use and the kernels have the fused form. Also finds the node's earliest start.
  void link(NodeId id) {
    Node node = graph_[id];
    for (const NodeId operand : node.operands) {
      const int ready = operand == kNoNode ? 0 : value(operand).start + latency(graph_[operand].op);
      value(id).start = std::max(value(id).start, ready);
    }
    const auto continues = [&](NodeId operand) {
      if (operand == kNoNode || value(operand).reads_left > 1) {
        return false;
      }
      const Op before = graph_[operand].op;
      if (finish_of(node.op) != Finish::None) {
        return info_of(before).fuses_with_exp_or_log;
      }
      return info_of(node.op).fuses_with_itself && before == node.op &&
             value(operand).links.size() < kMaxLinks;
    };
    auto& [a, b, c] = node.operands;
    if (node.is<op::Multiply>() && continues(b)) {
      std::swap(a, b);
    }
    if (continues(a)) {
      value(id).links.swap(value(a).links);
    }
    value(id).links.push_back(node);
  }

  void emit(NodeId id) {
    const std::vector<Node>& links = value(id).links;
    const Finish finish = links.size() > 1 ? finish_of(links.back().op) : Finish::None;
    Instruction step{
        .op = links[0].op,
        .links = static_cast<std::uint8_t>(links.size() - (finish == Finish::None ? 0 : 1)),
        .finish = finish,
        .constants = static_cast<std::uint32_t>(code.constants.size())};
    for (std::size_t i = 0; i < links[0].operands.size(); ++i) {
      step.from[i] = read(links[0].operands[i]);
    }
    for (std::size_t i = 1; i < step.links; ++i) {
      step.from[i + 1] = read(links[i].operands[1]);
    }
    for (const Node& node : links) {
      code.constants.insert(code.constants.end(), node.k.begin(), node.k.end());
    }
    step.to = value(id).slot = claim_slot();
    code.instructions.push_back(step);
  }

  /// Register allocation: returns an operand's slot, and frees it if this is the last use. An
  /// instruction may therefore write its result to the slot of one of its own operands.
  std::uint16_t read(NodeId id) {
    if (id == kNoNode) {
      return 0;
    }
    if (--value(id).reads_left == 0) {
      free_slots_.push_back(value(id).slot);
    }
    return value(id).slot;
  }

  std::uint16_t claim_slot() {
    if (free_slots_.empty()) {
      return static_cast<std::uint16_t>(code.slots++);
    }
    const std::uint16_t slot = free_slots_.back();
    free_slots_.pop_back();
    return slot;
  }

  const Graph& graph_;
  std::vector<Value> values_;
  std::vector<std::uint16_t> free_slots_;
};

}  // namespace

Code compile(const Graph& graph, std::size_t input_count, const std::vector<NodeId>& outputs,
             Order order) {
  return Compiler(graph, input_count, outputs, order).code;
}

}  // namespace hxopt
