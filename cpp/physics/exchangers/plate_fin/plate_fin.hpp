// These are the two entry points of the plate-fin exchanger: its description and its model.
#pragma once

#include "model/exchanger.hpp"

namespace hxopt::plate_fin {

/// Returns the description of a plate-fin exchanger, with its inputs and options.
Exchanger describe();

/// The model: reads a plate-fin core from the sheet, rates it, and writes the outputs.
void rate(Sheet& sheet);

}  // namespace hxopt::plate_fin
