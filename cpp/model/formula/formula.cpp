// Traces a formula, and words its errors.
#include "model/formula/formula.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <iterator>
#include <limits>
#include <numeric>

namespace hxopt {
namespace {

/// Levenshtein's: the fewest letters to insert, delete or replace.
std::size_t edit_distance(const std::string& a, const std::string& b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

/// By repeated squaring, which holds for x of either sign.
Real whole_power(Real x, unsigned exponent) {
  Real product = 1;
  for (; exponent > 0; exponent /= 2, x = square(x)) {
    product = exponent % 2 == 1 ? product * x : product;
  }
  return product;
}

/// Traces one term. The kernels leave the result outside a function's domain open, and min and max
/// may drop a NaN. So each domain is checked.
class TermTracer {
 public:
  TermTracer(const Formula::Term& term, const Formula::Checker& check)
      : term_(&term), check_(&check) {}

  [[nodiscard]] Real unary(const Real& x) const {
    using enum Formula::Kind;
    switch (term_->kind) {
      case Exp: return exp(x);
      case Log:
        return log(within(x, DBL_MIN, "takes the logarithm of a number that is not above 0"));
      case Sqrt: return sqrt(within(x, 0, "takes the square root of a negative number"));
      case Abs: return abs(x);
      default: return -x;
    }
  }

  [[nodiscard]] Real binary(const Real& a, const Real& b) const {
    using enum Formula::Kind;
    switch (term_->kind) {
      case Add: return a + b;
      case Subtract: return a - b;
      case Multiply: return a * b;
      case Divide: return quotient(a, b);
      case Min: return min(finite(a), finite(b));
      case Max: return max(finite(a), finite(b));
      default: return power(a, b);
    }
  }

 private:
  void require(const Real& x, double low, const std::string& fault) const {
    (*check_)(x, low, DBL_MAX, "at character " + std::to_string(term_->place + 1) + " it " + fault);
  }

  [[nodiscard]] Real within(const Real& x, double low, const std::string& fault) const {
    require(x, low, fault);
    return x;
  }

  [[nodiscard]] Real finite(const Real& x) const { return within(x, -DBL_MAX, "overflows"); }

  [[nodiscard]] Real quotient(const Real& a, const Real& b) const {
    require(abs(b), DBL_MIN, "divides by 0 or overflows");
    return a / b;
  }

  [[nodiscard]] Real power(const Real& x, const Real& exponent) const {
    constexpr double kMostWhole = 1024;
    const double size = std::abs(exponent.factor());
    if (exponent.is_fixed() && size == std::floor(size) && size <= kMostWhole) {
      const Real base = exponent.factor() < 0 ? quotient(1, x) : x;
      return whole_power(base, static_cast<unsigned>(size));
    }
    if (!exponent.is_fixed() || exponent.factor() < 0) {
      return pow(within(x, DBL_MIN, "takes a power of a number that is not above 0"), exponent);
    }
    const Real positive = pow(within(x, 0, "takes a power of a negative number"), exponent);
    return if_below(x, DBL_MIN, 0, positive);
  }

  const Formula::Term* term_;
  const Formula::Checker* check_;
};

}  // namespace

std::vector<Formula::Term> Formula::names() const {
  std::vector<Term> names;
  std::ranges::copy_if(terms_, std::back_inserter(names),
                       [](const Term& term) { return term.kind == Kind::Name; });
  return names;
}

Real Formula::evaluate(const Resolver& resolve, const Checker& check) const {
  const Checker named = [&](const Real& x, double low, double high, const std::string& fault) {
    check(x, low, high, key_ + " has no value: " + fault);
  };
  std::vector<Real> stack;
  for (const Term& term : terms_) {
    const TermTracer tracer(term, named);
    switch (term.kind) {
      case Kind::Number: stack.emplace_back(term.number); break;
      case Kind::Name: stack.push_back(resolve(term)); break;
      case Kind::Negate:
      case Kind::Exp:
      case Kind::Log:
      case Kind::Sqrt:
      case Kind::Abs: stack.back() = tracer.unary(stack.back()); break;
      default: {
        const Real second = stack.back();
        stack.pop_back();
        stack.back() = tracer.binary(stack.back(), second);
      }
    }
  }
  named(stack.back(), -DBL_MAX, DBL_MAX, "it overflows");
  return stack.back();
}

InputError Formula::error_at(std::size_t place, const std::string& problem) const {
  constexpr std::size_t kContext = 45;
  const std::size_t start = place - std::min(place, kContext);
  return InputError{key_ + ", character " + std::to_string(place + 1) + ": " + problem + "\n  " +
                    text_.substr(start, 2 * kContext) + "\n  " + std::string(place - start, ' ') +
                    "^"};
}

InputError Formula::unknown(const Term& name, const std::vector<std::string>& known,
                            const std::string& allowed) const {
  const std::string word = name.name.substr(0, 70);
  std::string hint;
  std::size_t least = (word.size() / 3) + 1;
  for (const std::string& other : known) {
    const std::size_t distance = other.ends_with("." + word) ? 1 : edit_distance(word, other);
    if (distance < least) {
      least = distance;
      hint = " Did you mean '" + other + "'?";
    }
  }
  return error_at(name.place, "unknown name '" + word + "'." + hint + " Allowed: " + allowed);
}

}  // namespace hxopt
