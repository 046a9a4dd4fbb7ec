// Reads a formula's text, by recursive descent.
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

/// Null for any other name.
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

/// With single spaces, and a question mark for each character that is not printable ASCII.
std::string on_one_line(const std::string& text) {
  std::string line;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (std::string_view(" \t\r\n").find(c) != std::string_view::npos) {
      line += line.empty() || line.back() == ' ' ? "" : " ";
    } else if ((byte & 0xc0U) != 0x80 || !line.ends_with('?')) {  // else it continues one of UTF-8
      line += byte > ' ' && byte <= '~' ? c : '?';
    }
  }
  return line.substr(0, line.find_last_not_of(' ') + 1);
}

}  // namespace

class FormulaParser {
 public:
  explicit FormulaParser(Formula& formula) : formula_(&formula), text_(formula.text_) {}

  void parse() {
    sum();
    if (next() != '\0') {
      throw unexpected("an operator");
    }
  }

 private:
  [[nodiscard]] char at(std::size_t position) const {
    return position < text_.size() ? text_[position] : '\0';
  }

  /// The next character that is no space, or 0 at the end.
  char next() {
    position_ += at(position_) == ' ' ? 1U : 0U;
    return at(position_);
  }

  bool take(std::string_view symbol) {
    next();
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

  void emit(const FormulaFunction& function, std::size_t position) {
    formula_->terms_.push_back({.position = position, .function = &function});
  }

  // NOLINTBEGIN(misc-no-recursion): `signed_power` limits the depth
  void sum() {
    product();
    while (next() == '+' || next() == '-') {
      const std::size_t position = position_++;
      product();
      emit(formula_operator(text_.substr(position, 1)), position);
    }
  }

  void product() {
    signed_power();
    while (next() == '*' || next() == '/') {
      const std::size_t position = position_++;
      signed_power();
      emit(formula_operator(text_.substr(position, 1)), position);
    }
  }

  void signed_power() {
    const char first = next();
    if (depth_++ > kDeepestFormula) {
      throw formula_->error_at(position_, "it is nested more than " +
                                              std::to_string(kDeepestFormula) +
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
      next();
      if (const std::size_t position = position_; take("^") || take("**")) {
        signed_power();
        emit(formula_operator("^"), position);
      }
    }
    --depth_;
  }

  void atom() {
    if (take("(")) {
      sum();
      close();
    } else if (is_letter(next())) {
      word();
    } else if (is_digit(next()) || (next() == '.' && is_digit(at(position_ + 1)))) {
      number();
    } else {
      throw unexpected("a number, a name or '('");
    }
  }

  void word() {
    const std::size_t start = position_;
    std::string name;
    while (is_letter(at(position_)) || is_digit(at(position_)) || at(position_) == '.') {
      name += to_lower(at(position_++));
    }
    if (take("(")) {
      const FormulaFunction* function = find_function(name);
      if (function == nullptr) {
        throw formula_->error_at(
            start, "unknown function '" + name.substr(0, 60) + "'; allowed: " + function_names());
      }
      call(*function, start);
    } else if (name == "pi") {
      formula_->terms_.push_back({.position = start, .number = std::numbers::pi});
    } else if (Formula::reserves(name)) {
      throw formula_->error_at(start, name + " is a function; write " + name + "(...)");
    } else {
      formula_->terms_.push_back({.position = start, .name = name});
    }
  }

  void call(const FormulaFunction& function, std::size_t start) {
    const auto wrong_count = [&](const char* count) {
      return formula_->error_at(start, std::string(function.name) + " takes " + count);
    };
    sum();
    if ((next() == ',') != function.binary) {
      throw wrong_count(function.binary ? "two values or more" : "one value");
    }
    do {
      if (take(",")) {
        sum();
      }
      emit(function, start);
    } while (next() == ',');
    close();
  }
  // NOLINTEND(misc-no-recursion)

  void close() {
    if (!take(")")) {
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
  if (text_.size() > kLongestFormula) {
    throw InputError(key_ + " has " + std::to_string(text_.size()) + " characters; it may have " +
                     std::to_string(kLongestFormula) + ". Split it into several outputs");
  }
  FormulaParser(*this).parse();
}

bool Formula::reserves(const std::string& word) {
  const FormulaFunction* function = find_function(word);
  return word == "pi" ||
         (function != nullptr && function->since_format == kFirstFormatWithFormulas);
}

}  // namespace hxopt
