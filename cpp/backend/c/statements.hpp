// Turns a part of a graph into straight-line C. The Python package lays that out as a file.
#pragma once

#include <set>
#include <string>
#include <utility>
#include <vector>

#include "ir/graph.hpp"

namespace hxopt::c {

struct Statements {
  /// Assignment n gives the variable vn the value of a node, by an expression.
  std::vector<std::pair<NodeId, std::string>> assignments;
  /// An expression for each of the wanted nodes, which holds after the assignments.
  std::vector<std::string> results;
  /// The definitions of the functions that they call, apart from those of math.h.
  std::set<std::string> functions;
};

/// The code reads the arrays `inputs` and `tables`, the latter by the given name. Every input and
/// every `named` node gets a variable. No expression is rearranged, so the rounding is nearly that
/// of the vector kernels.
Statements write_statements(const Graph& graph, const std::vector<NodeId>& wanted,
                            const std::set<NodeId>& named, const std::string& tables);

}  // namespace hxopt::c
