// The instruction set of the vector interpreter. Plain data only, since every per-ISA translation
// unit includes it.
#pragma once

#include <cstddef>
#include <cstdint>

#include "ir/operation_info.hpp"

namespace hxopt {

/// Instruction fusion: an instruction can be a chain of up to this many "links" of one operation.
/// Each link takes the previous link's result as a, and has its own b and constants.
constexpr std::size_t kMaxLinks = 4;
/// A final exponential or logarithm fused into an instruction. Its constants follow the links'.
enum class Finish : std::uint8_t { None, Exp2, Log2 };
constexpr std::size_t kFinishCount = 3;
/// The stack space that a kernel reserves for its slots, in doubles.
constexpr std::size_t kScratchSize = 6144;

/// The most rows in a block. More would push the slots out of the L1 cache.
constexpr std::size_t kBlockRows = 128;

/// The most slots that fit on the stack: the scratch space at one vector of eight lanes per slot.
constexpr std::size_t kMaxSlots = kScratchSize / 8;

/// The rows in a block whose slots are on the heap.
constexpr std::size_t kHeapBlockRows = 32;

/// The most input or output columns that a program may have.
constexpr std::size_t kMaxColumns = 16384;

/// SplitMix64's increment: each random number advances the state of its stream by this much.
constexpr std::uint64_t kRandomStep = 0x9e3779b97f4a7c15;

struct Instruction {
  Op op;
  std::uint8_t links;
  Finish finish;
  std::uint16_t to;                   ///< the slot of the result
  std::uint16_t from[kMaxLinks + 1];  ///< operand slots: a, then each link's b; or a, b and c
  std::uint32_t constants;            ///< the index of the first link's constants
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
  const double* tables;
  const Column<const double>* inputs;
  std::size_t input_count;
  const Column<double>* outputs;
  const std::uint16_t* output_slots;
  std::size_t output_count;
};

/// The entry points of one ISA's translation unit.
struct Kernels {
  const char* isa;
  /// Runs a task on rows [begin, end). `heap` is null, or has room for `kHeapBlockRows` in each
  /// slot and is aligned to 64 bytes.
  void (*run)(const Task& task, std::size_t begin, std::size_t end, double* heap);
  /// The `count` random numbers in [low, low + width) that follow `state`. The same on every ISA.
  void (*uniform)(std::uint64_t state, double low, double width, std::size_t count, double* out);
  /// Clips numbers to [0, 1]. False if one is NaN.
  bool (*confine)(const double* from, std::size_t count, double* to);
};

}  // namespace hxopt
