#pragma once

#include <stdexcept>
#include <string>
#include <vector>

namespace hxopt {

/// A mistake in what the caller supplied. The message names the key, the value and what is allowed.
class InputError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// "a, b, c".
std::string join(const std::vector<std::string>& words);

/// " (a, b, c)", or nothing if there are no words.
inline std::string in_brackets(const std::vector<std::string>& words) {
  return words.empty() ? "" : " (" + join(words) + ")";
}

/// A word from outside as a message shows it: cut short, and with printable ASCII alone.
std::string printable(const std::string& word);

/// A number as a message shows it.
std::string show(double value);

}  // namespace hxopt
