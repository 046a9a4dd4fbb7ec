// Builds C expressions as text. The `c_form` of each operation is written in terms of this type.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>

namespace hxopt::c {

/// The precedence of an expression's outermost operator, from lowest to highest. It decides where
/// brackets are needed.
enum class Precedence : std::uint8_t { Conditional, Sum, Product, Primary };

/// A C expression. The operators tidy the text, for example by leaving out a factor of 1, but never
/// change how it rounds.
class Expression {
 public:
  Expression(double number);  // NOLINT(*-explicit-*): constants mix with expressions
  explicit Expression(std::string text, Precedence precedence = Precedence::Primary);

  [[nodiscard]] const std::string& text() const { return text_; }
  /// Returns a copy without `negated_`, so that later operators use its text as it stands.
  [[nodiscard]] Expression without_sign_folding() const { return Expression(text_, precedence_); }

  friend Expression operator+(const Expression& a, const Expression& b);
  friend Expression operator+(const Expression& a, double b);
  friend Expression operator*(double factor, const Expression& x);
  friend Expression operator*(const Expression& a, const Expression& b);
  friend Expression operator/(const Expression& a, const Expression& b);
  friend Expression operator<(const Expression& a, const Expression& b);
  friend Expression select(const Expression& condition, const Expression& a, const Expression& b);

 private:
  /// Returns the text, in brackets if its precedence is below `required`.
  [[nodiscard]] std::string as_operand(Precedence required) const;

  std::string text_;
  Precedence precedence_;
  /// For a negative number or multiple, the text without the minus sign, so that a sum can read
  /// "a - b" and not "a + -b". Otherwise empty.
  std::string negated_;
};

Expression call_with(const char* function, std::initializer_list<Expression> arguments);

/// Returns the expression function(arguments...).
Expression call(const char* function, const auto&... arguments) {
  return call_with(function, {arguments...});
}

}  // namespace hxopt::c
