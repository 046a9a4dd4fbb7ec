// The tape that a proof replays: the traced operations that the objective and the limits depend on,
// in topological order, each with the bounds that a feasible design must satisfy.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "global/arithmetic/box.hpp"
#include "model/goal.hpp"

namespace hxopt::global {

/// The bounds that `pull_back_limits` derives apply only to values in this range.
constexpr Interval kOrdinary{1e-30, 1e30};

struct Tape {
  /// Operands are indices into `entries`.
  struct Entry {
    Node node;
    /// The bounds that limits and requirements put directly on this entry.
    Interval allowed = {};
    /// The part of `kOrdinary` that limits on later entries allow. See `pull_back_limits`.
    Interval implied = kOrdinary;
    /// If it has a hint, its operands are the arguments that the hint names.
    BoundingHint hint = {};
    std::optional<Program> sampler = std::nullopt;  ///< computes the function of a curve
  };

  /// One for each variable, and then one for each of the model's steps.
  std::vector<Range> ranges = {};
  std::vector<Entry> entries = {};
  std::vector<double> tables = {};
  /// For each range, whether it alone picks between formulas or between the entries of a table.
  std::vector<bool> switches = {};
  NodeId objective = 0;
  double factor = 1;  ///< the objective to minimise is this factor times that entry
  bool maximize = false;
  /// The goal's `scoring_program`. With it, a box of few designs is settled by rating them all.
  std::optional<Program> scoring = std::nullopt;
  /// What the bounds rest on that has not been derived, in words.
  std::set<std::string> assumptions = {};

  Entry& operator[](NodeId index) { return entries[static_cast<std::size_t>(index)]; }
  const Entry& operator[](NodeId index) const { return entries[static_cast<std::size_t>(index)]; }
  [[nodiscard]] NodeId size() const { return static_cast<NodeId>(entries.size()); }

  /// The variable that a site is, if it is one.
  [[nodiscard]] std::optional<std::size_t> variable_at(const QuantityId& site) const {
    const Node& node = (*this)[site.entry].node;
    const bool is_one = site.kind == QuantityId::Kind::Value && node.is<op::Input>();
    return is_one ? std::optional(static_cast<std::size_t>(node.k[0])) : std::nullopt;
  }

  /// Whether the objective or a limit depends on a variable.
  [[nodiscard]] bool reads(std::size_t variable) const;
};

/// The sheet must be in its smooth form, and `ranges` must have one range per varying input.
Tape record_tape(Sheet& sheet, const Goal& goal, const std::vector<Range>& ranges);

/// Whether a variable's coordinate is its logarithm, as it is for any positive range.
inline bool in_logs(const Range& range) { return range.low > 0; }

}  // namespace hxopt::global
