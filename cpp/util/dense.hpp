// Dot products and scaled sums for the short, dense vectors of the solvers.
#pragma once

#include <cstddef>

namespace hxopt {

inline double dot(const double* a, const double* b, std::size_t size) {
  double even = 0, odd = 0;  // two sums, which the compiler keeps in one register
  std::size_t i = 0;
  for (; i + 1 < size; i += 2) {
    even += a[i] * b[i];
    odd += a[i + 1] * b[i + 1];
  }
  return even + (i < size ? odd + (a[i] * b[i]) : odd);
}

/// to += factor * from
inline void add_scaled(double* __restrict to, double factor, const double* __restrict from,
                       std::size_t size) {
  std::size_t i = 0;
  for (; i + 1 < size; i += 2) {
    to[i] += factor * from[i];
    to[i + 1] += factor * from[i + 1];
  }
  if (i < size) {
    to[i] += factor * from[i];
  }
}

}  // namespace hxopt
