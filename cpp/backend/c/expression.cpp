#include "backend/c/expression.hpp"

#include <cmath>
#include <utility>

#include "util/text.hpp"

namespace hxopt::c {
namespace {

/// A literal of type double that reads back as the same number.
std::string literal(double number) {
  if (std::isnan(number)) {
    return "(double)NAN";
  }
  if (std::isinf(number)) {
    return number > 0 ? "HUGE_VAL" : "-HUGE_VAL";
  }
  const std::string digits = exact_digits(number);
  return digits.find_first_of(".e") == std::string::npos ? digits + ".0" : digits;
}

}  // namespace

Expression::Expression(double number)
    : Expression(literal(number), std::signbit(number) ? Precedence::Sum : Precedence::Primary) {
  negated_ = number < 0 ? literal(-number) : "";
}

Expression::Expression(std::string text, Precedence precedence)
    : text_(std::move(text)), precedence_(precedence) {}

std::string Expression::as_operand(Precedence required) const {
  return precedence_ >= required ? text_ : "(" + text_ + ")";
}

Expression operator+(const Expression& a, const Expression& b) {
  const std::string term =
      b.negated_.empty() ? " + " + b.as_operand(Precedence::Product) : " - " + b.negated_;
  return Expression(a.as_operand(Precedence::Sum) + term, Precedence::Sum);
}

Expression operator+(const Expression& a, double b) { return b == 0 ? a : a + Expression(b); }

Expression operator*(double factor, const Expression& x) {
  if (factor == 1) {
    return x;
  }
  const std::string start = factor == -1 ? "-" : literal(factor) + " * ";
  Expression product(start + x.as_operand(Precedence::Primary), Precedence::Product);
  if (factor < 0) {
    product.negated_ = (-factor * x).as_operand(Precedence::Product);
  }
  return product;
}

Expression operator*(const Expression& a, const Expression& b) {
  return Expression(a.as_operand(Precedence::Product) + " * " + b.as_operand(Precedence::Primary),
                    Precedence::Product);
}

Expression operator/(const Expression& a, const Expression& b) {
  return Expression(a.as_operand(Precedence::Product) + " / " + b.as_operand(Precedence::Primary),
                    Precedence::Product);
}

Expression operator<(const Expression& a, const Expression& b) {
  return Expression(a.as_operand(Precedence::Sum) + " < " + b.as_operand(Precedence::Sum),
                    Precedence::Conditional);
}

Expression select(const Expression& condition, const Expression& a, const Expression& b) {
  return Expression(condition.text() + " ? " + a.as_operand(Precedence::Sum) + " : " +
                        b.as_operand(Precedence::Sum),
                    Precedence::Conditional);
}

Expression call_with(const char* function, std::initializer_list<Expression> arguments) {
  std::vector<std::string> texts;
  for (const Expression& argument : arguments) {
    texts.push_back(argument.text());
  }
  return Expression(std::string(function) + "(" + join(texts) + ")");
}

}  // namespace hxopt::c
