// Lagrange multipliers for a linear programme over the cube [-1, 1]^n.
#pragma once

#include <vector>

#include "proof/affine.hpp"

namespace hxopt::proof {

/// Any weights that are not negative give a true bound, so a proof does not rest on these being
/// the best.
struct Multipliers {
  /// Then the weighted limits alone are above 0 throughout the cube.
  bool infeasible = false;
  std::vector<double> weights;
  /// The unknowns at the optimum.
  std::vector<double> point;
};

/// Minimises `objective` with each of `limits` at most 0, by the dual simplex method.
Multipliers find_multipliers(const Forms& forms, const Form& objective,
                             const std::vector<Form>& limits);

}  // namespace hxopt::proof
