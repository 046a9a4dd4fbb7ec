// This header defines the physical constants that several models use.
#pragma once

namespace hxopt {

constexpr double kAtmosphere = 101325;   // Pa
constexpr double kZeroCelsius = 273.15;  // K

}  // namespace hxopt
