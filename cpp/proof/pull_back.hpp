#pragma once

#include "proof/tape.hpp"

namespace hxopt::proof {

/// Where a limited quantity depends on the variables through one other alone, gives that one the
/// limit too. A limit on the duty, say, becomes a limit on NTU, which is nearer to a power law.
void pull_back_limits(Tape& tape);

}  // namespace hxopt::proof
