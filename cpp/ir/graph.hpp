// The expression graph that tracing a model produces: the compiler's intermediate representation.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <unordered_map>
#include <utility>
#include <variant>
#include <vector>

#include "backend/vector/instruction.hpp"

namespace hxopt {

using NodeId = int;
constexpr NodeId kNoNode = -1;

using Constants = std::array<double, kConstantsPerOp>;

/// One operation. `Op` says what the operands (a, b, c) and the constants mean.
struct Node {
  Op op;
  std::array<NodeId, 3> operands{kNoNode, kNoNode, kNoNode};
  Constants k{};

  bool operator==(const Node&) const = default;
};

class Real;
class Spline;

/// A long table that is looked up many times. A graph knows it by its address.
using Table = std::shared_ptr<const std::vector<double>>;

inline Table make_table(std::vector<double> entries) {
  return std::make_shared<const std::vector<double>>(std::move(entries));
}

/// Marks a node that a proof should bound as a single function f(x). Bounding its operations one by
/// one would be too loose, since they are discontinuous or cancel each other. For x > 0, f must be
/// positive and monotonic, and is bounded most tightly if log f is concave in log x.
struct Curve {
  Real (*function)(const Real& x, const Real& parameter);
  double bend;          ///< an upper bound on |d^2 log f / d(log x)^2|
  double error;         ///< an upper bound on the relative error of the computed f
  const char* refusal;  ///< for the error message that refuses a proof if the parameter varies
  NodeId argument = kNoNode;
  std::optional<double> parameter = std::nullopt;
};

/// The same for a positive function of three positive arguments, of any shape. A proof samples it
/// on a grid, and allows for how far it can bend between the samples.
struct Curve3 {
  using Arguments = std::array<Real, 3>;
  Real (*function)(const Arguments& x, const Real& parameter);
  /// An upper bound on |d^2 log f / d(log x)^2| for each argument x, from the parameter.
  double (*bend)(double parameter);
  double error;
  /// Those two hold for arguments between these.
  std::array<double, 3> low, high;
  double least;  ///< a lower bound on f for any arguments
  const char* refusal;
  std::array<NodeId, 3> arguments{};
  std::optional<double> parameter = std::nullopt;
};

/// Marks a node as the value of one of several splines, which a proof also bounds as a whole.
struct Interpolation {
  std::shared_ptr<const std::vector<Spline>> splines;
  NodeId argument;
  NodeId which;
};

/// How a proof bounds a node, if not by its own operation.
using Bounded = std::variant<std::monostate, Curve, Curve3, Interpolation>;

/// A directed acyclic graph of operations, stored in topological order.
///
/// `add` does common-subexpression elimination by hash-consing: no two nodes have the same
/// operation, operands and constants. A logarithm, say, is computed once however many power laws
/// use it. Nodes are never changed or removed, so a `NodeId` stays valid.
class Graph {
 public:
  NodeId add(const Node& node);
  [[nodiscard]] const Node& operator[](NodeId id) const {
    return nodes_[static_cast<std::size_t>(id)];
  }
  [[nodiscard]] std::size_t size() const { return nodes_.size(); }

  /// Stores a table for `Op::Lookup`, once, and returns where it starts in `tables()`.
  std::size_t add_table(const std::vector<double>& entries);
  std::size_t add_table(const Table& table);
  [[nodiscard]] const std::vector<double>& tables() const { return tables_; }

  void mark(NodeId id, const Bounded& how) { marks_.emplace(id, how); }
  /// Empty for an ordinary node.
  [[nodiscard]] Bounded mark_of(NodeId id) const;

  /// Dead-code elimination: only `roots` and the nodes that they depend on, each after its
  /// operands. The order is depth first, so that few values are live at once.
  [[nodiscard]] std::vector<NodeId> schedule(const std::vector<NodeId>& roots) const;

 private:
  struct Hash {
    std::size_t operator()(const Node& node) const;
  };

  std::vector<Node> nodes_;
  std::unordered_map<Node, NodeId, Hash> known_;
  std::vector<double> tables_;
  std::unordered_map<Table, std::size_t> table_starts_;
  std::unordered_map<NodeId, Bounded> marks_;
};

}  // namespace hxopt
