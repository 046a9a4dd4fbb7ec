// The inputs and options that describe a stream. `side` is "hot" or "cold".
#pragma once

#include <string>
#include <vector>

#include "model/exchanger.hpp"

namespace hxopt {

std::vector<InputSpec> stream_inputs(const std::string& side);
OptionSpec phase_option(const std::string& side);
/// For an exchanger whose correlations take the viscosity at the wall.
InputSpec wall_viscosity_input(const std::string& side);

}  // namespace hxopt
