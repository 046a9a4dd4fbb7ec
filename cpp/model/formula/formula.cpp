// Traces a parsed formula, and builds its error messages.
#include "model/formula/formula.hpp"

#include <algorithm>
#include <cfloat>
#include <iterator>
#include <numeric>

#include "model/formula/functions.hpp"

namespace hxopt {
namespace {

/// Returns the Levenshtein distance: the fewest insertions, deletions and replacements of letters
/// that turn a into b.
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

}  // namespace

std::vector<Formula::Term> Formula::names() const {
  std::vector<Term> names;
  std::ranges::copy_if(terms_, std::back_inserter(names),
                       [](const Term& term) { return !term.name.empty(); });
  return names;
}

int Formula::since_format() const {
  int version = kFirstFormatWithFormulas;
  for (const Term& term : terms_) {
    version = std::max(version, term.function != nullptr ? term.function->since_format : 0);
  }
  return version;
}

Real Formula::evaluate(const Resolver& resolve, const Checker& check) const {
  const Checker check_with_key = [&](const Real& x, double low, double high,
                                     const std::string& problem) {
    check(x, low, high, key_ + " has no value: " + problem);
  };
  std::vector<Real> stack;
  for (const Term& term : terms_) {
    if (term.function == nullptr) {
      stack.push_back(term.name.empty() ? term.number : resolve(term));
      continue;
    }
    FormulaCall call{.a = stack.back(), .check = &check_with_key, .position = term.position};
    if (term.function->arity == 2) {
      stack.pop_back();
      call.b = std::exchange(call.a, stack.back());
    }
    stack.back() = term.function->trace(call);
  }
  check_with_key(stack.back(), -DBL_MAX, DBL_MAX, "it overflows");
  return stack.back();
}

InputError Formula::error_at(std::size_t position, const std::string& problem) const {
  constexpr std::size_t kContext = 45;  // characters shown on either side of the caret
  const std::size_t start = position - std::min(position, kContext);
  return InputError{key_ + ", character " + std::to_string(position + 1) + ": " + problem + "\n  " +
                    text_.substr(start, 2 * kContext) + "\n  " +
                    std::string(position - start, ' ') + "^"};
}

InputError Formula::unknown_name_error(const Term& name, const std::vector<std::string>& known,
                                       const std::string& allowed) const {
  const std::string word = name.name.substr(0, 70);
  std::string hint;
  // A suggestion may differ in up to a third of the letters. A missing prefix, as in "mass_flow"
  // for "hot.mass_flow", counts as one letter.
  std::size_t best_distance = (word.size() / 3) + 1;
  for (const std::string& other : known) {
    const std::size_t distance = other.ends_with("." + word) ? 1 : edit_distance(word, other);
    if (distance < best_distance) {
      best_distance = distance;
      hint = " Did you mean '" + other + "'?";
    }
  }
  return error_at(name.position, "unknown name '" + word + "'." + hint + " Allowed: " + allowed);
}

}  // namespace hxopt
