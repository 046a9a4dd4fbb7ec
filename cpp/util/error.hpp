// The exception with which the core refuses bad input.
#pragma once

#include <stdexcept>

#include "util/text.hpp"

namespace hxopt {

/// A mistake in what the caller supplied. The message names the key, the value and what is allowed.
class InputError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

}  // namespace hxopt
