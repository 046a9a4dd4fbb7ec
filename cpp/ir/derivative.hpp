// Automatic differentiation of a traced graph.
//
// A derivative is recorded in the same graph as the value that it belongs to, so the two share
// their operations, and it is compiled like any other output. It is the derivative of the branch
// that a row takes. The table in operations.hpp has the rule for each operation.
#pragma once

#include <set>
#include <vector>

#include "ir/real.hpp"

namespace hxopt {

/// Reverse mode: returns the derivatives of y with respect to all of `xs`, in one pass over the
/// graph. Each x must be a node with no operands, such as an input column.
///
/// A rounded number has the derivative 0, unless its node is in `smoothed`. It is then taken to
/// grow in proportion to the number that it was rounded from.
std::vector<Real> gradient(const Real& y, const std::vector<Real>& xs,
                           const std::set<NodeId>& smoothed = {});

/// Forward mode: returns the rate of change of each of `ys` when each xs[i] changes at rates[i].
std::vector<Real> directional_derivatives(const std::vector<Real>& ys, const std::vector<Real>& xs,
                                          const std::vector<Real>& rates);

}  // namespace hxopt
