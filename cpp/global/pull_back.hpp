#pragma once

#include "global/tape.hpp"

namespace hxopt::global {

/// Bound tightening by backward propagation, done once before the search. If a limited quantity
/// depends on the variables only through one intermediate quantity, the limit implies bounds on
/// that one, which are stored in `Entry::implied`. Only values proved infeasible are excluded. A
/// limit on the duty, say, bounds NTU, which is nearer to a power law and so relaxes more tightly.
void pull_back_limits(Tape& tape);

}  // namespace hxopt::global
