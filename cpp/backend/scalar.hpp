// Computes an operation on single numbers, with the C library's functions.
//
// It serves the FMU's interpreter, which is linked without the C++ runtime. So nothing here may
// allocate or throw.
#pragma once

#include <cmath>

#include "ir/operations.hpp"

namespace hxopt::scalar {

/// A double, with the functions that the `value` of an operation is written in.
struct Number {
  Number(double number) : value(number) {}  // NOLINT(*-explicit-*): constants mix with Numbers

  friend Number operator+(Number a, Number b) { return a.value + b.value; }
  friend Number operator-(Number a, Number b) { return a.value - b.value; }
  friend Number operator*(Number a, Number b) { return a.value * b.value; }
  friend Number operator/(Number a, Number b) { return a.value / b.value; }
  friend bool operator<(Number a, Number b) { return a.value < b.value; }
  friend bool operator<=(Number a, Number b) { return a.value <= b.value; }
  friend bool operator>(Number a, Number b) { return a.value > b.value; }
  friend bool operator>=(Number a, Number b) { return a.value >= b.value; }
  friend bool operator==(Number a, Number b) { return a.value == b.value; }
  friend Number fma(Number a, Number b, Number c) { return (a * b) + c; }
  friend Number min(Number a, Number b) { return b < a ? b : a; }
  friend Number max(Number a, Number b) { return b > a ? b : a; }
  friend Number abs(Number x) { return std::fabs(x.value); }
  friend Number floor(Number x) { return std::floor(x.value); }
  friend Number sqrt(Number x) { return std::sqrt(x.value); }
  friend Number exp2(Number x) { return std::exp2(x.value); }
  friend Number expm1(Number x) { return std::expm1(x.value); }
  friend Number log2(Number x) { return std::log2(x.value); }
  friend Number select(bool condition, Number a, Number b) { return condition ? a : b; }
  friend Number zero_where(bool condition, Number x) { return condition ? 0 : x; }
  friend Number entry_at(const double* table, Number at) {
    return table[static_cast<int>(at.value)];
  }

  double value;
};

/// The argument `x` of an operation's `value` function in ir/operations.hpp.
struct Arguments {
  Number a, b, c;
  double k0, k1, k2;
  const double* tables;
};

inline double compute(Op op, const Arguments& x) {
  Number result = 0;
  Operations::visit(op, [&](auto operation) { result = operation.value(x); });
  return result.value;
}

}  // namespace hxopt::scalar
