#include "proof/relaxation.hpp"

#include <utility>

#include "engine/error.hpp"

namespace hxopt::proof {
namespace {

std::size_t at(NodeId id) { return static_cast<std::size_t>(id); }

}  // namespace

Tape::Tape(Sheet& sheet, const Goal& goal, std::vector<Range> ranges)
    : ranges_(std::move(ranges)), switches_(ranges_.size() + sheet.steps().size()) {
  for (const Step& step : sheet.steps()) {
    ranges_.push_back({step.low, step.high, true});
  }
  Graph& graph = sheet.graph();
  std::vector<NodeId> places;
  const auto place_of = [&](const Real& x) {
    return copy(graph, x.is_fixed() ? Real(1).record(graph) : x.node(), places);
  };
  const auto allow = [&](const Real& x, double low, double high) {
    if (x.is_fixed()) {
      Interval& allowed = entries_[at(copy(graph, x.record(graph), places))].allowed;
      allowed = allowed.meet({low, high});
      return;
    }
    Interval& allowed = entries_[at(place_of(x))].allowed;
    allowed = allowed.meet(around({low / x.factor(), high / x.factor()}, 0));
  };
  for (const Requirement& needed : sheet.requirements()) {
    allow(needed.value, needed.low, needed.high);
  }
  std::vector<Limit> limits = goal.limits;
  std::copy_if(sheet.limits().begin(), sheet.limits().end(), std::back_inserter(limits),
               [](const Limit& limit) { return limit.force != Force::Advisory; });
  for (const Limit& limit : limits) {
    // A bound of 0 has no size, and its tolerance is that of a bound of 1.
    allow(sheet.find_output(limit.output).value,
          limit.low == 0 ? -kFeasibilityTolerance : limit.least(),
          limit.high == 0 ? kFeasibilityTolerance : limit.most());
  }
  const Real objective = sheet.find_output(goal.objective).value;
  objective_ = place_of(objective);
  factor_ = goal.maximize ? -objective.factor() : objective.factor();
  tables_ = graph.tables();
}

NodeId Tape::copy(const Graph& graph, NodeId id, std::vector<NodeId>& places) {
  places.resize(graph.size(), kNoNode);
  if (id == kNoNode || places[at(id)] != kNoNode) {
    return id == kNoNode ? id : places[at(id)];
  }
  Entry entry{.node = graph[id]};
  if (const Curve* curve = graph.curve(id)) {
    if (!curve->parameter) {
      throw InputError(std::string("no bound can be proved for ") + curve->refusal);
    }
    Graph own;
    entry.sampler.emplace(own, 1,
                          std::vector{curve->function(Real::column(own, 0), *curve->parameter)});
    entry.curve = *curve;
    entry.node.operands = {curve->argument, kNoNode, kNoNode};
  }
  for (NodeId& operand : entry.node.operands) {
    operand = copy(graph, operand, places);
  }
  if (entry.node.op == Op::Select || entry.node.op == Op::Lookup) {
    mark_switches(entry.node.operands[0]);
  }
  entries_.push_back(std::move(entry));
  return places[at(id)] = static_cast<NodeId>(entries_.size() - 1);
}

void Tape::mark_switches(NodeId place) {
  if (place == kNoNode) {
    return;
  }
  const Node& node = entries_[at(place)].node;
  if (node.op == Op::Input) {
    switches_[static_cast<std::size_t>(node.k[0])] = true;
  }
  for (const NodeId operand : node.operands) {
    mark_switches(operand);
  }
}

bool Tape::reads(std::size_t variable) const {
  const auto is_it = [&](NodeId place) {
    return place != kNoNode && entries_[at(place)].node.op == Op::Input &&
           entries_[at(place)].node.k[0] == static_cast<double>(variable);
  };
  const Range& range = ranges_[variable];
  for (NodeId place = 0; at(place) < entries_.size(); ++place) {
    const Entry& entry = entries_[at(place)];
    const bool limited = entry.allowed.low > range.low || entry.allowed.high < range.high;
    if ((is_it(place) && limited) ||
        std::any_of(entry.node.operands.begin(), entry.node.operands.end(), is_it)) {
      return true;
    }
  }
  return is_it(objective_);
}

bool Relaxation::enclose(const Box& box) {
  arithmetic_.forms.reset(box.size());
  limits_.clear();
  values_.clear();
  Enclosure unused;
  for (const auto& [node, allowed, curve, sampler] : tape_->entries_) {
    const auto operand = [&](NodeId id) -> Enclosure& {
      return id == kNoNode ? unused : values_[at(id)];
    };
    const auto [a, b, c] = node.operands;
    Enclosure value;
    if (node.op == Op::Input) {
      const auto column = static_cast<std::size_t>(node.k[0]);
      value = arithmetic_.variable(column, box[column], in_logs(tape_->ranges_[column]));
    } else if (curve && sampler) {
      value = arithmetic_.follow(*curve, *sampler, operand(a));
    } else {
      value = arithmetic_.apply(node, operand(a), operand(b), operand(c), tape_->tables_);
    }
    // What follows need only hold where this limit is met, which makes it tighter.
    const Interval found = std::exchange(value.range, value.range.meet(allowed));
    if (value.range.empty()) {
      return false;
    }
    add_limits(value, found, allowed);
    values_.push_back(value);
  }
  objective_ = arithmetic_.scaled(tape_->factor_, values_[at(tape_->objective_)]);
  return true;
}

void Relaxation::add_limits(Enclosure& value, const Interval& found, const Interval& allowed) {
  for (const double side : {-1.0, 1.0}) {
    const double bound = side > 0 ? allowed.high : allowed.low;
    if (side > 0 ? found.high <= bound : found.low >= bound) {
      continue;
    }
    if (value.log && !value.additive) {
      const double outward = side * value.sign();
      limits_.push_back(
          forms().sum(outward, *value.log, 0, {}, -outward * std::log(std::abs(bound)), 1));
    } else if (value.plain && value.finite()) {
      const double scale = side / std::max(value.range.size(), 1e-100);
      limits_.push_back(forms().sum(scale, *value.plain, 0, {}, -scale * bound));
    }
  }
}

std::optional<Form> Relaxation::objective() {
  if (!objective_.finite()) {
    return std::nullopt;
  }
  const double sign = objective_.sign();
  return sign == 0 ? arithmetic_.plain_of(objective_)
                   : forms().sum(sign, arithmetic_.log_of(objective_), 0, {}, 0);
}

double Relaxation::level_above(double value) const {
  const double sign = objective_.sign();
  return sign == 0 ? value : around({sign * std::log(sign * value)}, 1).high;
}

double Relaxation::value_below(double level) const {
  const double sign = objective_.sign();
  return sign == 0 ? level : around({sign * std::exp(sign * level)}).low;
}

}  // namespace hxopt::proof
