// Expressions in C, as text. The C form of each operation is written in this type.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>

namespace hxopt::c {

/// How tightly an expression holds together, for leaving out needless brackets.
enum class Precedence : std::uint8_t { Conditional, Sum, Product, Primary };

/// The operators tidy the text, as by leaving out a factor of 1, but never change its rounding.
class Expression {
 public:
  Expression(double number);  // NOLINT(*-explicit-*): constants mix with expressions
  explicit Expression(std::string text, Precedence precedence = Precedence::Primary);

  [[nodiscard]] const std::string& text() const { return text_; }
  /// A copy for later operations to use. They treat it as a whole, and do not look into it.
  [[nodiscard]] Expression sealed() const { return Expression(text_, precedence_); }

  friend Expression operator+(const Expression& a, const Expression& b);
  friend Expression operator+(const Expression& a, double b);
  friend Expression operator*(double factor, const Expression& x);
  friend Expression operator*(const Expression& a, const Expression& b);
  friend Expression operator/(const Expression& a, const Expression& b);
  friend Expression operator<(const Expression& a, const Expression& b);
  friend Expression select(const Expression& condition, const Expression& a, const Expression& b);

 private:
  /// The text, in brackets if it holds together less tightly than `least`.
  [[nodiscard]] std::string as_operand(Precedence least) const;

  std::string text_;
  Precedence precedence_;
  /// For a negative multiple, the text of the positive one. A sum then subtracts it.
  std::string negated_;
};

Expression call_with(const char* function, std::initializer_list<Expression> arguments);

Expression call(const char* function, const auto&... arguments) {
  return call_with(function, {arguments...});
}

}  // namespace hxopt::c
