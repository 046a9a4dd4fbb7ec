// Reads a formula's text, by recursive descent.
#include <algorithm>
#include <array>
#include <cmath>
#include <locale>
#include <numbers>
#include <sstream>
#include <string_view>
#include <utility>

#include "model/formula/formula.hpp"

namespace hxopt {
namespace {

struct Function {
  std::string_view name;
  Formula::Kind kind;
  bool takes_several = false;
};

constexpr std::array<Function, 6> kFunctions = {{{"exp", Formula::Kind::Exp},
                                                 {"log", Formula::Kind::Log},
                                                 {"sqrt", Formula::Kind::Sqrt},
                                                 {"abs", Formula::Kind::Abs},
                                                 {"min", Formula::Kind::Min, true},
                                                 {"max", Formula::Kind::Max, true}}};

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
  using Kind = Formula::Kind;

  [[nodiscard]] char at(std::size_t place) const {
    return place < text_.size() ? text_[place] : '\0';
  }

  /// The next character that is no space, or 0 at the end.
  char next() {
    place_ += at(place_) == ' ' ? 1U : 0U;
    return at(place_);
  }

  bool take(std::string_view symbol) {
    next();
    const bool found = text_.substr(place_).starts_with(symbol);
    place_ += found ? symbol.size() : 0;
    return found;
  }

  [[nodiscard]] InputError unexpected(const std::string& wanted) const {
    const char found = at(place_);
    std::string hint;
    if (is_letter(found) || found == '%') {
      hint = ". Write a product with *. Numbers have no units; give a quantity in [parameters]";
    } else if (found == ',') {
      hint = ". Write numbers with a decimal point and no separators";
    } else if (found != '\0' && !is_digit(found)) {
      hint = ". A formula has numbers, names, round brackets and + - * / ^";
    }
    return formula_->error_at(place_, "expected " + wanted + hint);
  }

  void emit(Kind kind, std::size_t place) { formula_->terms_.push_back({kind, place}); }

  // NOLINTBEGIN(misc-no-recursion): `signed_power` limits the depth
  void sum() {
    product();
    while (next() == '+' || next() == '-') {
      const std::size_t place = place_++;
      product();
      emit(at(place) == '+' ? Kind::Add : Kind::Subtract, place);
    }
  }

  void product() {
    signed_power();
    while (next() == '*' || next() == '/') {
      const std::size_t place = place_++;
      signed_power();
      emit(at(place) == '*' ? Kind::Multiply : Kind::Divide, place);
    }
  }

  void signed_power() {
    const char first = next();
    if (depth_++ > kDeepestFormula) {
      throw formula_->error_at(place_, "it is nested more than " + std::to_string(kDeepestFormula) +
                                           " deep; split it into several outputs");
    }
    if (first == '+' || first == '-') {
      const std::size_t place = place_++;
      signed_power();
      if (first == '-') {
        emit(Kind::Negate, place);
      }
    } else {
      atom();
      next();
      if (const std::size_t place = place_; take("^") || take("**")) {
        signed_power();
        emit(Kind::Power, place);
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
    } else if (is_digit(next()) || (next() == '.' && is_digit(at(place_ + 1)))) {
      number();
    } else {
      throw unexpected("a number, a name or '('");
    }
  }

  void word() {
    const std::size_t start = place_;
    std::string name;
    while (is_letter(at(place_)) || is_digit(at(place_)) || at(place_) == '.') {
      name += to_lower(at(place_++));
    }
    // NOLINTNEXTLINE(readability-qualified-auto): not every library's iterator is a pointer
    const auto function = std::ranges::find(kFunctions, name, &Function::name);
    const bool called = take("(");
    if (function != kFunctions.end() && called) {
      call(*function, start);
    } else if (called) {
      throw formula_->error_at(start, "unknown function '" + name.substr(0, 60) +
                                          "'; allowed: exp, log (natural), sqrt, abs, min, max");
    } else if (function != kFunctions.end()) {
      throw formula_->error_at(start, name + " is a function; write " + name + "(...)");
    } else if (name == "pi") {
      formula_->terms_.push_back({Kind::Number, start, std::numbers::pi});
    } else {
      formula_->terms_.push_back({Kind::Name, start, 0, name});
    }
  }

  void call(const Function& function, std::size_t start) {
    const auto wrong_count = [&](const char* count) {
      return formula_->error_at(start, std::string(function.name) + " takes " + count);
    };
    sum();
    if ((next() == ',') != function.takes_several) {
      throw wrong_count(function.takes_several ? "two values or more" : "one value");
    }
    do {
      if (take(",")) {
        sum();
      }
      emit(function.kind, start);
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
    const std::size_t start = place_;
    const auto digits = [&] {
      while (is_digit(at(place_))) {
        ++place_;
      }
    };
    digits();
    if (at(place_) == '.') {
      ++place_;
      digits();
    }
    const std::size_t sign = at(place_ + 1) == '-' || at(place_ + 1) == '+' ? 1 : 0;
    if (to_lower(at(place_)) == 'e' && is_digit(at(place_ + 1 + sign))) {
      place_ += 1 + sign;
      digits();
    }
    std::istringstream stream(std::string(text_.substr(start, place_ - start)));
    stream.imbue(std::locale::classic());
    double value = 0;
    if (!(stream >> value) || value > 1e100 || (value > 0 && value < 1e-100)) {
      throw formula_->error_at(start, "a number must be 0, or from 1e-100 to 1e100");
    }
    formula_->terms_.push_back({Kind::Number, start, value});
  }

  Formula* formula_;
  std::string_view text_;
  std::size_t place_ = 0;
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
  return word == "pi" || std::ranges::count(kFunctions, word, &Function::name) > 0;
}

}  // namespace hxopt
