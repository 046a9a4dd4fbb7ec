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

/// Returns the `Epilogue` that computes `op`, or `None` if there is none.
Epilogue epilogue_of(Op op) {
  if (op == kOp<op::Exp2>) {
    return Epilogue::Exp2;
  }
  return op == kOp<op::Log2> ? Epilogue::Log2 : Epilogue::None;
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
        count_use(operand);
      }
    }
    for (const NodeId id : outputs) {
      count_use(id);  // a use that is never consumed, so an output's slot is never freed
    }
    for (const NodeId id : order) {
      fuse(id);
    }
    if (wanted == Order::EarliestStart) {
      std::sort(order.begin(), order.end(), [&](NodeId a, NodeId b) {
        return std::pair(value(a).start, a) < std::pair(value(b).start, b);
      });
    }
    for (const NodeId id : order) {
      if (graph[id].is<op::Input>()) {
        value(id).slot = static_cast<std::uint16_t>(graph[id].column());
      } else if (!value(id).chain.empty()) {
        emit(id);
      }
    }
    for (const NodeId id : outputs) {
      code.output_slots.push_back(value(id).slot);
    }
  }

  Code code{};

 private:
  /// What the compiler knows about one node of the graph.
  struct Value {
    /// The fused operations that compute this value. Empty if it was fused into a later value.
    std::vector<Node> chain;
    int uses_left = 0;
    int start = 0;  ///< the earliest cycle at which its operands are ready
    std::uint16_t slot = 0;
  };

  Value& value(NodeId id) { return values_[static_cast<std::size_t>(id)]; }

  void count_use(NodeId id) {
    if (id != kNoNode) {
      ++value(id).uses_left;
    }
  }

  /// Instruction fusion: appends the node to its first operand's chain, if that operand has no
  /// other use and the kernels have the fused form. Also finds the node's earliest start.
  void fuse(NodeId id) {
    Node node = graph_[id];
    for (const NodeId operand : node.operands) {
      const int ready = operand == kNoNode ? 0 : value(operand).start + latency(graph_[operand].op);
      value(id).start = std::max(value(id).start, ready);
    }
    const auto can_extend = [&](NodeId operand) {
      if (operand == kNoNode || value(operand).uses_left > 1) {
        return false;
      }
      const Op before = graph_[operand].op;
      if (epilogue_of(node.op) != Epilogue::None) {
        return info_of(before).fuses_with_exp_or_log;
      }
      return info_of(node.op).fuses_with_itself && before == node.op &&
             value(operand).chain.size() < kMaxChainLength;
    };
    auto& [a, b, c] = node.operands;
    // Only operand a can continue a chain, but a product's operands may be swapped.
    if (node.is<op::Multiply>() && can_extend(b)) {
      std::swap(a, b);
    }
    if (can_extend(a)) {
      value(id).chain.swap(value(a).chain);
    }
    value(id).chain.push_back(node);
  }

  /// Appends the instruction for a value's chain, and gives the value a slot.
  void emit(NodeId id) {
    const std::vector<Node>& chain = value(id).chain;
    const Epilogue epilogue = chain.size() > 1 ? epilogue_of(chain.back().op) : Epilogue::None;
    Instruction instruction{.op = chain[0].op,
                            .chain_length = static_cast<std::uint8_t>(
                                chain.size() - (epilogue == Epilogue::None ? 0 : 1)),
                            .epilogue = epilogue,
                            .constants = static_cast<std::uint32_t>(code.constants.size())};
    for (std::size_t i = 0; i < chain[0].operands.size(); ++i) {
      instruction.from[i] = consume(chain[0].operands[i]);
    }
    // Each later operation takes the previous result as its a, so only its b is read from a slot.
    for (std::size_t i = 1; i < instruction.chain_length; ++i) {
      instruction.from[i + 1] = consume(chain[i].operands[1]);
    }
    for (const Node& node : chain) {
      code.constants.insert(code.constants.end(), node.k.begin(), node.k.end());
    }
    instruction.to = value(id).slot = claim_slot();
    code.instructions.push_back(instruction);
  }

  /// Register allocation: returns an operand's slot, and frees it if this is the last use. An
  /// instruction may therefore write its result to the slot of one of its own operands.
  std::uint16_t consume(NodeId id) {
    if (id == kNoNode) {
      return 0;
    }
    if (--value(id).uses_left == 0) {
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
