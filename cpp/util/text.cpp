#include "util/text.hpp"

#include <array>
#include <charconv>
#include <locale>
#include <sstream>

namespace hxopt {

std::string join(const std::vector<std::string>& words) {
  std::string text;
  for (const auto& word : words) {
    text += (text.empty() ? "" : ", ") + word;
  }
  return text;
}

std::string show(double value) {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text << value;
  return text.str();
}

std::string exact_digits(double value) {
  std::array<char, 32> digits{};
  return {digits.data(), std::to_chars(digits.data(), &digits.back(), value).ptr};
}

std::string printable(const std::string& word) {
  std::string text;
  for (const char letter : word.substr(0, 64)) {
    text += letter >= ' ' && letter <= '~' ? letter : '?';
  }
  return text;
}

}  // namespace hxopt
