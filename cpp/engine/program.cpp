#include "engine/program.hpp"

#include <algorithm>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>

#include "engine/dispatch.hpp"
#include "engine/error.hpp"
#include "engine/thread_pool.hpp"

namespace hxopt {
namespace {

/// Rows times instructions worth handing to another thread: several times what waking one costs.
constexpr std::size_t kWorkPerPiece = std::size_t{1} << 19;

/// Pieces are whole numbers of the largest block, so that only the last has a tail.
constexpr std::size_t kRowsPerBlock = 128;

/// The operation that gives the same bits with operands a and b exchanged.
std::optional<Op> swapped(Op op) {
  switch (op) {
    case Op::Add: return Op::AddSwapped;
    case Op::Multiply: return Op::Multiply;
    case Op::Divide: return Op::DivideSwapped;
    default: return std::nullopt;
  }
}

/// Turns a graph into code for a machine with one accumulator and numbered slots.
class Compiler {
 public:
  Compiler(const Graph& graph, std::size_t input_count, const std::vector<NodeId>& outputs)
      : outputs_(outputs), values_(graph.size()), slot_count_(input_count) {
    plan(graph);
    for (const Step& step : steps_) {
      emit(step);
    }
  }

  [[nodiscard]] std::vector<Instruction> take_code() { return std::move(code_); }
  [[nodiscard]] std::size_t slot_count() const { return slot_count_; }

 private:
  /// A node as it will be run. Its first operand is kNoNode if the accumulator already holds it.
  struct Step {
    NodeId id;
    Node node;
  };

  struct Value {
    std::uint16_t slot = 0;
    int reads_left = 0;  ///< reads from its slot; a value with none is never stored
  };

  Value& value(NodeId id) { return values_[static_cast<std::size_t>(id)]; }

  void plan(const Graph& graph) {
    NodeId held = kNoNode;
    for (const NodeId id : graph.schedule(outputs_)) {
      Node node = graph[id];
      auto& [a, b, c] = node.operands;
      if (node.op == Op::Input) {
        value(id).slot = static_cast<std::uint16_t>(node.k[0]);
        if (std::find(outputs_.begin(), outputs_.end(), id) == outputs_.end()) {
          continue;
        }
        node = {.op = Op::Load, .operands = {kNoNode, id, kNoNode}};
      } else if (const auto other = swapped(node.op); other && a != held && b == held) {
        node.op = *other;
        std::swap(a, b);
      }
      if (a == held) {
        a = kNoNode;
      }
      for (const NodeId operand : node.operands) {
        if (operand != kNoNode) {
          ++value(operand).reads_left;
        }
      }
      steps_.push_back({.id = id, .node = node});
      held = id;
    }
  }

  void emit(const Step& step) {
    const auto [a, b, c] = step.node.operands;
    const auto [k0, k1, k2, k3] = step.node.k;
    if (a != kNoNode) {
      code_.push_back({.op = Op::Load, .b = read(a)});
    }
    code_.push_back({.op = step.node.op, .b = read(b), .c = read(c), .k = {k0, k1, k2, k3}});
    if (step.node.op != Op::Load && value(step.id).reads_left > 0) {
      value(step.id).slot = claim_slot();
      code_.push_back({.op = Op::Store, .b = value(step.id).slot});
    }
    for (std::size_t column = 0; column < outputs_.size(); ++column) {
      if (outputs_[column] == step.id) {
        code_.push_back({.op = Op::Output, .b = static_cast<std::uint16_t>(column)});
      }
    }
  }

  /// The slot of an operand, which is free for reuse after its last read.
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
      return static_cast<std::uint16_t>(slot_count_++);
    }
    const std::uint16_t slot = free_slots_.back();
    free_slots_.pop_back();
    return slot;
  }

  const std::vector<NodeId>& outputs_;
  std::vector<Value> values_;
  std::vector<Step> steps_;
  std::vector<Instruction> code_;
  std::vector<std::uint16_t> free_slots_;
  std::size_t slot_count_;
};

}  // namespace

Program::Program(Graph& graph, std::size_t input_count, const std::vector<Real>& outputs)
    : kernels_(&active_kernels()),
      input_count_(input_count),
      output_count_(outputs.size()),
      tables_(graph.tables()) {
  if (const std::size_t columns = std::max(input_count, outputs.size()); columns > kMaxColumns) {
    throw InputError(std::to_string(columns) + " columns were asked for; the most is " +
                     std::to_string(kMaxColumns));
  }
  std::vector<NodeId> roots;
  roots.reserve(outputs.size());
  for (const Real& output : outputs) {
    roots.push_back(output.record(graph));
  }
  Compiler compiler(graph, input_count, roots);
  code_ = compiler.take_code();
  slots_ = compiler.slot_count();
  if (slots_ > kMaxSlots) {
    throw std::length_error("the model holds more values at once than the kernels have room for");
  }
}

void Program::run(const Column<const double>* inputs, const Column<double>* outputs,
                  std::size_t rows, int threads) const {
  const struct Work {
    const Kernels* kernels;
    Task task;
  } work{kernels_,
         {code_.data(), code_.size(), slots_, tables_.data(), inputs, input_count_, outputs}};
  const std::size_t blocks = kWorkPerPiece / ((code_.size() + 1) * kRowsPerBlock);
  const std::size_t grain = (blocks + 1) * kRowsPerBlock;
  if (threads == 0) {
    threads = rows < 2 * grain ? 1 : default_threads();
  }
  const auto run_rows = [](const void* context, std::size_t begin, std::size_t end) {
    const auto* shared = static_cast<const Work*>(context);
    shared->kernels->run(shared->task, begin, end);
  };
  parallel_rows(rows, grain, threads, run_rows, &work);
}

double compute(Op op, const std::array<double, 3>& operands, const std::array<double, 4>& k) {
  const Instruction code[] = {{.op = Op::Load, .b = 0},
                              {.op = op, .b = 1, .c = 2, .k = {k[0], k[1], k[2], k[3]}},
                              {.op = Op::Output, .b = 0}};
  const Column<const double> inputs[] = {
      {operands.data(), 0}, {&operands[1], 0}, {&operands[2], 0}};
  double result = 0;
  const Column<double> output{&result, 1};
  active_kernels().run({code, 3, 3, nullptr, inputs, 3, &output}, 0, 1);
  return result;
}

}  // namespace hxopt
