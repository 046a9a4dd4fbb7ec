// Turns a part of a graph into straight-line C. The Python package lays that out as a file.
#pragma once

#include <set>
#include <string>
#include <utility>
#include <vector>

#include "ir/graph.hpp"

namespace hxopt::c {

struct Statements {
  /// Entry n defines the C variable vn (v0, v1, ...). It holds the node, and the expression for it.
  std::vector<std::pair<NodeId, std::string>> assignments;
  /// An expression for each of the wanted nodes, which is valid after the assignments.
  std::vector<std::string> results;
  /// The definitions of the helper functions that the expressions call, apart from those of math.h.
  std::set<std::string> functions;
};

/// Returns the C that computes the `wanted` nodes. It reads an array called `inputs`, and the
/// graph's tables from an array whose name is given in `tables`. Every input gets a variable, as
/// does every `named` node but a constant. No expression is rearranged, so the rounding is nearly
/// that of the vector kernels.
Statements write_statements(const Graph& graph, const std::vector<NodeId>& wanted,
                            const std::set<NodeId>& named, const std::string& tables);

}  // namespace hxopt::c
