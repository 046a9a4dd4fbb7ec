#include "global/limit_propagation.hpp"

#include <optional>

#include "global/relaxation.hpp"

namespace hxopt::global {
namespace {

/// Bisection stops at an interval of this relative width.
constexpr double kBisectionTolerance = 1e-11;
/// The maximum number of bisections in the search for one bound.
constexpr int kMaxBisections = 200;

/// Returns the source of each entry: the earliest entry through which all its dependence on the
/// variables passes (a dominator). An entry may be its own source.
std::vector<NodeId> find_sources(const Tape& tape) {
  std::vector<NodeId> found;
  for (NodeId index = 0; index < tape.size(); ++index) {
    NodeId source = kNoNode;
    for (const NodeId operand : tape[index].node.operands) {
      if (operand != kNoNode && !tape[operand].node.is<op::Constant>()) {
        const NodeId operand_source = found[static_cast<std::size_t>(operand)];
        source = source == kNoNode || source == operand_source ? operand_source : index;
      }
    }
    found.push_back(source == kNoNode ? index : source);
  }
  return found;
}

/// Returns a tape whose only variable is the entry `source`, with the entries that depend on it
/// alone.
Tape subtape_from(const Tape& tape, const std::vector<NodeId>& source_of, NodeId source) {
  Tape part{.ranges = {{kPropagationRange.low, kPropagationRange.high}}, .tables = tape.tables};
  std::vector<NodeId> indices;  // where each entry of `tape` is in `part`, if it is copied
  for (NodeId index = 0; index < tape.size(); ++index) {
    indices.push_back(part.size());
    if (index == source) {
      part.entries.push_back({.node = {kOp<op::Input>}});
    } else if (source_of[indices.size() - 1] == source || tape[index].node.is<op::Constant>()) {
      for (NodeId& operand : part.entries.emplace_back(tape[index]).node.operands) {
        operand = operand == kNoNode ? operand : indices[static_cast<std::size_t>(operand)];
      }
    }
  }
  return part;
}

/// Searches from `from` towards `to`, by bisection, for the first value that cannot be proved
/// infeasible. The result errs towards `from`. Returns nothing if the whole interval is infeasible.
std::optional<double> first_possible(Relaxation& relaxation, double from, double to,
                                     int& bisections_left) {
  if (!relaxation.enclose({{{std::min(from, to), std::max(from, to)}}})) {
    return std::nullopt;
  }
  if (--bisections_left < 0 || std::abs(to / from - 1) < kBisectionTolerance) {
    return from;
  }
  const double middle = std::sqrt(from * to);
  const auto found = first_possible(relaxation, from, middle, bisections_left);
  return found ? found : first_possible(relaxation, middle, to, bisections_left);
}

}  // namespace

void propagate_limits_backwards(Tape& tape) {
  const std::vector<NodeId> source_of = find_sources(tape);
  for (NodeId source = 0; source < tape.size(); ++source) {
    bool limited = false;
    for (NodeId index = source + 1; index < tape.size(); ++index) {
      limited = limited || (source_of[static_cast<std::size_t>(index)] == source &&
                            !tape[index].allowed.is_entire());
    }
    if (limited) {
      const Tape part = subtape_from(tape, source_of, source);
      Relaxation relaxation(part);
      const auto tightened_end = [&](double from, double to) {
        int bisections_left = kMaxBisections;
        return first_possible(relaxation, from, to, bisections_left).value_or(to);
      };
      tape[source].implied = {tightened_end(kPropagationRange.low, kPropagationRange.high),
                              tightened_end(kPropagationRange.high, kPropagationRange.low)};
    }
  }
}

}  // namespace hxopt::global
