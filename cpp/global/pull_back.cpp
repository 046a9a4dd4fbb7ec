#include "global/pull_back.hpp"

#include <optional>

#include "global/relaxation.hpp"

namespace hxopt::global {
namespace {

/// For each entry, the earliest one through which all its dependence on the variables passes. It
/// may be the entry itself.
std::vector<NodeId> sources(const Tape& tape) {
  std::vector<NodeId> found;
  for (NodeId index = 0; index < tape.size(); ++index) {
    NodeId source = kNoNode;
    for (const NodeId operand : tape[index].node.operands) {
      if (operand != kNoNode && !tape[operand].node.is<op::Constant>()) {
        const NodeId theirs = found[static_cast<std::size_t>(operand)];
        source = source == kNoNode || source == theirs ? theirs : index;
      }
    }
    found.push_back(source == kNoNode ? index : source);
  }
  return found;
}

/// A tape whose one variable is `source`, with the entries that depend on it alone.
Tape following(const Tape& tape, const std::vector<NodeId>& source_of, NodeId source) {
  Tape part{.ranges = {{kOrdinary.low, kOrdinary.high}}, .tables = tape.tables};
  std::vector<NodeId> indices;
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

/// Bisects from `from` towards `to` for the first value that cannot be proved infeasible, and
/// returns a value no further than it. Empty if the whole interval is infeasible.
std::optional<double> first_possible(Relaxation& relaxation, double from, double to, int& budget) {
  if (!relaxation.enclose({{{std::min(from, to), std::max(from, to)}}})) {
    return std::nullopt;
  }
  if (--budget < 0 || std::abs(to / from - 1) < 1e-11) {
    return from;
  }
  const double middle = std::sqrt(from * to);
  const auto found = first_possible(relaxation, from, middle, budget);
  return found ? found : first_possible(relaxation, middle, to, budget);
}

}  // namespace

void pull_back_limits(Tape& tape) {
  const std::vector<NodeId> source_of = sources(tape);
  for (NodeId source = 0; source < tape.size(); ++source) {
    bool limited = false;
    for (NodeId index = source + 1; index < tape.size(); ++index) {
      limited = limited || (source_of[static_cast<std::size_t>(index)] == source &&
                            !tape[index].allowed.unknown());
    }
    if (limited) {
      const Tape part = following(tape, source_of, source);
      Relaxation relaxation(part);
      const auto end = [&](double from, double to) {
        int budget = 200;
        return first_possible(relaxation, from, to, budget).value_or(to);
      };
      tape[source].implied = {end(kOrdinary.low, kOrdinary.high),
                              end(kOrdinary.high, kOrdinary.low)};
    }
  }
}

}  // namespace hxopt::global
