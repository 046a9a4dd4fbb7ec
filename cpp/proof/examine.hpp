// One step of branch and bound: bound a box, cut off what cannot matter, and split the rest.
#pragma once

#include <vector>

#include "proof/relaxation.hpp"

namespace hxopt::proof {

struct Finding {
  /// No feasible design in the box has a lower objective.
  double bound;
  /// They hold each feasible design of the box whose objective is below the cutoff.
  std::vector<Box> parts = {};
  /// Set if the box may hold such a design, but is too small to split.
  bool stuck = false;
  /// Where the linear bound is reached. Counts may be fractions there.
  std::vector<double> lead = {};
};

Finding examine(const Tape& tape, Relaxation& relaxation, Box box, double cutoff);

}  // namespace hxopt::proof
