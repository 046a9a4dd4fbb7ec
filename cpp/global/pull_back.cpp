#include "global/pull_back.hpp"

#include <optional>

#include "global/relaxation.hpp"

namespace hxopt::proof {
namespace {

/// For each entry, the earliest one through which all its dependence on the variables passes. It
/// may be the entry itself.
std::vector<NodeId> sources(const Tape& tape) {
  std::vector<NodeId> found;
  for (NodeId place = 0; place < tape.size(); ++place) {
    NodeId source = kNoNode;
    for (const NodeId operand : tape[place].node.operands) {
      if (operand != kNoNode && tape[operand].node.op != Op::Constant) {
        const NodeId theirs = found[static_cast<std::size_t>(operand)];
        source = source == kNoNode || source == theirs ? theirs : place;
      }
    }
    found.push_back(source == kNoNode ? place : source);
  }
  return found;
}

/// A tape whose one variable is `source`, with the entries that depend on it alone.
Tape following(const Tape& tape, const std::vector<NodeId>& source_of, NodeId source) {
  Tape part{.ranges = {{kOrdinary.low, kOrdinary.high}}, .tables = tape.tables};
  std::vector<NodeId> places;
  for (NodeId place = 0; place < tape.size(); ++place) {
    places.push_back(part.size());
    if (place == source) {
      part.entries.push_back({.node = {Op::Input}});
    } else if (source_of[places.size() - 1] == source || tape[place].node.op == Op::Constant) {
      for (NodeId& operand : part.entries.emplace_back(tape[place]).node.operands) {
        operand = operand == kNoNode ? operand : places[static_cast<std::size_t>(operand)];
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
    for (NodeId place = source + 1; place < tape.size(); ++place) {
      limited = limited || (source_of[static_cast<std::size_t>(place)] == source &&
                            !tape[place].allowed.unknown());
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

}  // namespace hxopt::proof
