// Defines the operators and functions of formulas. Each checks its own domain: outside it the
// kernels give NaN or infinity, and a later min or max could hide the NaN.
#include "model/formula/functions.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>

namespace hxopt {
namespace {

using Call = const FormulaCall&;

/// Requires x to be finite, and returns it.
Real finite(Call call, const Real& x) { return call.require_at_least(x, -DBL_MAX, "overflows"); }

Real quotient(Call call, const Real& a, const Real& b) {
  (void)call.require_at_least(abs(b), DBL_MIN, "divides by 0 or overflows");
  return a / b;
}

/// Returns x to an integer power by repeated squaring, which also works for negative x.
Real whole_power(Real x, unsigned exponent) {
  Real product = 1;
  for (; exponent > 0; exponent /= 2, x = square(x)) {
    product = exponent % 2 == 1 ? product * x : product;
  }
  return product;
}

/// Returns a^b. A fixed integer exponent allows a negative base, and a fixed positive one allows 0.
Real power(Call call) {
  constexpr double kMaxWholeExponent = 1024;
  const Real &x = call.a, &exponent = call.b;
  const double magnitude = std::abs(exponent.factor());
  if (exponent.is_fixed() && magnitude == std::floor(magnitude) && magnitude <= kMaxWholeExponent) {
    const Real base = exponent.factor() < 0 ? quotient(call, 1, x) : x;
    return whole_power(base, static_cast<unsigned>(magnitude));
  }
  if (!exponent.is_fixed() || exponent.factor() < 0) {
    return pow(call.require_at_least(x, DBL_MIN, "takes a power of a number that is not above 0"),
               exponent);
  }
  const Real positive =
      pow(call.require_at_least(x, 0, "takes a power of a negative number"), exponent);
  return if_below(x, DBL_MIN, 0, positive);
}

Real logarithm(Call x) {
  return log(
      x.require_at_least(x.a, DBL_MIN, "takes the logarithm of a number that is not above 0"));
}

Real square_root(Call x) {
  return sqrt(x.require_at_least(x.a, 0, "takes the square root of a negative number"));
}

// Each entry has a name, the function that traces it, and its number of arguments.
constexpr FormulaFunction kOperators[] = {
    {"neg", [](Call x) { return -x.a; }, 1},
    {"+", [](Call x) { return x.a + x.b; }, 2},
    {"-", [](Call x) { return x.a - x.b; }, 2},
    {"*", [](Call x) { return x.a * x.b; }, 2},
    {"/", [](Call x) { return quotient(x, x.a, x.b); }, 2},
    {"^", power, 2},
};

constexpr FormulaFunction kFunctions[] = {
    {"exp", [](Call x) { return exp(x.a); }, 1},
    {"log", logarithm, 1},
    {"sqrt", square_root, 1},
    {"tanh", [](Call x) { return trace<op::Tanh>({x.a}); }, 1, /*since_format=*/3},
    {"abs", [](Call x) { return abs(x.a); }, 1},
    {"min", [](Call x) { return min(finite(x, x.a), finite(x, x.b)); }, 2},
    {"max", [](Call x) { return max(finite(x, x.a), finite(x, x.b)); }, 2},
};

}  // namespace

Real FormulaCall::require_at_least(const Real& x, double low, const std::string& problem) const {
  (*check)(x, low, DBL_MAX, "at character " + std::to_string(position + 1) + " it " + problem);
  return x;
}

std::span<const FormulaFunction> formula_functions() { return kFunctions; }

const FormulaFunction& formula_operator(std::string_view symbol) {
  return *std::ranges::find(kOperators, symbol, &FormulaFunction::name);
}

}  // namespace hxopt
