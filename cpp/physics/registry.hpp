#pragma once

#include "engine/exchanger.hpp"

namespace hxopt {

Exchanger plate_fin();

}  // namespace hxopt
