// The expression graph that tracing a model produces. It is the intermediate representation from
// which the back ends, the derivatives and the proofs all work.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <unordered_map>
#include <utility>
#include <vector>

#include "ir/bounding_hints.hpp"
#include "ir/operations.hpp"

namespace hxopt {

using Constants = std::array<double, kConstantsPerOp>;

/// One use of an operation. The table in operations.hpp says what its operands and constants mean.
struct Node {
  Op op;
  std::array<NodeId, kMaxOperands> operands{kNoNode, kNoNode, kNoNode};
  Constants k{};

  template <class Operation>
  [[nodiscard]] bool is() const {
    return op == kOp<Operation>;
  }
  /// For an input, the column of the batch that it reads.
  [[nodiscard]] std::size_t column() const { return static_cast<std::size_t>(k[0]); }

  bool operator==(const Node&) const = default;
};

/// Constant folding: computes one operation on single numbers. The vector back end defines it, so
/// that an operation rounds in the same way whether it is folded or is run for each row.
double fold(Op op, const std::array<double, kMaxOperands>& operands, const Constants& k,
            const double* tables);

/// A long table that is looked up many times. A graph identifies it by its address, and so need not
/// compare its entries.
using Table = std::shared_ptr<const std::vector<double>>;

inline Table make_table(std::vector<double> entries) {
  return std::make_shared<const std::vector<double>>(std::move(entries));
}

/// A directed acyclic graph of operations, stored in topological order.
///
/// `add` does common-subexpression elimination by hash-consing: no two nodes have the same
/// operation, operands and constants. A logarithm, say, is computed once however many power laws
/// use it. Nodes are never changed or removed, so a `NodeId` stays valid.
class Graph {
 public:
  /// Returns the id of the node, and adds the node if the graph does not have it yet.
  NodeId add(const Node& node);
  [[nodiscard]] const Node& operator[](NodeId id) const {
    return nodes_[static_cast<std::size_t>(id)];
  }
  [[nodiscard]] std::size_t size() const { return nodes_.size(); }

  /// Stores a table for `op::Lookup`, once, and returns where it starts in `tables()`.
  std::size_t add_table(const std::vector<double>& entries);
  std::size_t add_table(const Table& table);
  [[nodiscard]] const std::vector<double>& tables() const { return tables_; }

  void add_hint(NodeId id, const BoundingHint& hint) { hints_.emplace(id, hint); }
  /// Returns the node's hint, which is `std::monostate` for most nodes.
  [[nodiscard]] BoundingHint hint_of(NodeId id) const;

  /// Returns `roots` and the nodes that they depend on, each after its operands. Leaving out the
  /// rest is dead-code elimination. The order is depth first, so that few values are live at once.
  [[nodiscard]] std::vector<NodeId> schedule(const std::vector<NodeId>& roots) const;

 private:
  struct Hash {
    std::size_t operator()(const Node& node) const;
  };

  std::vector<Node> nodes_;
  std::unordered_map<Node, NodeId, Hash> ids_;
  std::vector<double> tables_;  ///< all the tables, one after another
  std::unordered_map<Table, std::size_t> table_starts_;
  std::unordered_map<NodeId, BoundingHint> hints_;
};

}  // namespace hxopt
