// These functions declare the inputs and the option that describe a stream. In each, `side` is
// "hot" or "cold".
#pragma once

#include <string>
#include <vector>

#include "model/exchanger.hpp"

namespace hxopt {

std::vector<InputSpec> stream_inputs(const std::string& side);
OptionSpec phase_option(const std::string& side);
/// Returns the input for the viscosity at the wall, for exchangers whose correlations use it.
InputSpec wall_viscosity_input(const std::string& side);

}  // namespace hxopt
