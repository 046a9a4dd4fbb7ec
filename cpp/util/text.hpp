// Numbers and lists as text. None of it depends on the host program's locale.
#pragma once

#include <string>
#include <vector>

namespace hxopt {

/// "a, b, c".
std::string join(const std::vector<std::string>& words);
/// " (a, b, c)", or nothing if there are no words.
inline std::string in_brackets(const std::vector<std::string>& words) {
  return words.empty() ? "" : " (" + join(words) + ")";
}
/// A user's word, made safe for a message: cut short, and with printable ASCII alone.
std::string printable(const std::string& word);
/// A number to six digits, for a message.
std::string show(double value);
/// The fewest digits that read back as the same double.
std::string exact_digits(double value);

}  // namespace hxopt
