// Turns a graph into instructions on numbered slots.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "engine/graph.hpp"
#include "engine/instruction.hpp"

namespace hxopt {

struct Code {
  std::vector<Instruction> instructions;
  std::vector<double> constants;
  std::vector<std::uint16_t> output_slots;
  std::size_t slots;
};

enum class Order : std::uint8_t {
  FewSlots,  ///< for many rows, whose slots should stay in the cache
  Soonest,   ///< for one row, where the CPU can only overlap independent instructions
};

/// Input i is in slot i at the start. Chaining changes no operation, and so no bit of a result.
Code compile(const Graph& graph, std::size_t input_count, const std::vector<NodeId>& outputs,
             Order order);

}  // namespace hxopt
