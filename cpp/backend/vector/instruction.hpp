// The instruction set of the vector interpreter. Plain data only, since every per-ISA translation
// unit includes it.
#pragma once

#include <cstddef>
#include <cstdint>

namespace hxopt {

/// `a`, `b` and `c` are the operands, and k0..k2 are constants.
enum class Op : std::uint8_t {
  Input,       ///< column k0 of the batch (a kernel finds it in slot k0 already)
  Constant,    ///< k0. A unique k1 keeps it from sharing a node with an equal constant
  Affine,      ///< k0 a + k1
  Add,         ///< a + k0 b
  Multiply,    ///< a b
  Divide,      ///< a / b
  Reciprocal,  ///< 1 / a
  Sqrt,        ///< the square root of a
  Exp2,        ///< 2^(k0 a)
  Log2,        ///< log2(a)
  Expm1,       ///< e^(k0 a) - 1
  Exprel,      ///< (e^x - 1) / x with x = k0 a, and 1 at x = 0
  Logrel,      ///< log(1 + a) / a, and 1 at a = 0
  Min,         ///< min(a, b)
  Max,         ///< max(a, b)
  Floor,       ///< the largest whole number not above a
  Select,      ///< b where a < k0, else c
  Lookup,      ///< entry a of the table that starts at k0 and has k1 entries
  Guard,       ///< a where k0 <= b <= k1, else k2
  Excess,      ///< a + e, where e = k0 b + k1 counts only above the tolerance
  Chain,       ///< a + k0 b c, where b c is 0 if either factor is, even beside a NaN
};

constexpr std::size_t kOpCount = static_cast<std::size_t>(Op::Chain) + 1;
constexpr std::size_t kConstantsPerOp = 3;

/// Instruction fusion: an instruction can be a chain of up to this many "links" of one operation.
/// Each link takes the previous link's result as a, and has its own b and constants.
constexpr std::size_t kMaxLinks = 4;
static constexpr bool chains(Op op) {
  return op == Op::Add || op == Op::Multiply || op == Op::Guard || op == Op::Excess;
}

/// A final exponential or logarithm fused into an instruction. Its constants follow the links'.
enum class Finish : std::uint8_t { None, Exp2, Log2 };
constexpr std::size_t kFinishCount = 3;
static constexpr bool can_finish(Op op) {
  return op == Op::Affine || op == Op::Add || op == Op::Multiply;
}

/// The relative tolerance: a limit holds if exceeded by no more than this fraction of its bound.
constexpr double kFeasibilityTolerance = 1e-9;

/// The kernels use a slightly tighter tolerance. Searches converge to the boundary of the feasible
/// region, and a design there must still pass a check that rounds differently.
constexpr double kKernelTolerance = kFeasibilityTolerance - 1e-13;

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
