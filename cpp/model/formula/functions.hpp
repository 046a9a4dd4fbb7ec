// The operators and functions that a formula may use.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

#include "model/formula/formula.hpp"

namespace hxopt {

constexpr int kFirstFormatWithFormulas = 2;

/// One use of a function in a formula.
struct FormulaCall {
  Real a;
  Real b = 0;  ///< the second argument, if it has one
  const Formula::Checker* check;
  std::size_t position;  ///< in the text

  /// Returns x, and requires that it is finite and at least `low`. `fault` completes "it ...".
  [[nodiscard]] Real checked(const Real& x, double low, const std::string& fault) const;
};

struct FormulaFunction {
  /// An operator's name is its symbol.
  std::string_view name;
  /// A binary function may be called with two values or more.
  bool binary;
  Real (*trace)(const FormulaCall& call);
  /// The first version of the formats that has it. The name of a function that came after formulas
  /// did is not reserved, since an older case may use it for a parameter or an output.
  int since_format = kFirstFormatWithFormulas;
};

/// The functions that are called by name.
std::span<const FormulaFunction> formula_functions();

/// The binary operator with this symbol, or with "neg" the unary minus.
const FormulaFunction& formula_operator(std::string_view symbol);

}  // namespace hxopt
