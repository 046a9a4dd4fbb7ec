// The kernels' own exponentials and logarithms, and nothing else, on a block in the L1 cache.
#include <cstdint>

#include "backend/vector/vector_math.hpp"

using namespace hxopt::HXOPT_ISA;

namespace {

constexpr std::size_t kRows = 512;
using Wide = Pack<4>;

template <bool kExp>
HXOPT_FLATTEN void sweep(const double* from, double* to) {
  for (std::size_t row = 0; row < kRows; row += 4 * kLanes) {
    (kExp ? exp2(Wide::load(from + row)) : log2(Wide::load(from + row))).store(to + row);
  }
  asm volatile("" : : "r"(to) : "memory");
}

}  // namespace

extern "C" void exps_and_logs(std::int64_t rows, std::int64_t exps, std::int64_t logs) {
  alignas(64) double from[kRows], to[kRows];
  for (std::size_t row = 0; row < kRows; ++row) {
    from[row] = 0.5 + 0.01 * static_cast<double>(row);
  }
  for (std::int64_t row = 0; row < rows; row += kRows) {
    for (std::int64_t call = 0; call < exps + logs; ++call) {
      (call < exps ? sweep<true> : sweep<false>)(from, to);
    }
  }
}
