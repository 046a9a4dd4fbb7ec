// A `Pack` is several SIMD vectors that act as one number. Only the per-ISA translation units
// include this header.
//
// Each operation is applied to all the vectors before the next begins, so that the vectors'
// independent dependency chains overlap and hide each other's latency. Local packs are never
// declared const, since GCC then keeps them in memory instead of registers.
#pragma once

#include <type_traits>
#include <xsimd/xsimd.hpp>

#include "util/inline.hpp"

#ifdef __GNUC__
#define HXOPT_FLATTEN __attribute__((flatten, noinline))
#else
#define HXOPT_FLATTEN
#endif

// cpp/cmake/kernels.cmake defines HXOPT_ISA as the ISA's name, such as avx2, and HXOPT_ARCH as its
// xsimd type.
namespace hxopt::HXOPT_ISA {

using Arch = HXOPT_ARCH;
using Vector = xsimd::batch<double, Arch>;
using Bits = xsimd::batch<std::uint64_t, Arch>;
constexpr std::size_t kLanes = Vector::size;

/// Calls f(0) ... f(N - 1), unrolled, which lets the compiler keep a Pack in registers.
template <int N, class F>
HXOPT_INLINE void unroll(F f) {
  if constexpr (N > 0) {
    unroll<N - 1>(f);
    f(std::size_t{N - 1});
  }
}

/// A hint to bring an address into the L2 cache, which leaves the L1 cache to the slots.
HXOPT_INLINE void prefetch([[maybe_unused]] const double* address) {
#ifdef __GNUC__
  __builtin_prefetch(address, 0, 2);
#endif
}

/// A strided load: builds a vector in registers from every `stride`th double.
template <class... Lanes>
HXOPT_INLINE Vector gather(const double* from, std::ptrdiff_t stride, Lanes... lanes) {
  if constexpr (sizeof...(lanes) == kLanes) {
    return Vector(lanes...);
  } else {
    return gather(from, stride, lanes..., from[std::ptrdiff_t{sizeof...(lanes)} * stride]);
  }
}

/// Applies a function of vectors to packs or masks.
template <class Result, class F, class... Arguments>
HXOPT_INLINE Result map(F f, const Arguments&... arguments) {
  Result result;
  unroll<std::extent_v<decltype(result.v)>>(
      [&](std::size_t i) { result.v[i] = f(arguments.v[i]...); });
  return result;
}

template <int N>
struct Pack;

/// A condition for each lane of a pack.
template <int N>
struct Mask {
  Vector::batch_bool_type v[N];

  friend HXOPT_INLINE Mask operator&&(const Mask& a, const Mask& b) {
    return map<Mask>([](auto x, auto y) { return x & y; }, a, b);
  }
  friend HXOPT_INLINE Mask operator||(const Mask& a, const Mask& b) {
    return map<Mask>([](auto x, auto y) { return x | y; }, a, b);
  }
  friend HXOPT_INLINE Pack<N> select(const Mask& where, const Pack<N>& a, const Pack<N>& b) {
    return map<Pack<N>>([](auto m, Vector x, Vector y) { return select(m, x, y); }, where, a, b);
  }
  /// select(where, 0, a), in one bitwise instruction.
  friend HXOPT_INLINE Pack<N> zero_where(const Mask& where, const Pack<N>& a) {
    const auto clear = [](auto m, Vector x) { return bitwise_andnot(x, xsimd::bitwise_cast(m)); };
    return map<Pack<N>>(clear, where, a);
  }
};

/// N vectors, with the functions that an operation's `value` is written in. Division, exponentials
/// and logarithms are implemented in vector_math.hpp.
template <int N>
struct Pack {
  Vector v[N];

  Pack() = default;
  HXOPT_INLINE Pack(double value) {  // NOLINT(*-explicit-*): constants mix with packs
    unroll<N>([&](std::size_t i) { v[i] = Vector(value); });
  }

  static HXOPT_INLINE Pack load(const double* from) {
    Pack result;
    unroll<N>([&](std::size_t i) { result.v[i] = Vector::load_unaligned(from + (i * kLanes)); });
    return result;
  }
  HXOPT_INLINE void store(double* to) const {
    unroll<N>([&](std::size_t i) { v[i].store_unaligned(to + (i * kLanes)); });
  }

  friend HXOPT_INLINE Pack operator+(const Pack& a, const Pack& b) {
    return map<Pack>([](Vector x, Vector y) { return x + y; }, a, b);
  }
  friend HXOPT_INLINE Pack operator-(const Pack& a, const Pack& b) {
    return map<Pack>([](Vector x, Vector y) { return x - y; }, a, b);
  }
  friend HXOPT_INLINE Pack operator*(const Pack& a, const Pack& b) {
    return map<Pack>([](Vector x, Vector y) { return x * y; }, a, b);
  }
  friend HXOPT_INLINE Pack operator/(const Pack& a, const Pack& b) { return divide(a, b); }

  friend HXOPT_INLINE Mask<N> operator<(const Pack& a, double b) {
    return map<Mask<N>>([=](Vector x) { return x < Vector(b); }, a);
  }
  friend HXOPT_INLINE Mask<N> operator<=(const Pack& a, double b) {
    return map<Mask<N>>([=](Vector x) { return x <= Vector(b); }, a);
  }
  friend HXOPT_INLINE Mask<N> operator>(const Pack& a, double b) {
    return map<Mask<N>>([=](Vector x) { return x > Vector(b); }, a);
  }
  friend HXOPT_INLINE Mask<N> operator>=(const Pack& a, double b) {
    return map<Mask<N>>([=](Vector x) { return x >= Vector(b); }, a);
  }
  friend HXOPT_INLINE Mask<N> operator==(const Pack& a, double b) {
    return map<Mask<N>>([=](Vector x) { return x == Vector(b); }, a);
  }

  /// a b + c, with a single rounding where the ISA has fused multiply-add.
  friend HXOPT_INLINE Pack fma(const Pack& a, const Pack& b, const Pack& c) {
    return map<Pack>([](Vector x, Vector y, Vector z) { return xsimd::fma(x, y, z); }, a, b, c);
  }
  friend HXOPT_INLINE Pack min(const Pack& a, const Pack& b) {
    return map<Pack>([](Vector x, Vector y) { return xsimd::min(x, y); }, a, b);
  }
  friend HXOPT_INLINE Pack max(const Pack& a, const Pack& b) {
    return map<Pack>([](Vector x, Vector y) { return xsimd::max(x, y); }, a, b);
  }
  friend HXOPT_INLINE Pack abs(const Pack& a) {
    return map<Pack>([](Vector x) { return xsimd::abs(x); }, a);
  }
  friend HXOPT_INLINE Pack floor(const Pack& a) {
    return map<Pack>([](Vector x) { return xsimd::floor(x); }, a);
  }
  friend HXOPT_INLINE Pack sqrt(const Pack& a) {
    return map<Pack>([](Vector x) { return xsimd::sqrt(x); }, a);
  }

  /// A gather. Each index must lie within the table.
  friend HXOPT_INLINE Pack entry_at(const double* table, const Pack& index) {
    double rows[N * kLanes];
    index.store(rows);
    for (double& row : rows) {
      row = table[static_cast<int>(row)];
    }
    return load(rows);
  }
};

/// c - a b.
template <int N>
HXOPT_INLINE Pack<N> fnma(const Pack<N>& a, const Pack<N>& b, const Pack<N>& c) {
  return map<Pack<N>>([](Vector x, Vector y, Vector z) { return xsimd::fnma(x, y, z); }, a, b, c);
}

/// A polynomial by Horner's rule, highest coefficient first.
template <int N, int Size>
HXOPT_INLINE Pack<N> polynomial(const Pack<N>& x, const double (&coefficients)[Size]) {
  auto sum = Pack<N>(coefficients[0]);
  unroll<Size - 1>([&](std::size_t i) { sum = fma(sum, x, Pack<N>(coefficients[i + 1])); });
  return sum;
}

}  // namespace hxopt::HXOPT_ISA
