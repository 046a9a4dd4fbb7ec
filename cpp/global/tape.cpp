#include "global/tape.hpp"

#include <algorithm>
#include <set>
#include <string>
#include <unordered_map>
#include <utility>

#include "util/error.hpp"

namespace hxopt::global {
namespace {

InputError refusal_error(const std::string& what) {
  return InputError{"no bound can be proved for " + what};
}

/// Returns a curve's parameter. Throws InputError if the parameter is not fixed.
template <class AnyCurve>
double parameter_of(const AnyCurve& curve) {
  if (!curve.parameter) {
    throw refusal_error(curve.refusal);
  }
  return *curve.parameter;
}

/// If the entry has a hint, makes the hint's arguments its operands, so that the operations in
/// between stay off the tape. For a curve, also compiles the sampler.
void apply_hint(Tape::Entry& entry) {
  Graph graph;
  const auto column = [&](std::size_t index) { return Real::column(graph, index); };
  if (const auto* curve = std::get_if<Curve>(&entry.hint)) {
    entry.sampler.emplace(graph, 1, std::vector{curve->function(column(0), parameter_of(*curve))});
    entry.node.operands = {curve->argument, kNoNode, kNoNode};
  } else if (const auto* grid = std::get_if<GridFunction>(&entry.hint)) {
    const Real value = grid->function({column(0), column(1), column(2)}, parameter_of(*grid));
    entry.sampler.emplace(graph, 3, std::vector{log(value)});
    entry.node.operands = grid->arguments;
  } else if (const auto* interpolation = std::get_if<Interpolation>(&entry.hint)) {
    entry.node.operands = {interpolation->argument, interpolation->which, kNoNode};
  }
}

/// Copies nodes from a graph to a tape, each at most once.
class Recorder {
 public:
  Recorder(Graph& graph, Tape& tape) : graph_(&graph), tape_(&tape) {}

  /// Records x, and returns the index of the entry that x is a constant multiple of.
  NodeId entry_of(const Real& x) {
    return copy(x.is_fixed() ? Real(1).to_node(*graph_) : x.node());
  }

  /// Records x, and requires low <= x <= high of a feasible design.
  void allow(const Real& x, double low, double high) {
    const bool fixed = x.is_fixed();
    Interval& allowed = (*tape_)[copy(fixed ? x.to_node(*graph_) : x.node())].allowed;
    allowed = allowed.intersect(fixed ? Interval{low, high}
                                      : round_outward({low / x.factor(), high / x.factor()}, 0));
  }

  void allow(const Sheet& sheet, const Limit& limit) {
    allow(sheet.find_output(limit.output).value, limit.low_with_tolerance(),
          limit.high_with_tolerance());
  }

 private:
  /// Copies a node and all that it depends on, and returns its index on the tape. The depth-first
  /// search uses an explicit stack, since a user's formulas can be very deep.
  NodeId copy(NodeId root) {
    std::vector<std::pair<NodeId, Tape::Entry>> pending;
    const auto enter = [&](NodeId id) {
      pending.emplace_back(id, Tape::Entry{.node = (*graph_)[id], .hint = graph_->hint_of(id)});
      apply_hint(pending.back().second);
    };
    const auto is_new = [&](NodeId id) { return !tape_indices_.contains(id); };
    if (is_new(root)) {
      enter(root);
    }
    while (!pending.empty()) {
      auto& [id, entry] = pending.back();
      const auto& operands = entry.node.operands;
      // NOLINTNEXTLINE(readability-qualified-auto): not every library's iterator is a pointer
      if (const auto next = std::ranges::find_if(operands, is_new); next != operands.end()) {
        enter(*next);
      } else {
        tape_indices_[id] = append(std::move(entry));
        pending.pop_back();
      }
    }
    return tape_indices_.at(root);
  }

  /// Appends an entry whose operands are already on the tape, and returns its index.
  NodeId append(Tape::Entry entry) {
    for (NodeId& operand : entry.node.operands) {
      operand = tape_indices_.at(operand);
    }
    if (std::holds_alternative<Interpolation>(entry.hint)) {
      mark_selector(entry.node.operands[1]);
    } else if (info_of(entry.node.op).selects) {
      mark_selector(entry.node.operands[0]);
    }
    if (const auto* curve = std::get_if<GridFunction>(&entry.hint);
        curve != nullptr && curve->assumption != nullptr) {
      tape_->assumptions.insert(curve->assumption);
    }
    tape_->entries.push_back(std::move(entry));
    return tape_->size() - 1;
  }

  /// If a condition depends on exactly one variable, marks that variable as a selector.
  void mark_selector(NodeId condition) {
    std::set<NodeId> seen;
    std::vector<std::size_t> variables;
    for (std::vector<NodeId> pending = {condition}; !pending.empty();) {
      const NodeId index = pending.back();
      pending.pop_back();
      if (index != kNoNode && seen.insert(index).second) {
        if (const auto variable = tape_->variable_at({index})) {
          variables.push_back(*variable);
        }
        const auto& operands = (*tape_)[index].node.operands;
        pending.insert(pending.end(), operands.begin(), operands.end());
      }
    }
    if (variables.size() == 1) {
      tape_->is_selector[variables.front()] = true;
    }
  }

  Graph* graph_;
  Tape* tape_;
  /// Maps a node of the graph to its entry on the tape.
  std::unordered_map<NodeId, NodeId> tape_indices_{{kNoNode, kNoNode}};
};

}  // namespace

Tape record_tape(Sheet& sheet, const Goal& goal, const std::vector<Range>& ranges) {
  if (!sheet.proof_refusal().empty()) {
    throw refusal_error(sheet.proof_refusal());
  }
  Tape tape{.ranges = ranges, .tables = sheet.graph().tables()};
  for (const DerivedInteger& integer : sheet.derived_integers()) {
    tape.ranges.push_back({integer.low, integer.high, /*whole=*/true});
  }
  tape.is_selector.resize(tape.ranges.size());
  Recorder recorder(sheet.graph(), tape);
  for (const Requirement& needed : sheet.requirements()) {
    recorder.allow(needed.value, needed.low, needed.high);
  }
  for (const auto* limits : {&goal.limits, &sheet.limits()}) {
    for (const Limit& limit : *limits) {
      if (limit.severity != Severity::Advisory) {
        recorder.allow(sheet, limit);
      }
    }
  }
  const Real objective = sheet.find_output(goal.objective).value;
  tape.objective = recorder.entry_of(objective);
  tape.maximize = goal.maximize;
  tape.factor = goal.maximize ? -objective.factor() : objective.factor();
  return tape;
}

bool Tape::depends_on(std::size_t variable) const {
  const auto is_variable = [&](NodeId index) {
    return index != kNoNode && variable_at({index}) == variable;
  };
  const Range& range = ranges[variable];
  for (NodeId index = 0; index < size(); ++index) {
    const Entry& entry = (*this)[index];
    const bool limited = entry.allowed.low > range.low || entry.allowed.high < range.high;
    if ((is_variable(index) && limited) ||
        std::any_of(entry.node.operands.begin(), entry.node.operands.end(), is_variable)) {
      return true;
    }
  }
  return is_variable(objective);
}

}  // namespace hxopt::global
