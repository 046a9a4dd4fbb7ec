// The search as a whole: descents from several starts, each followed by branching.
//
// A variable with no meaning between its values, such as the flow regime, is held fixed. If such
// variables are an exchanger's, or have few combinations, all are tried. Otherwise the neighbours
// of the best one are. Where operating points give too many combinations of regimes, only those in
// a random sample are tried, and the neighbours of the best.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "nlp/run.hpp"

namespace hxopt::solver {

/// It gives up after `most_descents`, and says so.
Outcome search(Problem& problem, const Settings& settings, std::size_t most_descents);

/// For each bound, d(objective) / d(that bound), with the counts and the stock sizes held. Empty
/// unless the design is a local optimum.
std::optional<std::vector<double>> shadow_prices(Problem& problem,
                                                 const std::vector<double>& design);

}  // namespace hxopt::solver
