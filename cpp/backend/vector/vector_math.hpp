// Division, exponentials and logarithms on packs, each within a few units in the last place.
// Included by the per-ISA units only.
//
// The polynomials are Chebyshev fits (mpmath.chebyfit) over the stated intervals. Outside a
// function's domain the result is NaN or infinite, and which of the two depends on the ISA.
#pragma once

#include <cfloat>

#include "backend/vector/pack.hpp"

namespace hxopt::HXOPT_ISA {

constexpr double kLog2E = 1.4426950408889634;

/// Adding this leaves the nearest whole number in the low bits of a double.
constexpr double kRounder = 0x1.8p52;

/// The coefficients, highest first, of (2^r - 1) / r on [-1/2, 1/2].
constexpr double kExp2Terms[] = {
    7.070977866508138e-09,  1.0205905413765595e-07, 1.3215451633221434e-06, 1.5252672924850737e-05,
    0.00015403530424776529, 0.0013333558200794592,  0.009618129107618665,   0.05550410866465167,
    0.24022650695910075,    0.6931471805599462};

/// The coefficients, highest first, of log2((1 + s) / (1 - s)) / s as a polynomial in s^2, for
/// |s| <= 3 - 2 sqrt(2).
constexpr double kLog2Terms[] = {0.2429160853987535, 0.2614442493522915, 0.32061638813224547,
                                 0.4121984020482752, 0.5770780172463286, 0.9617966939243345,
                                 2.885390081777927};

/// The result of range reduction. `split` gives x = whole + fraction, with |fraction| <= 1/2 and
/// `whole` encoded as `scale` expects. `normalise` gives x = fraction 2^whole.
template <int N>
struct Split {
  Pack<N> whole;
  Pack<N> fraction;
};

#ifdef __AVX512DQ__

/// Hardware division takes 16 cycles per vector. A reciprocal estimate, a Newton step and a
/// residual correction take 4.
template <int N>
HXOPT_INLINE Pack<N> divide(const Pack<N>& a, const Pack<N>& b) {
  auto inverse = map<Pack<N>>([](Vector x) { return Vector(_mm512_rcp14_pd(x)); }, b);
  inverse = fma(fnma(b, inverse, Pack<N>(1)), inverse, inverse);
  auto quotient = a * inverse;
  return fma(fnma(b, quotient, a), inverse, quotient);
}

template <int N>
HXOPT_INLINE Split<N> split(const Pack<N>& x) {
  // Mode 8 subtracts the nearest whole number, without raising the inexact flag.
  auto fraction = map<Pack<N>>([](Vector v) { return Vector(_mm512_reduce_pd(v, 8)); }, x);
  return {x - fraction, fraction};
}

/// x 2^whole.
template <int N>
HXOPT_INLINE Pack<N> scale(const Pack<N>& x, const Pack<N>& whole) {
  return map<Pack<N>>([](Vector v, Vector w) { return Vector(_mm512_scalef_pd(v, w)); }, x, whole);
}

/// x = fraction 2^whole, with the fraction between sqrt(1/2) and sqrt(2).
template <int N>
HXOPT_INLINE Split<N> normalise(const Pack<N>& x) {
  // The factor is sqrt(2).
  auto whole =
      map<Pack<N>>([](Vector v) { return Vector(_mm512_getexp_pd(v)); }, x * 0x1.6a09e667f3bcdp0);
  // v 2^-w where v is positive, and NaN elsewhere.
  const auto positive = [](Vector v, Vector w) {
    return Vector(_mm512_mask_scalef_pd(Vector(__builtin_nan("")),
                                        _mm512_cmp_pd_mask(v, Vector(0.0), _CMP_GT_OQ), v, -w));
  };
  return {whole, map<Pack<N>>(positive, x, whole)};
}

#else

template <int N>
HXOPT_INLINE Pack<N> divide(const Pack<N>& a, const Pack<N>& b) {
  return map<Pack<N>>([](Vector x, Vector y) { return x / y; }, a, b);
}

template <int N>
HXOPT_INLINE Split<N> split(const Pack<N>& x) {
  // Clamping makes the exponent field 0 or all ones, that is zero or infinity. xsimd's min and
  // max propagate a NaN in their first argument.
  auto clamped =
      map<Pack<N>>([](Vector v) { return min(max(v, Vector(-1023.0)), Vector(1024.0)); }, x);
  auto biased = clamped + (kRounder + 1023);
  return {biased, clamped - (biased + -(kRounder + 1023))};
}

template <int N>
HXOPT_INLINE Pack<N> scale(const Pack<N>& x, const Pack<N>& whole) {
  const auto power = [](Vector w) {
    return xsimd::bitwise_cast<double>(xsimd::bitwise_cast<std::uint64_t>(w) << 52);
  };
  return x * map<Pack<N>>(power, whole);
}

template <int N>
HXOPT_INLINE Split<N> normalise(const Pack<N>& x) {
  // The bits of the doubles 1, sqrt(1/2) and 2^52, and the mask of a mantissa.
  constexpr std::uint64_t kOne = 0x3ff0000000000000;
  constexpr std::uint64_t kRootHalf = 0x3fe6a09e667f3bcd;
  constexpr std::uint64_t kMantissa = 0x000fffffffffffff;
  constexpr std::uint64_t kTwoTo52 = 0x4330000000000000;
  Split<N> parts;
  unroll<N>([&](std::size_t i) {
    const Vector v = x.v[i];
    const Bits shifted = xsimd::bitwise_cast<std::uint64_t>(v) + Bits(kOne - kRootHalf);
    const Vector whole = xsimd::bitwise_cast<double>((shifted >> 52) | Bits(kTwoTo52));
    const Vector bias = xsimd::fma(v, Vector(0.0), Vector(0x1p52 + 1023));  // NaN unless finite
    // Below DBL_MIN, the mask sets every bit, which is a NaN.
    parts.whole.v[i] = (whole - bias) | xsimd::bitwise_cast(v < Vector(DBL_MIN));
    parts.fraction.v[i] =
        xsimd::bitwise_cast<double>((shifted & Bits(kMantissa)) + Bits(kRootHalf));
  });
  return parts;
}

#endif

template <int N>
HXOPT_INLINE Pack<N> exp2(const Pack<N>& x) {
  auto [whole, r] = split(x);
  return scale(fma(polynomial(r, kExp2Terms), r, Pack<N>(1)), whole);
}

template <int N>
HXOPT_INLINE Pack<N> expm1(const Pack<N>& x) {
  auto [whole, r] = split(x * kLog2E);
  auto power = scale(Pack<N>(1), whole);
  return fma(polynomial(r, kExp2Terms) * r, power, power + -1.0);
}

template <int N>
HXOPT_INLINE Pack<N> log2(const Pack<N>& x) {
  auto [whole, m] = normalise(x);
  auto s = divide(m + -1.0, m + 1.0);
  return fma(polynomial(s * s, kLog2Terms), s, whole);
}

}  // namespace hxopt::HXOPT_ISA
