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

/// A number as a message shows it.
std::string show(double value);

}  // namespace hxopt
