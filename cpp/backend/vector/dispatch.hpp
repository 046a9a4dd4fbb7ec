// Run-time dispatch: picks the kernels for this CPU's instruction set (ISA).
#pragma once

#include <string>
#include <vector>

#include "backend/vector/instruction.hpp"

namespace hxopt {

/// The ISAs that this build has and this CPU runs, the fastest first.
std::vector<std::string> available_isas();

/// Returns the kernels in use: those of the last `use_isa`, or else of the ISA in the environment
/// variable HXOPT_ISA, or else the fastest.
const Kernels& active_kernels();

/// Selects the ISA for the programs that are compiled after this call. Throws InputError if that
/// ISA is not available.
void use_isa(const std::string& name);

}  // namespace hxopt
