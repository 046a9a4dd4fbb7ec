// Several SIMD vectors that act as one number. Included by the per-ISA units only.
//
// Each operation is applied to all the vectors before the next begins, so that the vectors'
// independent dependency chains overlap and hide each other's latency. Local packs are never
// declared const, since GCC then keeps them in memory instead of registers.
#pragma once

#include <xsimd/xsimd.hpp>

#define HXOPT_INLINE XSIMD_INLINE
#ifdef __GNUC__
#define HXOPT_FLATTEN __attribute__((flatten, noinline))
#else
#define HXOPT_FLATTEN
#endif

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

template <int N>
struct Pack {
  Vector v[N];

  static HXOPT_INLINE Pack all(double value) {
    Pack result;
    unroll<N>([&](std::size_t i) { result.v[i] = Vector(value); });
    return result;
  }

  static HXOPT_INLINE Pack load(const double* from) {
    Pack result;
    unroll<N>([&](std::size_t i) { result.v[i] = Vector::load_unaligned(from + (i * kLanes)); });
    return result;
  }

  HXOPT_INLINE void store(double* to) const {
    unroll<N>([&](std::size_t i) { v[i].store_unaligned(to + (i * kLanes)); });
  }
};

/// Applies a function of vectors to packs.
template <class F, int N, class... Rest>
HXOPT_INLINE Pack<N> map(F f, const Pack<N>& first, const Rest&... rest) {
  Pack<N> result;
  unroll<N>([&](std::size_t i) { result.v[i] = f(first.v[i], rest.v[i]...); });
  return result;
}

template <int N>
HXOPT_INLINE Pack<N> operator+(const Pack<N>& a, const Pack<N>& b) {
  return map([](Vector x, Vector y) { return x + y; }, a, b);
}

template <int N>
HXOPT_INLINE Pack<N> operator+(const Pack<N>& a, double b) {
  return a + Pack<N>::all(b);
}

template <int N>
HXOPT_INLINE Pack<N> operator-(const Pack<N>& a, const Pack<N>& b) {
  return map([](Vector x, Vector y) { return x - y; }, a, b);
}

template <int N>
HXOPT_INLINE Pack<N> operator*(const Pack<N>& a, const Pack<N>& b) {
  return map([](Vector x, Vector y) { return x * y; }, a, b);
}

template <int N>
HXOPT_INLINE Pack<N> operator*(const Pack<N>& a, double b) {
  return a * Pack<N>::all(b);
}

/// a b + c, with a single rounding where the ISA has fused multiply-add.
template <int N>
HXOPT_INLINE Pack<N> fma(const Pack<N>& a, const Pack<N>& b, const Pack<N>& c) {
  return map([](Vector x, Vector y, Vector z) { return xsimd::fma(x, y, z); }, a, b, c);
}

/// c - a b.
template <int N>
HXOPT_INLINE Pack<N> fnma(const Pack<N>& a, const Pack<N>& b, const Pack<N>& c) {
  return map([](Vector x, Vector y, Vector z) { return xsimd::fnma(x, y, z); }, a, b, c);
}

/// A polynomial by Horner's rule, highest coefficient first.
template <int N, int Size>
HXOPT_INLINE Pack<N> polynomial(const Pack<N>& x, const double (&coefficients)[Size]) {
  auto sum = Pack<N>::all(coefficients[0]);
  unroll<Size - 1>([&](std::size_t i) { sum = fma(sum, x, Pack<N>::all(coefficients[i + 1])); });
  return sum;
}

}  // namespace hxopt::HXOPT_ISA
