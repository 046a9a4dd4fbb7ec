// Runs a compiled program on a block of rows at a time. Compiled once for each ISA.
//
// The block's accumulator stays in vector registers from one instruction to the next, and the
// other operands stay in the L1 cache. A row's bits depend neither on its place in a block nor on
// the block's size, since every lane runs the same operations.
//
// Nothing here may instantiate a std:: template or another shared inline function: the linker
// could keep this unit's copy for everyone, and an older CPU would crash on it.
#include "engine/instruction.hpp"
#include "engine/vector_math.hpp"

namespace hxopt::HXOPT_ISA {
namespace {

/// Vectors in a full block: what the register file holds beside the temporaries of exp2.
constexpr int kFullBlock = 8;

/// Copies `count` rows of each input into its slot, and pads the slot with the last of them.
template <std::size_t Rows>
void read_inputs(const Task& task, std::size_t first, std::size_t count, double* slots) {
  for (std::size_t i = 0; i < task.input_count; ++i) {
    const std::ptrdiff_t stride = task.inputs[i].stride;
    const double* from = task.inputs[i].data + (static_cast<std::ptrdiff_t>(first) * stride);
    double* to = slots + (i * Rows);
    if (stride == 1 && count == Rows) {
      Pack<Rows / kLanes>::load(from).store(to);
      continue;
    }
    for (std::size_t row = 0; row < count; ++row) {
      to[row] = from[static_cast<std::ptrdiff_t>(row) * stride];
    }
    for (std::size_t row = count; row < Rows; ++row) {
      to[row] = to[count - 1];
    }
  }
}

template <int N>
HXOPT_INLINE void write_output(const Pack<N>& value, const Column<double>& column,
                               std::size_t first, std::size_t count) {
  double* to = column.data + (static_cast<std::ptrdiff_t>(first) * column.stride);
  if (column.stride == 1 && count == N * kLanes) {
    value.store(to);
    return;
  }
  double rows[N * kLanes];
  value.store(rows);
  for (std::size_t row = 0; row < count && row < N * kLanes; ++row) {
    to[static_cast<std::ptrdiff_t>(row) * column.stride] = rows[row];
  }
}

/// Indices are clamped to the table, and NaN reads its first entry.
template <int N>
HXOPT_INLINE Pack<N> lookup(const Pack<N>& index, const double* table, double size) {
  const auto clamp = [=](Vector v) {
    return select(v > Vector(0.0), min(v, Vector(size - 1)), Vector(0.0));
  };
  double rows[N * kLanes];
  map(clamp, index).store(rows);
  for (double& row : rows) {
    row = table[static_cast<int>(row)];
  }
  return Pack<N>::load(rows);
}

template <int N>
HXOPT_FLATTEN void run_block(const Task& task, std::size_t first, std::size_t count,
                             double* slots) {
  using P = Pack<N>;
  constexpr std::size_t kRows = N * kLanes;
  read_inputs<kRows>(task, first, count, slots);

  P a = P::all(0);
  const Instruction* const end = task.code + task.code_size;
  for (const Instruction* step = task.code; step != end; ++step) {
    const double* k = step->k;
    const auto b = [&] { return P::load(slots + (step->b * kRows)); };
    switch (step->op) {
      case Op::Input:
      case Op::Load: a = b(); break;
      case Op::Store: a.store(slots + (step->b * kRows)); break;
      case Op::Output: write_output(a, task.outputs[step->b], first, count); break;
      case Op::Constant: a = P::all(k[0]); break;
      case Op::Affine: a = fma(a, P::all(k[0]), P::all(k[1])); break;
      case Op::Add: a = fma(b(), P::all(k[0]), a); break;
      case Op::AddSwapped: a = fma(a, P::all(k[0]), b()); break;
      case Op::Multiply: a = a * b(); break;
      case Op::Divide: a = divide(a, b()); break;
      case Op::DivideSwapped: a = divide(b(), a); break;
      case Op::Reciprocal: a = divide(P::all(1), a); break;
      case Op::Sqrt: a = map([](Vector x) { return sqrt(x); }, a); break;
      case Op::Exp2: a = exp2(a * k[0]); break;
      case Op::Log2: a = log2(a); break;
      case Op::Expm1: a = expm1(a * k[0]); break;
      case Op::Exprel: a = exprel(a * k[0]); break;
      case Op::Logrel: a = logrel(a); break;
      case Op::Min: a = map([](Vector x, Vector y) { return min(x, y); }, a, b()); break;
      case Op::Max: a = map([](Vector x, Vector y) { return max(x, y); }, a, b()); break;
      case Op::Floor: a = map([](Vector x) { return floor(x); }, a); break;
      case Op::Lookup: a = lookup(a, task.tables + static_cast<int>(k[0]), k[1]); break;
      case Op::Select: {
        const Vector edge(k[0]);
        const auto pick = [=](Vector x, Vector y, Vector z) { return select(x < edge, y, z); };
        a = map(pick, a, b(), P::load(slots + (step->c * kRows)));
        break;
      }
      case Op::Guard: {
        const Vector low(k[0]), high(k[1]), otherwise(k[2]);
        const auto guard = [=](Vector x, Vector y) {
          return select((y >= low) & (y <= high), x, otherwise);
        };
        a = map(guard, a, b());
        break;
      }
      case Op::Excess: {
        const Vector k0(k[0]), k1(k[1]), k2(k[2]), k3(k[3]);
        const auto add_excess = [=](Vector x, Vector y) {
          const Vector excess = max(xsimd::fma(y, k0, k1), xsimd::fma(y, k2, k3));
          return select(excess <= Vector(kKernelTolerance), x, x + excess);
        };
        a = map(add_excess, a, b());
        break;
      }
    }
  }
}

/// Runs blocks of N vectors while they are more than half full, and leaves the rest to smaller
/// ones.
template <int N>
void run_blocks(const Task& task, std::size_t begin, std::size_t end, double* slots) {
  constexpr std::size_t kRows = N * kLanes;
  constexpr std::size_t kSmallerRows = (N / 2) * kLanes;
  if (task.slots * kRows <= kScratchSize) {
    while (end - begin > kSmallerRows) {
      const std::size_t count = end - begin < kRows ? end - begin : kRows;
      run_block<N>(task, begin, count, slots);
      begin += count;
    }
  }
  if constexpr (N > 1) {
    run_blocks<N / 2>(task, begin, end, slots);
  }
}

void run(const Task& task, std::size_t begin, std::size_t end) {
  alignas(64) double slots[kScratchSize];
  run_blocks<kFullBlock>(task, begin, end, slots);
}

/// SplitMix64 (Steele, Lea and Flood 2014). Each number depends on its counter alone, so the
/// compiler can vectorise the loop.
void uniform(std::uint64_t state, std::size_t count, double* out) {
  for (std::size_t i = 0; i < count; ++i) {
    state += kRandomStep;
    std::uint64_t z = (state ^ (state >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    out[i] = static_cast<double>(static_cast<std::int64_t>((z ^ (z >> 31)) >> 11)) * 0x1p-53;
  }
}

}  // namespace

extern const Kernels kernels;
const Kernels kernels = {.isa = HXOPT_ISA_NAME, .run = run, .uniform = uniform};

}  // namespace hxopt::HXOPT_ISA
