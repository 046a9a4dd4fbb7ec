// A user's formula. Its grammar is closed, so a case file cannot run code:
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

constexpr std::size_t kLongestFormula = 1000;  // characters
constexpr std::size_t kDeepestFormula = 32;    // brackets, signs and powers within one another

struct FormulaFunction;

class Formula {
 public:
  /// A number, a name, or an operator or function that takes its arguments from the terms before.
  struct Term {
    std::size_t position;  ///< in the text, from 0
    double number = 0;
    std::string name = {};  ///< in lower case; empty unless the term is a name
    const FormulaFunction* function = nullptr;
  };

  /// Gives the value of a name.
  using Resolver = std::function<Real(const Term& name)>;
  /// Is told that the formula has a value only if low <= x <= high, and what is wrong otherwise.
  using Checker = std::function<void(const Real& x, double low, double high, const std::string&)>;

  /// `key` names it in messages. Throws InputError for a text that is no formula.
  Formula(std::string key, const std::string& text);

  [[nodiscard]] const std::string& key() const { return key_; }
  /// On one line.
  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] std::vector<Term> names() const;
  /// The first version of the formats of cases and exported models that has all its functions.
  [[nodiscard]] int since_format() const;

  [[nodiscard]] Real evaluate(const Resolver& resolve, const Checker& check) const;

  /// An error that shows the text, and points at a character in it.
  [[nodiscard]] InputError error_at(std::size_t position, const std::string& problem) const;
  /// The same for a name that is not among `known`, with the nearest one suggested.
  [[nodiscard]] InputError unknown(const Term& name, const std::vector<std::string>& known,
                                   const std::string& allowed) const;

  /// Whether a case may not use this word as a name of its own.
  static bool reserves(const std::string& word);

 private:
  friend class FormulaParser;

  std::string key_;
  std::string text_;
  std::vector<Term> terms_;  ///< in postfix order
};

}  // namespace hxopt
