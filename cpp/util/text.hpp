// Formats numbers and lists as text. None of it depends on the host program's locale.
#pragma once

#include <string>
#include <vector>

namespace hxopt {

/// Returns "a, b, c".
std::string join(const std::vector<std::string>& words);
/// Returns " (a, b, c)", or "" if there are no words.
inline std::string in_brackets(const std::vector<std::string>& words) {
  return words.empty() ? "" : " (" + join(words) + ")";
}
/// Makes a user's word safe for a message: keeps at most 64 bytes, and replaces any that is not
/// printable ASCII by '?'.
std::string printable(const std::string& word);
/// Formats a number to six significant digits, for a message.
std::string show(double value);
/// Returns the shortest text that reads back as the same double.
std::string exact_digits(double value);

}  // namespace hxopt
