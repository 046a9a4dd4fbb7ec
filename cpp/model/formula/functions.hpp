// This header declares the operators and functions that a user's formula may use.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

#include "model/formula/formula.hpp"

namespace hxopt {

/// The earliest version of the case and export formats that has formulas.
constexpr int kFirstFormatWithFormulas = 2;

/// The arguments of one call of a function or operator in a formula.
struct FormulaCall {
  Real a;      ///< the first argument
  Real b = 0;  ///< the second argument of a binary function
  const Formula::Checker* check;
  std::size_t position;  ///< the offset of the call in the formula's text

  /// Requires x to be finite and at least `low`, and returns x. `problem` completes the message "it
  /// ...", as in "it overflows".
  [[nodiscard]] Real require_at_least(const Real& x, double low, const std::string& problem) const;
};

/// One function or operator that formulas may use.
struct FormulaFunction {
  /// The function's name, or the operator's symbol.
  std::string_view name;
  Real (*trace)(const FormulaCall& call);
  /// The number of arguments: 1 or 2. A call with more, such as min(a, b, c), is applied pairwise.
  int arity;
  /// The earliest version of the formats that has this function. A function that is newer than
  /// `kFirstFormatWithFormulas` does not reserve its name, because an existing case may use that
  /// name for a parameter or an output.
  int since_format = kFirstFormatWithFormulas;
};

/// Returns the functions that are called by name, such as exp and min.
std::span<const FormulaFunction> formula_functions();

/// Returns the binary operator with this symbol, or the unary minus for "neg".
const FormulaFunction& formula_operator(std::string_view symbol);

}  // namespace hxopt
