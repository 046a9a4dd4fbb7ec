// A model's recorded operations, replayed on enclosures.
#pragma once

#include <optional>
#include <vector>

#include "engine/goal.hpp"
#include "proof/enclosure.hpp"

namespace hxopt::proof {

/// A side for each variable, and then one for each of the model's steps.
using Box = std::vector<Interval>;

/// What a goal needs from a smooth sheet. Immutable, so any thread may use it.
class Tape {
 public:
  /// `ranges` has one for each of the sheet's varying inputs.
  Tape(Sheet& sheet, const Goal& goal, std::vector<Range> ranges);

  [[nodiscard]] const std::vector<Range>& ranges() const { return ranges_; }
  /// Whether the objective or a limit depends on a variable.
  [[nodiscard]] bool reads(std::size_t variable) const;
  /// Whether a variable picks between formulas or between the entries of a table.
  [[nodiscard]] bool switches(std::size_t variable) const { return switches_[variable]; }

 private:
  friend class Relaxation;

  /// Operands are places on the tape.
  struct Entry {
    Node node;
    /// The values that a feasible design gives it.
    Interval allowed = {};
    std::optional<Curve> curve = std::nullopt;
    std::optional<Program> sampler = std::nullopt;
  };

  NodeId copy(const Graph& graph, NodeId id, std::vector<NodeId>& places);
  void mark_switches(NodeId place);

  std::vector<Range> ranges_;
  std::vector<Entry> entries_;
  std::vector<double> tables_;
  std::vector<bool> switches_;
  NodeId objective_;
  double factor_;  ///< makes the objective, with lower as better
};

/// The goal over one box, made linear. All that it says is about the feasible designs in the box.
class Relaxation {
 public:
  explicit Relaxation(const Tape& tape) : tape_(&tape) {}

  /// False if the box has no feasible design.
  bool enclose(const Box& box);

  Forms& forms() { return arithmetic_.forms; }
  /// Each is at most 0.
  [[nodiscard]] const std::vector<Form>& limits() const { return limits_; }
  [[nodiscard]] const Interval& objective_range() const { return objective_.range; }

  /// The objective on a rising scale of its own, which is logarithmic where it can be. None if it
  /// has no finite bounds.
  std::optional<Form> objective();
  /// A level on that scale which is at least `value`, and a value which is at most `level`.
  [[nodiscard]] double level_above(double value) const;
  [[nodiscard]] double value_below(double level) const;

 private:
  void add_limits(Enclosure& value, const Interval& found, const Interval& allowed);

  const Tape* tape_;
  Arithmetic arithmetic_;
  std::vector<Enclosure> values_;
  std::vector<Form> limits_;
  Enclosure objective_;
};

/// The coordinate that a variable is linear in: its logarithm, if it has one.
inline bool in_logs(const Range& range) { return range.low > 0; }

}  // namespace hxopt::proof
