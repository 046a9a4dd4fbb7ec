// These are the two entry points of the shell-and-tube exchanger: its description and its model.
#pragma once

#include "model/exchanger.hpp"

namespace hxopt::shell_and_tube {

/// Returns the description of a shell-and-tube exchanger, with its inputs and options.
Exchanger describe();

/// The model: reads a shell-and-tube exchanger from the sheet, rates it, and writes the outputs.
void rate(Sheet& sheet);

}  // namespace hxopt::shell_and_tube
