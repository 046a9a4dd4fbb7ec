// The vector interpreter: runs a program on a block of rows at a time. Compiled once for each ISA.
//
// Each instruction is a tight SIMD loop over slots that stay in the L1 cache, so the cost of
// dispatching it is spread over the block. A row's result is bit-identical whatever its position
// and the block's size: every lane runs the same operations, and a partial vector is padded, not
// handed to a scalar loop.
//
// Nothing here may instantiate a std:: template or another shared inline function: the linker
// could pick this ISA's copy for the whole library, and an older CPU would crash on it.
#include "backend/vector/instruction.hpp"
#include "backend/vector/vector_math.hpp"
#include "ir/operations.hpp"

namespace hxopt::HXOPT_ISA {
namespace {

/// The unroll factor, in vectors: enough to hide an operation's latency, and few enough to stay in
/// registers.
constexpr int kUnroll = 4;

constexpr std::size_t kLineRows = 8;  ///< doubles in a cache line

/// The interpreter's state for one block. Each slot holds `count` rows, a multiple of `kLanes`.
struct Block {
  double* slots;
  std::size_t count;
  const double* constants;
  const double* tables;

  [[nodiscard]] double* slot(std::size_t index) const { return slots + (index * count); }
};

/// The argument `x` of an operation's `value` function in ir/operations.hpp.
template <int N>
struct Arguments {
  const Pack<N>&a, &b, &c;
  double k0, k1, k2;
  const double* tables;
};

template <class Operation, int N>
HXOPT_INLINE Pack<N> apply(const Pack<N>& a, const Pack<N>& b, const Pack<N>& c, const double* k,
                           const double* tables) {
  return Operation::value(Arguments<N>{a, b, c, k[0], k[1], k[2], tables});
}

/// Runs an instruction on the rows from `row` on, N vectors at a time, while that many are left.
/// Returns the first row that it has not done.
template <class Operation, int kChainLength, Epilogue kEpilogue, int N>
HXOPT_INLINE std::size_t run_vectors(const Instruction& instruction, const Block& block,
                                     std::size_t row) {
  // Local copies: the compiler must assume that a store aliases the originals, and reload them.
  constexpr int kConstants =
      (kEpilogue == Epilogue::None ? kChainLength : kChainLength + 1) * kConstantsPerOp;
  double k[kConstants];
  unroll<kConstants>([&](std::size_t i) { k[i] = block.constants[instruction.constants + i]; });
  const double* from[kMaxChainLength + 1];
  unroll<kMaxChainLength + 1>([&](std::size_t i) { from[i] = block.slot(instruction.from[i]); });
  double* const to = block.slot(instruction.to);
  const double* const tables = block.tables;

  for (const std::size_t count = block.count; row + (N * kLanes) <= count; row += N * kLanes) {
    const auto operand = [&](std::size_t i) { return Pack<N>::load(from[i] + row); };
    auto a = operand(0);
    unroll<kChainLength>([&](std::size_t i) {
      // `operand(2)` is c for a single operation. The operations that form chains have no c.
      a = apply<Operation>(a, operand(i + 1), operand(2), k + (i * kConstantsPerOp), tables);
    });
    if constexpr (kEpilogue != Epilogue::None) {
      using Last = std::conditional_t<kEpilogue == Epilogue::Exp2, op::Exp2, op::Log2>;
      a = apply<Last>(a, a, a, k + (kChainLength * kConstantsPerOp), tables);
    }
    a.store(to + row);
  }
  return row;
}

/// The handler of one kind of instruction: runs it on all the rows of a block.
template <class Operation, int kChainLength, Epilogue kEpilogue, bool kOneVector>
HXOPT_FLATTEN void execute(const Instruction& instruction, const Block& block) {
  if constexpr (kOneVector) {
    run_vectors<Operation, kChainLength, kEpilogue, 1>(
        instruction, {block.slots, kLanes, block.constants, block.tables}, 0);
  } else {
    run_vectors<Operation, kChainLength, kEpilogue, 1>(
        instruction, block,
        run_vectors<Operation, kChainLength, kEpilogue, kUnroll>(instruction, block, 0));
  }
}

/// The dispatch table, with a handler for each valid combination of operation, chain length and
/// epilogue. With `kOneVector`, the handlers are specialised for a block of one vector.
template <bool kOneVector>
struct Handlers {
  void (*table[kEpilogueCount * Operations::size * kMaxChainLength])(const Instruction&,
                                                                     const Block&) = {};

  static constexpr std::size_t index(const Instruction& instruction) {
    const std::size_t kind = (static_cast<std::size_t>(instruction.epilogue) * Operations::size) +
                             static_cast<std::size_t>(instruction.op);
    return (kind * kMaxChainLength) + instruction.chain_length - 1;
  }

  /// Adds an operation's handlers for chains of `kChainLength` and longer.
  template <class Operation, std::size_t kChainLength = 1>
  constexpr void add() {
    constexpr Op op = kOp<Operation>;
    table[index({op, kChainLength, Epilogue::None})] =
        execute<Operation, kChainLength, Epilogue::None, kOneVector>;
    if constexpr (Operation::info.fuses_with_exp_or_log) {
      table[index({op, kChainLength, Epilogue::Exp2})] =
          execute<Operation, kChainLength, Epilogue::Exp2, kOneVector>;
      table[index({op, kChainLength, Epilogue::Log2})] =
          execute<Operation, kChainLength, Epilogue::Log2, kOneVector>;
    }
    if constexpr (Operation::info.fuses_with_itself && kChainLength < kMaxChainLength) {
      add<Operation, kChainLength + 1>();
    }
  }

  constexpr Handlers() {
    Operations::for_each([this]<class Operation>(Operation) { this->template add<Operation>(); });
  }
};

/// Copies `count` rows of each input, from row `first` on, into its slot, and pads the slot with
/// the last of them.
void read_inputs(const Task& task, std::size_t first, std::size_t count, const Block& block) {
  for (std::size_t i = 0; i < task.input_count; ++i) {
    const std::ptrdiff_t stride = task.inputs[i].stride;
    const double* from = task.inputs[i].data + (static_cast<std::ptrdiff_t>(first) * stride);
    double* const to = block.slot(i);
    std::size_t row = 0;
    for (; row + kLanes <= count; row += kLanes, from += std::ptrdiff_t{kLanes} * stride) {
      (stride == 1 ? Vector::load_unaligned(from) : gather(from, stride)).store_aligned(to + row);
    }
    if (count == 1) {
      Vector(*from).store_aligned(to);
      continue;
    }
    for (; row < count; ++row, from += stride) {
      to[row] = *from;
    }
    for (; row < block.count; ++row) {
      to[row] = to[count - 1];
    }
  }
}

void write_outputs(const Task& task, std::size_t first, std::size_t count, const Block& block) {
  for (std::size_t i = 0; i < task.output_count; ++i) {
    const std::ptrdiff_t stride = task.outputs[i].stride;
    double* const to = task.outputs[i].data + (static_cast<std::ptrdiff_t>(first) * stride);
    const double* const from = block.slot(task.output_slots[i]);
    std::size_t row = 0;
    for (; stride == 1 && row + kLanes <= count; row += kLanes) {
      Vector::load_aligned(from + row).store_unaligned(to + row);
    }
    for (; row < count; ++row) {
      to[static_cast<std::ptrdiff_t>(row) * stride] = from[row];
    }
  }
}

/// Prefetches eight rows. Column i is touched at row i mod 8, and this diagonal covers the cache
/// lines of both row-major and column-major arrays.
template <class T>
HXOPT_INLINE void prefetch_rows(const Column<T>* columns, std::size_t count, std::size_t first) {
  for (std::size_t i = 0; i < count; ++i) {
    const auto row = static_cast<std::ptrdiff_t>(first + (i % kLineRows));
    prefetch(columns[i].data + (row * columns[i].stride));
  }
}

/// The interpreter loop. Rows up to `prefetch_end` are prefetched a few at a time between
/// instructions, so that the next block does not wait for memory.
template <bool kOneVector>
void run_block(const Task& task, std::size_t first, std::size_t count, std::size_t prefetch_end,
               double* slots) {
  static constexpr Handlers<kOneVector> handlers;
  const Block block{slots, (count + kLanes - 1) / kLanes * kLanes, task.constants, task.tables};
  read_inputs(task, first, count, block);
  std::size_t next = first + count;
  for (std::size_t i = 0; i < task.code_size; ++i) {
    handlers.table[Handlers<kOneVector>::index(task.code[i])](task.code[i], block);
    if (!kOneVector && i % 2 == 0 && next + kLineRows <= prefetch_end) {
      prefetch_rows(task.inputs, task.input_count, next);
      prefetch_rows(task.outputs, task.output_count, next);
      next += kLineRows;
    }
  }
  write_outputs(task, first, count, block);
}

/// Implements `Kernels::run`. On the stack, the blocks shrink until all the slots fit.
void run(const Task& task, std::size_t begin, std::size_t end, double* heap) {
  alignas(64) double stack[kScratchSize];
  double* const slots = heap != nullptr ? heap : stack;
  std::size_t block_rows = heap != nullptr ? kHeapBlockRows : kBlockRows;
  while (heap == nullptr && block_rows * task.slots > kScratchSize) {
    block_rows /= 2;
  }
  for (; begin < end; begin += block_rows) {
    const std::size_t count = end - begin < block_rows ? end - begin : block_rows;
    const std::size_t prefetch_end = end - begin < 2 * block_rows ? end : begin + (2 * block_rows);
    (count <= kLanes ? run_block<true> : run_block<false>)(task, begin, count, prefetch_end, slots);
  }
}

/// SplitMix64 (Steele, Lea and Flood 2014). Each number depends on its counter alone, so the
/// compiler can vectorise the loop.
void uniform(std::uint64_t state, double low, double width, std::size_t count, double* out) {
  for (std::size_t i = 0; i < count; ++i) {
    state += kRandomIncrement;
    std::uint64_t z = (state ^ (state >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    const auto bits = static_cast<std::int64_t>((z ^ (z >> 31)) >> 11);
    out[i] = low + (width * 0x1p-53 * static_cast<double>(bits));
  }
}

bool clamp_to_unit_cube(const double* from, std::size_t count, double* to) {
  Vector saw_nan(0.0);  // 1 where a lane has met a NaN
  std::size_t i = 0;
  for (; i + kLanes <= count; i += kLanes) {
    const Vector x = Vector::load_unaligned(from + i);
    saw_nan = select(xsimd::isnan(x), Vector(1.0), saw_nan);
    min(max(x, Vector(0.0)), Vector(1.0)).store_unaligned(to + i);
  }
  for (; i < count; ++i) {
    const Vector x(from[i]);
    saw_nan = select(xsimd::isnan(x), Vector(1.0), saw_nan);
    to[i] = min(max(x, Vector(0.0)), Vector(1.0)).first();
  }
  return xsimd::none(saw_nan > Vector(0.0));
}

}  // namespace

// The declaration gives the constant external linkage, for dispatch.cpp.
extern const Kernels kernels;
const Kernels kernels = {.isa = HXOPT_ISA_NAME,
                         .run = run,
                         .uniform = uniform,
                         .clamp_to_unit_cube = clamp_to_unit_cube};

}  // namespace hxopt::HXOPT_ISA
