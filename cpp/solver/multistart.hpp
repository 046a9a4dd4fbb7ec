// The search as a whole: descents from several starts, each followed by branching.
//
// A variable with no meaning between its values, such as the flow regime, is held fixed. If such
// variables are an exchanger's, or have few combinations, all are tried. Otherwise the neighbours
// of the best one are. Where operating points give too many combinations of regimes, only those in
// a random sample are tried, and the neighbours of the best.
#pragma once

#include "solver/settings.hpp"

namespace hxopt::solver {

Outcome search(Problem& problem, const ProblemTraits& traits, const Settings& settings);

}  // namespace hxopt::solver
