// The record of a model's arithmetic.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include "engine/instruction.hpp"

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

/// A node that a proof should take as one function f(x), since the operations that compute it
/// jump or cancel. For x > 0, f must be positive and rise.
struct Curve {
  Real (*function)(const Real& x, const Real& parameter);
  double bend;   ///< the most that the second derivative of log f by log x can be, up or down
  double error;  ///< the most that the computed f can be off, as a share
  const char* refusal;  ///< names what cannot be proved if the parameter varies
  NodeId argument = kNoNode;
  std::optional<double> parameter = std::nullopt;
};

/// Operations in an order in which each follows its operands. None is recorded twice, so that a
/// logarithm, say, is taken once however many power laws ask for it.
class Graph {
 public:
  NodeId add(const Node& node);
  [[nodiscard]] const Node& operator[](NodeId id) const {
    return nodes_[static_cast<std::size_t>(id)];
  }
  [[nodiscard]] std::size_t size() const { return nodes_.size(); }

  /// Stores a table for `Op::Lookup`, once, and returns where it starts in `tables()`.
  std::size_t add_table(const std::vector<double>& entries);
  [[nodiscard]] const std::vector<double>& tables() const { return tables_; }

  void add_curve(NodeId id, const Curve& curve) { curves_.emplace(id, curve); }
  /// Null for an ordinary node.
  [[nodiscard]] const Curve* curve(NodeId id) const;

  /// The nodes that `roots` depend on, themselves included, each after its operands. Depth
  /// first, so that few values are held at once.
  [[nodiscard]] std::vector<NodeId> schedule(const std::vector<NodeId>& roots) const;

 private:
  struct Hash {
    std::size_t operator()(const Node& node) const;
  };

  std::vector<Node> nodes_;
  std::unordered_map<Node, NodeId, Hash> known_;
  std::vector<double> tables_;
  std::unordered_map<NodeId, Curve> curves_;
};

}  // namespace hxopt
