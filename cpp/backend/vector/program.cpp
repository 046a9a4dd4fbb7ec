#include "backend/vector/program.hpp"

#include <algorithm>
#include <limits>
#include <memory>
#include <stdexcept>
#include <string>

#include "backend/vector/dispatch.hpp"
#include "backend/vector/thread_pool.hpp"
#include "util/error.hpp"

namespace hxopt {
namespace {

/// The smallest amount of work, in rows times instructions, that is worth giving to another thread.
/// It takes several times as long as waking the thread.
constexpr std::size_t kMinWorkPerChunk = std::size_t{1} << 18;

/// A batch of at most this many rows runs the low-latency code.
constexpr std::size_t kFewRows = 16;

/// An instruction stores a slot's index in 16 bits.
constexpr std::size_t kMaxHeapSlots = std::numeric_limits<std::uint16_t>::max();

/// Returns this thread's aligned buffer, grown to hold `slots` slots.
double* heap_slots(std::size_t slots) {
  constexpr std::size_t kAlignment = 64;
  thread_local std::vector<double> buffer;
  const std::size_t needed = slots * kHeapBlockRows;
  buffer.resize(std::max(buffer.size(), needed + (kAlignment / sizeof(double))));
  void* start = buffer.data();
  std::size_t space = buffer.size() * sizeof(double);
  return static_cast<double*>(std::align(kAlignment, needed * sizeof(double), start, space));
}

}  // namespace

Program::Program(Graph& graph, std::size_t input_count, const std::vector<Real>& outputs)
    : kernels_(&active_kernels()), input_count_(input_count), tables_(graph.tables()) {
  if (const std::size_t columns = std::max(input_count, outputs.size()); columns > kMaxColumns) {
    throw InputError(std::to_string(columns) + " columns were asked for; the most is " +
                     std::to_string(kMaxColumns));
  }
  std::vector<NodeId> roots;
  roots.reserve(outputs.size());
  for (const Real& output : outputs) {
    roots.push_back(output.to_node(graph));
  }
  code_ = compile(graph, input_count, roots, Order::DepthFirst);
  low_latency_code_ = compile(graph, input_count, roots, Order::EarliestStart);
  // The slots go on the heap in two cases. They may not fit on the stack at all, as with the
  // outputs of many operating points. Or the code computes derivatives, which keep nearly every
  // intermediate value live, so that the stack would leave room for too few rows per block.
  const auto is_derivative = [](const Instruction& instruction) {
    return instruction.op == kOp<op::Chain>;  // a term of the chain rule
  };
  on_heap_ = code_.slots > kMaxSlots || (code_.slots * kHeapBlockRows > kScratchSize &&
                                         std::any_of(code().begin(), code().end(), is_derivative));
  const std::size_t max_slots = on_heap_ ? kMaxHeapSlots : kMaxSlots;
  if (code_.slots > max_slots) {
    throw std::length_error("the model holds more values at once than the kernels have room for");
  }
  if (low_latency_code_.slots > max_slots) {
    low_latency_code_ = code_;
  }
}

void Program::run(const Column<const double>* inputs, const Column<double>* outputs,
                  std::size_t rows, int threads) const {
  const Code& chosen = rows <= kFewRows ? low_latency_code_ : code_;
  const Task task{.code = chosen.instructions.data(),
                  .code_size = chosen.instructions.size(),
                  .slots = chosen.slots,
                  .constants = chosen.constants.data(),
                  .tables = tables_.data(),
                  .inputs = inputs,
                  .input_count = input_count_,
                  .outputs = outputs,
                  .output_slots = chosen.output_slots.data(),
                  .output_count = output_count()};
  const auto run_rows = [&](std::size_t begin, std::size_t end) {
    kernels_->run(task, begin, end, on_heap_ ? heap_slots(task.slots) : nullptr);
  };
  if (threads == 1) {
    run_rows(0, rows);
    return;
  }
  // A chunk is a whole number of blocks, so only the last chunk can end in a partial block.
  const std::size_t grain =
      ((kMinWorkPerChunk / ((code().size() + 1) * kBlockRows)) + 1) * kBlockRows;
  if (threads == 0) {
    threads = rows < 2 * grain ? 1 : default_threads();
  }
  parallel_for(rows, grain, threads, run_rows);
}

// Declared in ir/graph.hpp. Runs a program of one instruction, with three slots, on one row.
double fold(Op op, const std::array<double, 3>& operands, const Constants& k,
            const double* tables) {
  const Instruction instruction{
      .op = op, .chain_length = 1, .epilogue = Epilogue::None, .to = 0, .from = {0, 1, 2}};
  const Column<const double> inputs[] = {
      {operands.data(), 0}, {&operands[1], 0}, {&operands[2], 0}};
  double result = 0;
  const Column<double> output{&result, 1};
  active_kernels().run(
      {&instruction, 1, 3, k.data(), tables, inputs, 3, &output, &instruction.to, 1}, 0, 1,
      nullptr);
  return result;
}

}  // namespace hxopt
