// A node of the branch and bound: the designs that lie within bounds on the variables, and on some
// of the quantities that follow from them.
#pragma once

#include <compare>
#include <cstdint>
#include <utility>
#include <vector>

#include "global/arithmetic/interval.hpp"
#include "ir/graph.hpp"

namespace hxopt::global {

/// Names a quantity within a tape that a box can bound.
struct QuantityId {
  enum class Kind : std::uint8_t {
    Value,       ///< of the entry
    LogRatio,    ///< between the entry's two terms
    Difference,  ///< between the two that it takes the greater or the lesser of
  };

  NodeId entry = kNoNode;
  Kind kind = Kind::Value;

  auto operator<=>(const QuantityId&) const = default;
};

struct Box {
  std::vector<Interval> sides;  ///< one for each of a tape's ranges
  std::vector<std::pair<QuantityId, Interval>> inner = {};

  /// The whole real line for a site that has no bounds.
  [[nodiscard]] Interval at(const QuantityId& site) const {
    const auto found = std::lower_bound(inner.begin(), inner.end(), site, comes_before);
    return found != inner.end() && found->first == site ? found->second : Interval{};
  }

  /// Adds bounds on a site. They are kept in the order of the sites.
  void confine(const QuantityId& site, const Interval& bounds) {
    const auto found = std::lower_bound(inner.begin(), inner.end(), site, comes_before);
    if (found != inner.end() && found->first == site) {
      found->second = found->second.meet(bounds);
    } else {
      inner.emplace(found, site, bounds);
    }
  }

 private:
  static bool comes_before(const std::pair<QuantityId, Interval>& bounded, const QuantityId& site) {
    return bounded.first < site;
  }
};

}  // namespace hxopt::global
