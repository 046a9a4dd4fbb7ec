// Settles a box whose variables are all discrete, by rating each of its designs.
#pragma once

#include <vector>

#include "global/tape.hpp"

namespace hxopt::global {

/// A feasible design, with the objective that is minimised. Infinite, and empty, for none.
struct Found {
  double objective = kInfinity;
  std::vector<double> design = {};
};

/// The effort of rating every design of a box, as `Prover::work` counts it. Infinite if they cannot
/// be.
double enumeration_work(const Tape& tape, const Box& box);

/// The best one. The limits on the steps and on inner quantities are ignored, which can only add
/// designs.
Found enumerate(const Tape& tape, const Box& box);

}  // namespace hxopt::global
