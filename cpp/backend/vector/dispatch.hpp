// Run-time dispatch: picks the kernels for this CPU's instruction set (ISA).
#pragma once

#include <string>
#include <vector>

#include "backend/vector/instruction.hpp"

namespace hxopt {

/// The ISAs that this build has and this CPU runs, the fastest first.
std::vector<std::string> available_isas();

/// The kernels in use: those that HXOPT_ISA names, or else the fastest.
const Kernels& active_kernels();

/// Switches ISA for the programs compiled from now on.
void use_isa(const std::string& name);

}  // namespace hxopt
