// Compiles a traced graph into instructions for the vector interpreter in kernel.cpp.
//
// The passes are dead-code elimination (`Graph::schedule`), instruction fusion, instruction
// scheduling and register allocation. The registers are called slots, and each holds one value for
// every row of a block. No pass reorders the operations within an expression or changes their
// rounding, so a result is bit-identical whatever is fused and whichever `Order` is used.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "backend/vector/instruction.hpp"
#include "ir/graph.hpp"

namespace hxopt {

/// The output of the compiler.
struct Code {
  std::vector<Instruction> instructions;
  std::vector<double> constants;
  std::vector<std::uint16_t> output_slots;  ///< the slot in which each output ends up
  std::size_t slots;                        ///< the number of slots that the code uses
};

/// The goal of instruction scheduling.
enum class Order : std::uint8_t {
  DepthFirst,     ///< for large batches: low register pressure keeps the slots in the cache
  EarliestStart,  ///< for a few rows: the CPU overlaps independent instructions
};

/// Compiles the part of a graph that `outputs` need. The code expects input i in slot i, and may
/// reuse that slot after its last read.
Code compile(const Graph& graph, std::size_t input_count, const std::vector<NodeId>& outputs,
             Order order);

}  // namespace hxopt
