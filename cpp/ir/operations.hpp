// The table of operations: all that any part of hxopt knows of each one.
//
// An operation has up to three operands, x.a, x.b and x.c, and three constants, x.k0, x.k1 and
// x.k2. Each of its parts is a template, which one back end instantiates with its own number type:
//
//   value       on SIMD vectors in backend/vector/kernel.cpp, and on a double in backend/scalar.hpp
//   derivative  on traced numbers in derivative.cpp. It gives a partial derivative for each
//               operand, and may use the operation's own value, x.y
//   enclosure   on bounds in global/arithmetic/enclosure.cpp
//   c_form      on C expressions in backend/c/statements.cpp
//
// `x.partials(...)` packs the partial derivatives, and `bounds` does arithmetic on enclosures.
//
// An operation that lacks a part fails to compile. To add one, write its struct, and list it in
// `Operations` at the end.
#pragma once

#include <cmath>
#include <numbers>

#include "ir/operation_info.hpp"
#include "util/inline.hpp"

namespace hxopt::op {

/// Column k0 of the batch. A back end fetches the column itself, and presents it as a.
struct Input {
  static constexpr OpInfo info{.name = "input", .arity = 0};
  static HXOPT_INLINE auto value(const auto& x) { return x.a; }
  static auto derivative(const auto& x) { return x.partials(); }
  static auto enclosure(auto& /*bounds*/, const auto& x) { return x.a; }
  static auto c_form(const auto& x) { return x.a; }
};

/// k0. A unique k1 keeps it from sharing a node with an equal constant.
struct Constant {
  static constexpr OpInfo info{.name = "constant", .arity = 0};
  static HXOPT_INLINE auto value(const auto& x) { return x.k0; }
  static auto derivative(const auto& x) { return x.partials(); }
  static auto enclosure(auto& bounds, const auto& x) { return bounds.constant(x.k0); }
  static auto c_form(const auto& x) { return x.k0; }
};

/// k0 a + k1
struct Affine {
  static constexpr OpInfo info{.name = "affine", .arity = 1, .fuses_with_exp_or_log = true};
  static HXOPT_INLINE auto value(const auto& x) { return fma(x.a, x.k0, x.k1); }
  static auto derivative(const auto& x) { return x.partials(x.k0); }
  static auto enclosure(auto& bounds, const auto& x) { return bounds.affine(x.k0, x.a, x.k1); }
  static auto c_form(const auto& x) { return x.k0 * x.a + x.k1; }
};

/// a + k0 b
struct Add {
  static constexpr OpInfo info{
      .name = "add", .arity = 2, .fuses_with_itself = true, .fuses_with_exp_or_log = true};
  static HXOPT_INLINE auto value(const auto& x) { return fma(x.b, x.k0, x.a); }
  static auto derivative(const auto& x) { return x.partials(1, x.k0); }
  static auto enclosure(auto& bounds, const auto& x) { return bounds.add_scaled(x.a, x.k0, x.b); }
  static auto c_form(const auto& x) { return x.a + x.k0 * x.b; }
};

struct Multiply {
  static constexpr OpInfo info{
      .name = "multiply", .arity = 2, .fuses_with_itself = true, .fuses_with_exp_or_log = true};
  static HXOPT_INLINE auto value(const auto& x) { return x.a * x.b; }
  static auto derivative(const auto& x) { return x.partials(x.b, x.a); }
  static auto enclosure(auto& bounds, const auto& x) { return bounds.multiply(x.a, x.b); }
  static auto c_form(const auto& x) { return x.a * x.b; }
};

struct Divide {
  static constexpr OpInfo info{.name = "divide", .arity = 2, .cost = Cost::Division};
  static HXOPT_INLINE auto value(const auto& x) { return x.a / x.b; }
  static auto derivative(const auto& x) { return x.partials(1 / x.b, -x.y * (1 / x.b)); }
  static auto enclosure(auto& bounds, const auto& x) {
    auto inverse = bounds.reciprocal(x.b);
    return bounds.multiply(x.a, inverse);
  }
  static auto c_form(const auto& x) { return x.a / x.b; }
};

struct Reciprocal {
  static constexpr OpInfo info{.name = "reciprocal", .arity = 1, .cost = Cost::Division};
  static HXOPT_INLINE auto value(const auto& x) { return 1 / x.a; }
  static auto derivative(const auto& x) { return x.partials(-square(x.y)); }
  static auto enclosure(auto& bounds, const auto& x) { return bounds.reciprocal(x.a); }
  static auto c_form(const auto& x) { return 1 / x.a; }
};

struct Sqrt {
  static constexpr OpInfo info{.name = "sqrt", .arity = 1, .cost = Cost::Division};
  static HXOPT_INLINE auto value(const auto& x) { return sqrt(x.a); }
  static auto derivative(const auto& x) { return x.partials(0.5 / x.y); }
  static auto enclosure(auto& bounds, const auto& x) { return bounds.sqrt(x.a); }
  static auto c_form(const auto& x) { return call("sqrt", x.a); }
};

/// 2^(k0 a)
struct Exp2 {
  static constexpr OpInfo info{.name = "exp2", .arity = 1, .cost = Cost::Exponential};
  static HXOPT_INLINE auto value(const auto& x) { return exp2(x.a * x.k0); }
  static auto derivative(const auto& x) { return x.partials(x.k0 * std::numbers::ln2 * x.y); }
  static auto enclosure(auto& bounds, const auto& x) {
    return bounds.exp(bounds.scaled(x.k0 * std::numbers::ln2, x.a));
  }
  static auto c_form(const auto& x) { return call("exp2", x.k0 * x.a); }
};

struct Log2 {
  static constexpr OpInfo info{.name = "log2", .arity = 1, .cost = Cost::Logarithm};
  static HXOPT_INLINE auto value(const auto& x) { return log2(x.a); }
  static auto derivative(const auto& x) { return x.partials(std::numbers::log2e / x.a); }
  static auto enclosure(auto& bounds, const auto& x) {
    return bounds.scaled(std::numbers::log2e, bounds.log(x.a));
  }
  static auto c_form(const auto& x) { return call("log2", x.a); }
};

/// e^(k0 a) - 1
struct Expm1 {
  static constexpr OpInfo info{
      .name = "expm1", .arity = 1, .cost = Cost::Exponential, .saturates = true};
  static HXOPT_INLINE auto value(const auto& x) { return expm1(x.a * x.k0); }
  static auto derivative(const auto& x) { return x.partials(x.k0 * (x.y + 1)); }
  static auto enclosure(auto& bounds, const auto& x) {
    return bounds.expm1(bounds.scaled(x.k0, x.a));
  }
  static auto c_form(const auto& x) { return call("expm1", x.k0 * x.a); }
};

/// `formula`, or near u = 0, where that loses its digits, the series c0 + c1 u + c2 u^2.
auto or_series(const auto& formula, const auto& u, double c0, double c1, double c2) {
  return if_below(square(u), 1e-8, c0 + u * (c1 + c2 * u), formula);
}

/// (e^u - 1) / u with u = k0 a, and 1 at u = 0.
struct Exprel {
  static constexpr OpInfo info{.name = "exprel",
                               .arity = 1,
                               .cost = Cost::Exponential,
                               .saturates = true,
                               .c_function = R"(/* (e^x - 1) / x, which is 1 at x = 0. */
static inline double hx_exprel(double x) { return fabs(x) < 1e-17 ? 1.0 : expm1(x) / x; })"};
  static HXOPT_INLINE auto value(const auto& x) {
    auto u = x.a * x.k0;
    return select(abs(u) < 1e-17, 1, expm1(u) / u);
  }
  static auto derivative(const auto& x) {
    const auto u = x.k0 * x.a;
    return x.partials(x.k0 * or_series((1 + (u - 1) * x.y) / u, u, 1.0 / 2, 1.0 / 3, 1.0 / 8));
  }
  static auto enclosure(auto& bounds, const auto& x) {
    auto u = bounds.scaled(x.k0, x.a);
    return bounds.exprel(u);
  }
  static auto c_form(const auto& x) { return call("hx_exprel", x.k0 * x.a); }
};

/// log(1 + a) / a, and 1 at a = 0.
struct Logrel {
  static constexpr OpInfo info{.name = "logrel",
                               .arity = 1,
                               .cost = Cost::Logarithm,
                               .saturates = true,
                               .c_function = R"(/* log(1 + x) / x, which is 1 at x = 0. */
static inline double hx_logrel(double x) { return fabs(x) < 1e-17 ? 1.0 : log1p(x) / x; })"};
  /// Kahan's method: log(u) / (u - 1) with u the rounded 1 + a, so that the rounding error cancels.
  static HXOPT_INLINE auto value(const auto& x) {
    auto u = x.a + 1, rounded = u - 1;
    return select(abs(rounded) < 1e-17, 1, log2(u) * std::numbers::ln2 / rounded);
  }
  static auto derivative(const auto& x) {
    return x.partials(or_series((1 / (1 + x.a) - x.y) / x.a, x.a, -1.0 / 2, 2.0 / 3, -3.0 / 4));
  }
  static auto enclosure(auto& bounds, const auto& x) { return bounds.logrel(x.a); }
  static auto c_form(const auto& x) { return call("hx_logrel", x.a); }
};

struct Tanh {
  static constexpr OpInfo info{
      .name = "tanh", .arity = 1, .cost = Cost::Exponential, .saturates = true};
  /// tanh |a| = -t / (t + 2) with t = e^(-2 |a|) - 1, which neither overflows nor cancels.
  static HXOPT_INLINE auto value(const auto& x) {
    auto t = expm1(abs(x.a) * -2), negative = t / (t + 2);
    return select(x.a < 0, negative, 0 - negative);
  }
  static auto derivative(const auto& x) { return x.partials(1 - square(x.y)); }
  static auto enclosure(auto& bounds, const auto& x) {
    // It is convex up to 0, and concave beyond.
    return bounds.monotonic([](double a) { return std::tanh(a); }, x.a, Curvature::Convex, 0);
  }
  static auto c_form(const auto& x) { return call("tanh", x.a); }
};

/// At a tie, the derivative takes a as the smaller.
struct Min {
  static constexpr OpInfo info{
      .name = "min",
      .arity = 2,
      .c_function =
          R"(/* The lesser of two numbers. Unlike fmin, it passes on a NaN in the first. */
static inline double hx_min(double a, double b) { return b < a ? b : a; })"};
  static HXOPT_INLINE auto value(const auto& x) { return min(x.a, x.b); }
  static auto derivative(const auto& x) {
    return x.partials(if_below(x.b - x.a, 0, 0, 1), if_below(x.b - x.a, 0, 1, 0));
  }
  static auto enclosure(auto& bounds, const auto& x) {
    return bounds.scaled(-1, bounds.max(bounds.scaled(-1, x.a), bounds.scaled(-1, x.b)));
  }
  static auto c_form(const auto& x) { return call("hx_min", x.a, x.b); }
};

/// At a tie, the derivative takes a as the smaller.
struct Max {
  static constexpr OpInfo info{
      .name = "max",
      .arity = 2,
      .c_function =
          R"(/* The greater of two numbers. Unlike fmax, it passes on a NaN in the first. */
static inline double hx_max(double a, double b) { return b > a ? b : a; })"};
  static HXOPT_INLINE auto value(const auto& x) { return max(x.a, x.b); }
  static auto derivative(const auto& x) {
    return x.partials(if_below(x.b - x.a, 0, 1, 0), if_below(x.b - x.a, 0, 0, 1));
  }
  static auto enclosure(auto& bounds, const auto& x) { return bounds.max(x.a, x.b); }
  static auto c_form(const auto& x) { return call("hx_max", x.a, x.b); }
};

struct Floor {
  static constexpr OpInfo info{.name = "floor", .arity = 1};
  static HXOPT_INLINE auto value(const auto& x) { return floor(x.a); }
  static auto derivative(const auto& x) { return x.partials(0); }
  static auto enclosure(auto& bounds, const auto& x) {
    return bounds.between(std::floor(x.a.range.low), std::floor(x.a.range.high));
  }
  static auto c_form(const auto& x) { return call("floor", x.a); }
};

/// b where a < k0, else c.
struct Select {
  static constexpr OpInfo info{.name = "select", .arity = 3, .selects = true};
  static HXOPT_INLINE auto value(const auto& x) { return select(x.a < x.k0, x.b, x.c); }
  static auto derivative(const auto& x) {
    return x.partials(0, if_below(x.a, x.k0, 1, 0), if_below(x.a, x.k0, 0, 1));
  }
  static auto enclosure(auto& bounds, const auto& x) {
    if (x.a.range.high < x.k0) {
      return x.b;
    }
    return x.a.range.low >= x.k0 ? x.c : bounds.hull(x.b, x.c);
  }
  static auto c_form(const auto& x) { return select(x.a < x.k0, x.b, x.c); }
};

/// Entry floor(a) of the table whose k1 entries start at index k0 of `Graph::tables`. An index
/// beyond either end reads that end, and NaN the first entry.
struct Lookup {
  static constexpr OpInfo info{
      .name = "lookup",
      .arity = 1,
      .selects = true,
      .reads_table = true,
      .c_function =
          R"(/* An entry of a table. An index beyond either end reads that end, and NaN the first. */
static inline double hx_lookup(const double* table, double size, double index) {
  const double kept = index < size ? index : size - 1.0;
  return index > 0.0 ? table[(long)kept] : table[0];
})"};
  static HXOPT_INLINE auto value(const auto& x) {
    return entry_at(x.tables + static_cast<int>(x.k0), select(x.a > 0, min(x.a, x.k1 - 1), 0));
  }
  static auto derivative(const auto& x) { return x.partials(0); }
  static auto enclosure(auto& bounds, const auto& x) {
    return bounds.table_entries(x.tables + static_cast<int>(x.k0), x.k1, x.a);
  }
  static auto c_form(const auto& x) { return call("hx_lookup", x.table(), x.k1, x.a); }
};

/// a where k0 <= b <= k1, else k2.
struct Guard {
  static constexpr OpInfo info{
      .name = "guard",
      .arity = 2,
      .fuses_with_itself = true,
      .c_function = R"(/* `value` if low <= x <= high, and `otherwise` if not or if x is NaN. */
static inline double hx_guard(double value, double x, double low, double high, double otherwise) {
  return x >= low && x <= high ? value : otherwise;
})"};
  static HXOPT_INLINE auto value(const auto& x) {
    return select(x.b >= x.k0 && x.b <= x.k1, x.a, x.k2);
  }
  static auto derivative(const auto& x) { return x.partials(if_within(x.b, x.k0, x.k1, 1, 0), 0); }
  static auto enclosure(auto& bounds, const auto& x) {
    const bool inside = x.b.finite() && x.b.range.low >= x.k0 && x.b.range.high <= x.k1;
    return inside ? x.a : bounds.hull(x.a, bounds.constant(x.k2));
  }
  static auto c_form(const auto& x) { return call("hx_guard", x.a, x.b, x.k0, x.k1, x.k2); }
};

/// a + e, where e = k0 b + k1 is how far a limit is exceeded. Up to the tolerance k2, e is 0.
struct Excess {
  static constexpr OpInfo info{
      .name = "excess",
      .arity = 2,
      .fuses_with_itself = true,
      .c_function =
          R"(/* How far a limit is exceeded, as a share of its size, or 0 within the tolerance. */
static inline double hx_excess(double share, double tolerance) {
  return share <= tolerance ? 0.0 : share;
})"};
  static HXOPT_INLINE auto value(const auto& x) {
    auto excess = fma(x.b, x.k0, x.k1);
    return x.a + zero_where(excess <= x.k2, excess);
  }
  static auto derivative(const auto& x) {
    return x.partials(1, x.k0 * if_below(x.k0 * x.b + x.k1, x.k2, 0, 1));
  }
  static auto enclosure(auto& bounds, const auto& x) {
    auto excess = bounds.hull(bounds.constant(0), bounds.affine(x.k0, x.b, x.k1));
    return bounds.add_scaled(x.a, 1, excess);
  }
  static auto c_form(const auto& x) { return x.a + call("hx_excess", x.k0 * x.b + x.k1, x.k2); }
};

/// a + k0 b c: a term of the chain rule. The product is 0 if b or c is, even beside a NaN.
struct Chain {
  static constexpr OpInfo info{
      .name = "chain",
      .arity = 3,
      .c_function =
          R"(/* A product in the chain rule. It is 0 if either factor is, even beside NaN. */
static inline double hx_chain(double a, double b) { return a == 0.0 || b == 0.0 ? 0.0 : a * b; })"};
  static HXOPT_INLINE auto value(const auto& x) {
    return select(x.b == 0 || x.c == 0, x.a, fma(x.b * x.c, x.k0, x.a));
  }
  static auto derivative(const auto& x) { return x.partials(1, x.k0 * x.c, x.k0 * x.b); }
  static auto enclosure(auto& bounds, const auto& x) {
    auto product = bounds.multiply(x.b, x.c);
    return bounds.add_scaled(x.a, x.k0, product);
  }
  static auto c_form(const auto& x) { return x.a + x.k0 * call("hx_chain", x.b, x.c); }
};

}  // namespace hxopt::op

namespace hxopt {

using Operations =
    OperationTable<op::Input, op::Constant, op::Affine, op::Add, op::Multiply, op::Divide,
                   op::Reciprocal, op::Sqrt, op::Exp2, op::Log2, op::Expm1, op::Exprel, op::Logrel,
                   op::Tanh, op::Min, op::Max, op::Floor, op::Select, op::Lookup, op::Guard,
                   op::Excess, op::Chain>;

template <class Operation>
constexpr Op kOp = Operations::index_of<Operation>();

inline const OpInfo& info_of(Op op) { return Operations::info[static_cast<std::size_t>(op)]; }

}  // namespace hxopt
