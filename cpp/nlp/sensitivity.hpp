// How near a design is to a local optimum, and what each of its constraints costs.
#pragma once

#include <vector>

#include "nlp/sqp.hpp"

namespace hxopt::nlp {

/// With the counts and the stock sizes held. The multipliers are turned into shadow prices: for
/// each constraint, d(objective) / d(its bound).
inline Optimality optimality_of(Problem& problem, const std::vector<double>& design) {
  const RunSettings unlimited;
  Run run(problem, unlimited);
  run.offer_last(design);
  const Point point = point_at(problem, design);
  Box box = whole_box(problem);
  for (std::size_t i = 0; i < point.size(); ++i) {
    if (problem.variables[i].range.discrete()) {
      box.low[i] = box.high[i] = point[i];
    }
  }
  Scaled scaled(problem, run.best().objective, false);
  Optimality found = Sqp(scaled, run, {}).optimality_at(point, box);
  for (std::size_t k = 0; found.multipliers && k < found.multipliers->size(); ++k) {
    (*found.multipliers)[k] = scaled.shadow_price(k, (*found.multipliers)[k]);
  }
  return found;
}

}  // namespace hxopt::nlp
