// A box is a node of the branch and bound. It is the set of designs that lie within bounds on the
// variables, and within bounds on some of the intermediate quantities that the model computes.
#pragma once

#include <compare>
#include <cstdint>
#include <utility>
#include <vector>

#include "global/arithmetic/interval.hpp"
#include "ir/graph.hpp"

namespace hxopt::global {

/// Identifies an intermediate quantity that a box can bound and be split on. It belongs to one
/// entry (one operation) of the `Tape`, which is the part of the graph that a proof replays.
struct QuantityId {
  enum class Kind : std::uint8_t {
    Value,       ///< the entry's result
    LogRatio,    ///< log |b / a|, for the terms a and b of a sum, a minimum or a maximum
    Difference,  ///< b - a, for the terms a and b of a minimum or a maximum
  };

  NodeId entry = kNoNode;  ///< `kNoNode` stands for no quantity
  Kind kind = Kind::Value;

  auto operator<=>(const QuantityId&) const = default;
};

struct Box {
  /// The interval of each variable: first the design's, and then the derived integers.
  std::vector<Interval> variables;
  /// The bounds on intermediate quantities, sorted by their ids.
  std::vector<std::pair<QuantityId, Interval>> quantities = {};

  /// Returns the bounds on an intermediate quantity, or the entire real line if it has none.
  [[nodiscard]] Interval bounds_of(const QuantityId& id) const {
    const auto found = std::lower_bound(quantities.begin(), quantities.end(), id, comes_before);
    return found != quantities.end() && found->first == id ? found->second : Interval{};
  }

  /// Intersects the bounds on an intermediate quantity with `bounds`.
  void tighten(const QuantityId& id, const Interval& bounds) {
    const auto found = std::lower_bound(quantities.begin(), quantities.end(), id, comes_before);
    if (found != quantities.end() && found->first == id) {
      found->second = found->second.intersect(bounds);
    } else {
      quantities.emplace(found, id, bounds);
    }
  }

 private:
  static bool comes_before(const std::pair<QuantityId, Interval>& bounded, const QuantityId& id) {
    return bounded.first < id;
  }
};

}  // namespace hxopt::global
