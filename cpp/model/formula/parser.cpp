// Parses a formula's text into terms in postfix order, by recursive descent.
#include <algorithm>
#include <cmath>
#include <locale>
#include <numbers>
#include <sstream>
#include <string_view>
#include <utility>

#include "model/formula/formula.hpp"
#include "model/formula/functions.hpp"

namespace hxopt {
namespace {

/// Returns the function of this name, or null if there is none.
const FormulaFunction* find_function(const std::string& name) {
  const auto all = formula_functions();
  const auto found = std::ranges::find(all, name, &FormulaFunction::name);
  return found != all.end() ? &*found : nullptr;
}

std::string function_names() {
  std::vector<std::string> names;
  for (const FormulaFunction& function : formula_functions()) {
    names.push_back(std::string(function.name) + (function.name == "log" ? " (natural)" : ""));
  }
  return join(names);
}

// The functions of <cctype> would follow the host's locale.
bool is_digit(char c) { return c >= '0' && c <= '9'; }
char to_lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }
bool is_letter(char c) { return (to_lower(c) >= 'a' && to_lower(c) <= 'z') || c == '_'; }

/// Returns the text with each run of white space as one space, and with a question mark for each
/// character that is not printable ASCII.
std::string on_one_line(const std::string& text) {
  std::string line;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (std::string_view(" \t\r\n").find(c) != std::string_view::npos) {
      line += line.empty() || line.back() == ' ' ? "" : " ";
    } else if ((byte & 0xc0U) != 0x80 || !line.ends_with('?')) {  // skip UTF-8 continuations
      line += byte > ' ' && byte <= '~' ? c : '?';
    }
  }
  return line.substr(0, line.find_last_not_of(' ') + 1);
}

}  // namespace

/// `sum`, `product`, `signed_power` and `atom` each parse one rule of the grammar in formula.hpp.
class FormulaParser {
 public:
  explicit FormulaParser(Formula& formula) : formula_(&formula), text_(formula.text_) {}

  void parse() {
    sum();
    if (peek() != '\0') {
      throw unexpected("an operator");
    }
  }

 private:
  [[nodiscard]] char at(std::size_t position) const {
    return position < text_.size() ? text_[position] : '\0';
  }

  /// Skips a space, and returns the next character without consuming it. Returns 0 at the end.
  char peek() {
    position_ += at(position_) == ' ' ? 1U : 0U;
    return at(position_);
  }

  /// Consumes `symbol` if it comes next, and returns whether it did.
  bool accept(std::string_view symbol) {
    peek();
    const bool found = text_.substr(position_).starts_with(symbol);
    position_ += found ? symbol.size() : 0;
    return found;
  }

  [[nodiscard]] InputError unexpected(const std::string& wanted) const {
    const char found = at(position_);
    std::string hint;
    if (is_letter(found) || found == '%') {
      hint = ". Write a product with *. Numbers have no units; give a quantity in [parameters]";
    } else if (found == ',') {
      hint = ". Write numbers with a decimal point and no separators";
    } else if (found != '\0' && !is_digit(found)) {
      hint = ". A formula has numbers, names, round brackets and + - * / ^";
    }
    return formula_->error_at(position_, "expected " + wanted + hint);
  }

  /// Appends an operator or function to the formula's terms.
  void emit(const FormulaFunction& function, std::size_t position) {
    formula_->terms_.push_back({.position = position, .function = &function});
  }

  // NOLINTBEGIN(misc-no-recursion): `signed_power` limits the depth
  void sum() {
    product();
    while (peek() == '+' || peek() == '-') {
      const std::size_t position = position_++;
      product();
      emit(formula_operator(text_.substr(position, 1)), position);
    }
  }

  void product() {
    signed_power();
    while (peek() == '*' || peek() == '/') {
      const std::size_t position = position_++;
      signed_power();
      emit(formula_operator(text_.substr(position, 1)), position);
    }
  }

  void signed_power() {
    const char first = peek();
    if (depth_++ > kMaxFormulaDepth) {
      throw formula_->error_at(position_, "it is nested more than " +
                                              std::to_string(kMaxFormulaDepth) +
                                              " deep; split it into several outputs");
    }
    if (first == '+' || first == '-') {
      const std::size_t position = position_++;
      signed_power();
      if (first == '-') {
        emit(formula_operator("neg"), position);
      }
    } else {
      atom();
      peek();
      if (const std::size_t position = position_; accept("^") || accept("**")) {
        signed_power();
        emit(formula_operator("^"), position);
      }
    }
    --depth_;
  }

  void atom() {
    if (accept("(")) {
      sum();
      expect_closing_bracket();
    } else if (is_letter(peek())) {
      word();
    } else if (is_digit(peek()) || (peek() == '.' && is_digit(at(position_ + 1)))) {
      number();
    } else {
      throw unexpected("a number, a name or '('");
    }
  }

  /// Parses a name, the constant pi, or a function call.
  void word() {
    const std::size_t start = position_;
    std::string name;
    while (is_letter(at(position_)) || is_digit(at(position_)) || at(position_) == '.') {
      name += to_lower(at(position_++));
    }
    if (accept("(")) {
      const FormulaFunction* function = find_function(name);
      if (function == nullptr) {
        throw formula_->error_at(
            start, "unknown function '" + name.substr(0, 60) + "'; allowed: " + function_names());
      }
      call(*function, start);
    } else if (name == "pi") {
      formula_->terms_.push_back({.position = start, .number = std::numbers::pi});
    } else if (Formula::is_reserved_word(name)) {
      throw formula_->error_at(start, name + " is a function; write " + name + "(...)");
    } else {
      formula_->terms_.push_back({.position = start, .name = name});
    }
  }

  /// Parses the arguments of a function, after the opening bracket.
  void call(const FormulaFunction& function, std::size_t start) {
    const auto wrong_count = [&](const char* count) {
      return formula_->error_at(start, std::string(function.name) + " takes " + count);
    };
    sum();
    if ((peek() == ',') != (function.arity == 2)) {
      throw wrong_count(function.arity == 2 ? "two values or more" : "one value");
    }
    do {
      if (accept(",")) {
        sum();
      }
      emit(function, start);
    } while (peek() == ',');
    expect_closing_bracket();
  }
  // NOLINTEND(misc-no-recursion)

  void expect_closing_bracket() {
    if (!accept(")")) {
      throw unexpected("an operator or ')'");
    }
  }

  void number() {
    const std::size_t start = position_;
    const auto digits = [&] {
      while (is_digit(at(position_))) {
        ++position_;
      }
    };
    digits();
    if (at(position_) == '.') {
      ++position_;
      digits();
    }
    const std::size_t sign = at(position_ + 1) == '-' || at(position_ + 1) == '+' ? 1 : 0;
    if (to_lower(at(position_)) == 'e' && is_digit(at(position_ + 1 + sign))) {
      position_ += 1 + sign;
      digits();
    }
    std::istringstream stream(std::string(text_.substr(start, position_ - start)));
    stream.imbue(std::locale::classic());
    double value = 0;
    if (!(stream >> value) || value > 1e100 || (value > 0 && value < 1e-100)) {
      throw formula_->error_at(start, "a number must be 0, or from 1e-100 to 1e100");
    }
    formula_->terms_.push_back({.position = start, .number = value});
  }

  Formula* formula_;
  std::string_view text_;
  std::size_t position_ = 0;
  std::size_t depth_ = 0;
};

Formula::Formula(std::string key, const std::string& text)
    : key_(std::move(key)), text_(on_one_line(text)) {
  if (text_.size() > kMaxFormulaLength) {
    throw InputError(key_ + " has " + std::to_string(text_.size()) + " characters; it may have " +
                     std::to_string(kMaxFormulaLength) + ". Split it into several outputs");
  }
  FormulaParser(*this).parse();
}

bool Formula::is_reserved_word(const std::string& word) {
  const FormulaFunction* function = find_function(word);
  return word == "pi" ||
         (function != nullptr && function->since_format == kFirstFormatWithFormulas);
}

}  // namespace hxopt
