// Backward propagation of limits, which tightens bounds once, before the branch and bound starts.
#pragma once

#include "global/tape.hpp"

namespace hxopt::global {

/// If a limited quantity depends on the variables only through one intermediate quantity, the limit
/// implies bounds on that intermediate. This function finds such bounds and stores them in
/// `Entry::implied`. It excludes only values that are proved infeasible. A limit on the duty, say,
/// bounds NTU, which is nearer to a power law and so has a tighter relaxation.
void propagate_limits_backwards(Tape& tape);

}  // namespace hxopt::global
