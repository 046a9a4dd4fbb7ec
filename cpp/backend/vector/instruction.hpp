// The instruction set of the vector interpreter. This header holds only plain data, since the
// translation unit of every ISA includes it. An operation's operands are called a, b and c.
#pragma once

#include <cstddef>
#include <cstdint>

#include "ir/operation_info.hpp"

namespace hxopt {

/// Instruction fusion: one instruction can apply its operation up to this many times in a chain.
/// Each application takes the previous result as operand a, and has its own b and constants.
constexpr std::size_t kMaxChainLength = 4;
/// An exponential or a logarithm that an instruction applies to the result of its chain. Its
/// constants follow those of the chain.
enum class Epilogue : std::uint8_t { None, Exp2, Log2 };
constexpr std::size_t kEpilogueCount = 3;
/// The stack space that a kernel reserves for its slots, in doubles.
constexpr std::size_t kScratchSize = 6144;

/// The maximum number of rows in a block. More would push the slots out of the L1 cache.
constexpr std::size_t kBlockRows = 128;

/// The maximum number of slots on the stack. Each needs at least one vector of eight lanes.
constexpr std::size_t kMaxSlots = kScratchSize / 8;

/// The number of rows in a block whose slots are on the heap.
constexpr std::size_t kHeapBlockRows = 32;

/// The maximum number of input columns, and of output columns, of a program.
constexpr std::size_t kMaxColumns = 16384;

/// SplitMix64's increment: each random number advances the state of its stream by this much.
constexpr std::uint64_t kRandomIncrement = 0x9e3779b97f4a7c15;

/// One instruction. It reads and writes slots, each of which holds one value for every row of a
/// block.
struct Instruction {
  Op op;
  std::uint8_t chain_length;  ///< how many times `op` is applied
  Epilogue epilogue;
  std::uint16_t to;  ///< the slot of the result
  /// The operands' slots: a, b and c for a single operation, or a and then each b of a chain.
  std::uint16_t from[kMaxChainLength + 1];
  std::uint32_t constants;  ///< the index of its first constant in `Task::constants`
};

/// One value per row. The stride is in doubles; a stride of 0 broadcasts one value.
template <class T>
struct Column {
  T* data;
  std::ptrdiff_t stride;
};

/// A compiled program together with the arrays to run it on. Input i arrives in slot i.
struct Task {
  const Instruction* code;
  std::size_t code_size;
  std::size_t slots;
  const double* constants;
  const double* tables;  ///< the data of `Graph::tables`
  const Column<const double>* inputs;
  std::size_t input_count;
  const Column<double>* outputs;
  const std::uint16_t* output_slots;
  std::size_t output_count;
};

/// The entry points of one ISA's translation unit.
struct Kernels {
  const char* isa;
  /// Runs a task on rows [begin, end). If `heap` is null, the slots are on the stack. Otherwise it
  /// must have room for `kHeapBlockRows` doubles per slot, and be aligned to 64 bytes.
  void (*run)(const Task& task, std::size_t begin, std::size_t end, double* heap);
  /// Writes the `count` random numbers in [low, low + width) that follow `state`. They are the same
  /// on every ISA.
  void (*uniform)(std::uint64_t state, double low, double width, std::size_t count, double* out);
  /// Copies `count` numbers, clamped to [0, 1]. False if any is NaN.
  bool (*clamp_to_unit_cube)(const double* from, std::size_t count, double* to);
};

}  // namespace hxopt
