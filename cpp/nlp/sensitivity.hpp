// Sensitivity analysis of a design: how near it is to a local optimum, and what each of its
// constraints costs.
#pragma once

#include <vector>

#include "nlp/sqp.hpp"

namespace hxopt::nlp {

/// Tests a design for local optimality with its discrete variables held fixed. In the result, the
/// multipliers are shadow prices: for each constraint, d(objective) / d(its bound).
inline Optimality optimality_of(Problem& problem, const std::vector<double>& design) {
  const RunSettings unlimited;
  Run run(problem, unlimited);
  run.rate_and_record_without_stop(design);
  const Point point = with_derived_integers(problem, design);
  Box box = full_box(problem);
  for (std::size_t i = 0; i < point.size(); ++i) {
    if (problem.variables[i].range.discrete()) {
      box.low[i] = box.high[i] = point[i];
    }
  }
  ScaledProblem scaled(problem, run.best().objective, /*positive=*/false);
  Optimality found = Sqp(scaled, run, {}).optimality_at(point, box);
  for (std::size_t k = 0; found.multipliers && k < found.multipliers->size(); ++k) {
    (*found.multipliers)[k] = scaled.shadow_price(k, (*found.multipliers)[k]);
  }
  return found;
}

}  // namespace hxopt::nlp
