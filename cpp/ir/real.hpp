// `Real` is the number type that the physics is written in. Its arithmetic records a graph.
#pragma once

#include <functional>
#include <initializer_list>
#include <vector>

#include "ir/graph.hpp"

namespace hxopt {

/// A number that is either one value for the whole batch or differs from row to row.
///
/// This is the tracing type. Arithmetic on fixed values is done at once (constant folding).
/// Arithmetic on the others is recorded in a `Graph`, to be compiled for the vector kernels or
/// replayed on enclosures. A model's function therefore runs once per case, not once per design,
/// and cannot branch on a `Real`: see `if_below`.
class Real {
 public:
  Real(double value = 0) : factor_(value) {}  // NOLINT(*-explicit-*): literals mix with Reals
  Real(Graph& graph, NodeId node, double factor = 1)
      : graph_(&graph), node_(node), factor_(factor) {}

  /// Returns the input in column `index` of the batch.
  static Real column(Graph& graph, std::size_t index);

  /// Whether the number is a constant, the same in every row.
  [[nodiscard]] bool is_fixed() const { return graph_ == nullptr; }

  /// A Real stands for factor() times node(), or for factor() alone if it is fixed. Constant
  /// factors are folded into factor(), and cost no instruction until the product itself is needed.
  [[nodiscard]] double factor() const { return factor_; }
  [[nodiscard]] NodeId node() const { return node_; }
  [[nodiscard]] Graph* graph() const { return graph_; }

  [[nodiscard]] Real without_factor() const { return is_fixed() ? 1 : Real(*graph_, node_); }

  /// Returns a node for the whole value, with the factor multiplied in. Adds it if necessary.
  [[nodiscard]] NodeId to_node(Graph& graph) const;

 private:
  Graph* graph_ = nullptr;
  NodeId node_ = kNoNode;
  double factor_;
};

/// Whether a and b are the same node with the same factor, or the same constant.
inline bool is_same(const Real& a, const Real& b) {
  return a.node() == b.node() && a.factor() == b.factor();
}

/// Records any operation of the table. If all its operands are fixed, it is computed at once.
Real trace(Op op, std::initializer_list<Real> operands, const Constants& k);

template <class Operation>
Real trace(std::initializer_list<Real> operands, const Constants& k = {}) {
  return trace(kOp<Operation>, operands, k);
}

Real operator+(const Real& a, const Real& b);
Real operator-(const Real& a, const Real& b);
Real operator-(const Real& a);
Real operator*(const Real& a, const Real& b);
Real operator/(const Real& a, const Real& b);

Real square(const Real& x);
Real sqrt(const Real& x);
Real exp(const Real& x);
Real log(const Real& x);

/// Requires x > 0. A product of powers costs one exponential, however many factors it has.
Real pow(const Real& x, const Real& exponent);

/// e^x - 1 and log(1 + x), accurate near 0.
Real expm1(const Real& x);
Real log1p(const Real& x);

/// (e^x - 1) / x and log(1 + x) / x, which are 1 at 0. They remove a 0/0 from many formulas.
Real exprel(const Real& x);
Real logrel(const Real& x);

Real min(const Real& a, const Real& b);
Real max(const Real& a, const Real& b);
Real abs(const Real& x);
Real floor(const Real& x);

/// `below` where x < edge, else `otherwise`. Both are computed, and the one not chosen may be NaN.
Real if_below(const Real& x, double edge, const Real& below, const Real& otherwise);

/// `value` where low <= x <= high, else `otherwise`. A NaN x gives `otherwise`.
Real if_within(const Real& x, double low, double high, const Real& value, double otherwise);

/// table[floor(index)], with the index clamped to the table.
Real lookup(const std::vector<double>& table, const Real& index);
Real lookup(const Table& table, const Real& index);

/// values[index], where `index` must be a valid whole index. For a few values this is quicker than
/// `lookup`.
Real pick(const Real& index, const std::vector<double>& values);

/// Returns curve.function(x, parameter), with a hint that a proof should bound it as one function.
Real with_hint(Curve curve, const Real& x, const Real& parameter);
Real with_hint(GridFunction curve, const GridFunction::Arguments& x, const Real& parameter);
/// Returns `value` with the hint that `make_hint` builds in its graph. A fixed value gets no hint.
Real with_hint(const Real& value, const std::function<BoundingHint(Graph&)>& make_hint);

/// Returns sum + rate * slope, which adds one term of the chain rule. If either factor is 0, the
/// term is 0 even where the other is infinite or NaN, as it may be in a branch that was not chosen.
Real chain_rule(const Real& sum, const Real& rate, const Real& slope);

}  // namespace hxopt
