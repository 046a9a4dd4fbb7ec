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

/// Reverse mode: the derivatives of y with respect to all of `xs`, in one pass over the graph. Each
/// x is a node with no operands, such as a column.
///
/// A rounded number has the derivative 0, unless its node is among the `smoothed`. It is then taken
/// to grow in proportion to the number that it was rounded from.
std::vector<Real> gradient(const Real& y, const std::vector<Real>& xs,
                           const std::set<NodeId>& smoothed = {});

/// Forward mode: the rate at which each of `ys` changes while each of `xs` changes at its `rates`.
std::vector<Real> directional_derivatives(const std::vector<Real>& ys, const std::vector<Real>& xs,
                                          const std::vector<Real>& rates);

}  // namespace hxopt
