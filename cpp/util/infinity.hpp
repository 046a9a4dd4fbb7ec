// A short name for floating-point infinity.
#pragma once

#include <limits>

namespace hxopt {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

}  // namespace hxopt
