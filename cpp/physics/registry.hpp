#pragma once

#include "engine/exchanger.hpp"

namespace hxopt {

Exchanger plate_fin();
Exchanger shell_and_tube();

}  // namespace hxopt
