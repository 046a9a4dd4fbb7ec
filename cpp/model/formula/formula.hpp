// A `Formula` is an arithmetic expression that a user writes in a case file. It is parsed once, and
// can then be traced into a graph. The grammar allows only arithmetic, so a case file cannot run
// code:
//
//   sum     = product { ("+" | "-") product }
//   product = signed { ("*" | "/") signed }
//   signed  = ("+" | "-") signed | atom [ ("^" | "**") signed ]
//   atom    = number | name | function "(" sum { "," sum } ")" | "(" sum ")"
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "ir/real.hpp"
#include "util/error.hpp"

namespace hxopt {

constexpr std::size_t kMaxFormulaLength = 1000;  // characters
constexpr std::size_t kMaxFormulaDepth = 32;     // levels of nested brackets, signs and powers

struct FormulaFunction;

class Formula {
 public:
  /// One token of the formula in postfix order: a number, a name, or an operator or function that
  /// takes its arguments from the terms before it.
  struct Term {
    std::size_t position;  ///< the offset of its first character in the text
    double number = 0;
    std::string name = {};                      ///< in lower case; empty unless the term is a name
    const FormulaFunction* function = nullptr;  ///< null for a number or a name
  };

  /// A callback that returns the value of a name in the formula.
  using Resolver = std::function<Real(const Term& name)>;
  /// A callback that receives each condition low <= x <= high without which the formula has no
  /// value. The string is the message to show if the condition fails.
  using Checker = std::function<void(const Real& x, double low, double high, const std::string&)>;

  /// Parses `text`, and throws InputError if it is not a valid formula. `key` is the formula's path
  /// in the case, such as "outputs.margin", for use in messages.
  Formula(std::string key, const std::string& text);

  [[nodiscard]] const std::string& key() const { return key_; }
  /// Returns the formula's text, normalised to one line.
  [[nodiscard]] const std::string& text() const { return text_; }
  /// Returns the terms that are names, such as those of inputs and outputs.
  [[nodiscard]] std::vector<Term> names() const;
  /// Returns the earliest version of the case and export formats that has every function that the
  /// formula uses.
  [[nodiscard]] int since_format() const;

  /// Traces the formula and returns its value.
  [[nodiscard]] Real evaluate(const Resolver& resolve, const Checker& check) const;

  /// Returns an error whose message quotes the formula, with a caret under the given character.
  [[nodiscard]] InputError error_at(std::size_t position, const std::string& problem) const;
  /// Returns the error for an unknown name, and suggests the closest of the `known` names.
  /// `allowed` says in words which names may be used.
  [[nodiscard]] InputError unknown_name_error(const Term& name,
                                              const std::vector<std::string>& known,
                                              const std::string& allowed) const;

  /// Returns whether formulas reserve this word, so that a case cannot use it as a name.
  static bool is_reserved_word(const std::string& word);

 private:
  friend class FormulaParser;

  std::string key_;
  std::string text_;
  std::vector<Term> terms_;  ///< in postfix order
};

}  // namespace hxopt
