#pragma once

#include "model/exchanger.hpp"

namespace hxopt::shell_and_tube {

/// The inputs and options of a shell-and-tube exchanger.
Exchanger describe();

/// Its model.
void rate(Sheet& sheet);

}  // namespace hxopt::shell_and_tube
