// The operations that a goal needs, with the limits that a feasible design keeps to.
#pragma once

#include <optional>
#include <vector>

#include "engine/goal.hpp"
#include "proof/interval.hpp"

namespace hxopt::proof {

/// Quantities of an ordinary size lie in this range.
constexpr Interval kOrdinary{1e-30, 1e30};

struct Tape {
  /// Operands are places in `entries`.
  struct Entry {
    Node node;
    /// The values that a feasible design gives it.
    Interval allowed = {};
    /// Those of `kOrdinary` that later limits allow. See `pull_back_limits`.
    Interval implied = kOrdinary;
    std::optional<Curve> curve = std::nullopt;
    std::optional<Program> sampler = std::nullopt;
  };

  /// One for each variable, and then one for each of the model's steps.
  std::vector<Range> ranges = {};
  std::vector<Entry> entries = {};
  std::vector<double> tables = {};
  /// For each range, whether it picks between formulas or between the entries of a table.
  std::vector<bool> switches = {};
  NodeId objective = 0;
  double factor = 1;  ///< turns that entry into the objective, with lower as better

  Entry& operator[](NodeId place) { return entries[static_cast<std::size_t>(place)]; }
  const Entry& operator[](NodeId place) const { return entries[static_cast<std::size_t>(place)]; }
  [[nodiscard]] NodeId size() const { return static_cast<NodeId>(entries.size()); }

  /// Whether the objective or a limit depends on a variable.
  [[nodiscard]] bool reads(std::size_t variable) const;
};

/// The sheet must be smooth, and `ranges` has one for each of its varying inputs.
Tape record_tape(Sheet& sheet, const Goal& goal, const std::vector<Range>& ranges);

/// The coordinate that a variable is linear in: its logarithm, if it has one.
inline bool in_logs(const Range& range) { return range.low > 0; }

}  // namespace hxopt::proof
