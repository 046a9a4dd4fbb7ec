#pragma once

#include "model/exchanger.hpp"

namespace hxopt::plate_fin {

/// The inputs and options of a plate-fin exchanger.
Exchanger describe();

/// Its model.
void rate(Sheet& sheet);

}  // namespace hxopt::plate_fin
