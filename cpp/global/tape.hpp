// The tape is the part of a traced model that a proof replays. It lists the operations that the
// objective and the limits depend on, in topological order, each with the bounds that its result
// must satisfy in a feasible design.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "global/arithmetic/box.hpp"
#include "model/goal.hpp"

namespace hxopt::global {

/// `propagate_limits_backwards` examines only values in this range, so the bounds that it derives
/// apply only to a quantity that stays within it.
constexpr Interval kPropagationRange{1e-30, 1e30};

struct Tape {
  /// One operation. The operands of its node are indices into `entries`.
  struct Entry {
    Node node;
    /// The bounds that limits and requirements put directly on this entry.
    Interval allowed = {};
    /// The part of `kPropagationRange` that the limits on later entries allow for this entry.
    Interval implied = kPropagationRange;
    /// If there is a hint, the node's operands are replaced by the arguments that the hint names.
    BoundingHint hint = {};
    /// Computes the function of a `Curve` hint, or the logarithm of that of a `GridFunction`.
    std::optional<Program> sampler = std::nullopt;
  };

  /// The range of each variable: first the design's variables, then the model's derived integers.
  std::vector<Range> ranges = {};
  std::vector<Entry> entries = {};
  std::vector<double> tables = {};  ///< a copy of `Graph::tables`
  /// For each variable, whether it alone selects among formulas, table entries or splines.
  std::vector<bool> is_selector = {};
  NodeId objective = 0;   ///< the entry of which the objective is a multiple
  double factor = 1;      ///< the objective to minimise is this factor times that entry
  bool maximize = false;  ///< if true, `factor` includes the change of sign
  /// Gives a design's objective and violation. It is set only if every variable is discrete, and
  /// allows a box with few designs to be solved by enumeration.
  std::optional<Program> scoring_program = std::nullopt;
  /// Descriptions of the unproved assumptions that the bounds rely on.
  std::set<std::string> assumptions = {};

  Entry& operator[](NodeId index) { return entries[static_cast<std::size_t>(index)]; }
  const Entry& operator[](NodeId index) const { return entries[static_cast<std::size_t>(index)]; }
  [[nodiscard]] NodeId size() const { return static_cast<NodeId>(entries.size()); }

  /// Returns the index of the variable that `id` refers to, or nothing if it is not a variable.
  [[nodiscard]] std::optional<std::size_t> variable_at(const QuantityId& id) const {
    const Node& node = (*this)[id.entry].node;
    const bool is_variable = id.kind == QuantityId::Kind::Value && node.is<op::Input>();
    return is_variable ? std::optional(static_cast<std::size_t>(node.k[0])) : std::nullopt;
  }

  /// Whether the objective or a limit depends on a variable.
  [[nodiscard]] bool depends_on(std::size_t variable) const;
};

/// Records the tape for a goal. The sheet must have been traced in `TraceMode::Relaxed`, and
/// `ranges` must have one range per varying input. Throws InputError if the model refuses proofs,
/// or a hint's parameter is not fixed.
Tape record_tape(Sheet& sheet, const Goal& goal, const std::vector<Range>& ranges);

/// Whether a variable is bounded and split in its logarithm, as any positive variable is.
inline bool in_logs(const Range& range) { return range.low > 0; }

}  // namespace hxopt::global
