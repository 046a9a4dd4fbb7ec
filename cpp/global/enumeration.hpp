// Solves a box whose variables are all discrete, by rating each of its designs.
#pragma once

#include <vector>

#include "global/tape.hpp"

namespace hxopt::global {

/// A feasible design and its objective, negated if that is maximised. The default stands for no
/// design.
struct RatedDesign {
  double objective = kInfinity;
  std::vector<double> design = {};
};

/// Returns the effort of rating every design of a box, in the units of `Prover::work`. It is
/// infinite if the box cannot be enumerated.
double enumeration_work(const Tape& tape, const Box& box);

/// Returns the best feasible design of a box. The box's bounds on derived integers and on
/// intermediate quantities are ignored, which can only add designs.
RatedDesign enumerate(const Tape& tape, const Box& box);

}  // namespace hxopt::global
