#include "model/format/lines.hpp"

#include <cmath>
#include <locale>
#include <utility>

#include "util/error.hpp"

namespace hxopt {

std::string line_of(const std::string& keyword, const std::vector<double>& numbers) {
  std::string line = keyword;
  for (const double number : numbers) {
    line += " " + exact_digits(number);
  }
  return line + "\n";
}

std::string quoted_word(const std::string& word) { return "'" + printable(word) + "'"; }

LineReader::LineReader(const std::string& text)
    : text_(text.starts_with("\xef\xbb\xbf") ? text.substr(3) : text) {  // a byte order mark
  // The host may have set a locale with a decimal comma.
  words_.imbue(std::locale::classic());
  digits_.imbue(std::locale::classic());
}

std::string LineReader::keyword() {
  if (const std::optional<std::string> pending = std::exchange(pending_keyword_, std::nullopt)) {
    return *pending;
  }
  if (has_more()) {
    throw InputError(quoted_word(word()) + " is one word too many");
  }
  for (std::string line; std::getline(text_, line);) {
    ++line_number_;
    words_.clear();
    // \x1a is Ctrl-Z, which ends a text file on DOS.
    words_.str(line.substr(0, line.find_last_not_of(" \t\r\x1a") + 1));
    if (has_more() && words_.peek() != '#') {
      return word();
    }
    words_.str("");
  }
  return "";
}

bool LineReader::accept(const std::string& wanted) {
  if (std::string found = keyword(); found != wanted) {
    pending_keyword_ = std::move(found);
  }
  return !pending_keyword_;
}

LineReader& LineReader::expect(const std::string& wanted) {
  if (const std::string found = keyword(); found != wanted) {
    throw InputError("it starts with " + quoted_word(found) + "; it must start with '" + wanted +
                     "'");
  }
  return *this;
}

bool LineReader::has_more() { return (words_ >> std::ws).peek() != std::char_traits<char>::eof(); }

std::string LineReader::word() {
  std::string text;
  if (!(words_ >> text)) {
    throw InputError("it ends too soon; a name or a value is missing");
  }
  return text;
}

double LineReader::number() {
  const std::string text = word();
  digits_.clear();
  digits_.str(text);
  double value = 0;
  if (!(digits_ >> value) || !digits_.eof() || !std::isfinite(value)) {
    throw InputError(quoted_word(text) + " must be a finite number, with a decimal point");
  }
  return value;
}

std::string LineReader::rest_of_line() {
  std::string text;
  std::getline(words_ >> std::ws, text);
  return text;
}

std::vector<double> LineReader::numbers() {
  std::vector<double> values;
  while (has_more()) {
    values.push_back(number());
  }
  return values;
}

}  // namespace hxopt
