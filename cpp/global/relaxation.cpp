#include "global/relaxation.hpp"

#include <utility>

namespace hxopt::global {
namespace {

std::size_t at(NodeId id) { return static_cast<std::size_t>(id); }

}  // namespace

bool Relaxation::enclose(const Box& box) {
  if (std::ranges::any_of(box.sides, &Interval::empty)) {
    return false;
  }
  arithmetic_.forms.reset(box.sides.size());
  arithmetic_.box = &box;
  arithmetic_.comparisons.clear();
  limits_.clear();
  values_.clear();
  Enclosure unused;
  for (const auto& [node, own, implied, hint, sampler] : tape_->entries) {
    const auto operand = [&](NodeId id) -> Enclosure& {
      return id == kNoNode ? unused : values_[at(id)];
    };
    const auto [a, b, c] = node.operands;
    const NodeId entry = arithmetic_.entry = static_cast<NodeId>(values_.size());
    Enclosure value;
    if (node.is<op::Input>()) {
      const auto column = static_cast<std::size_t>(node.k[0]);
      value = arithmetic_.variable(column, box.sides[column], in_logs(tape_->ranges[column]));
    } else if (const auto* curve = std::get_if<Curve>(&hint); curve != nullptr && sampler) {
      value = arithmetic_.follow(*curve, *sampler, operand(a));
    } else if (const auto* curve3 = std::get_if<Curve3>(&hint); curve3 != nullptr && sampler) {
      value = arithmetic_.follow(*curve3, *sampler, {&operand(a), &operand(b), &operand(c)});
    } else if (const auto* interpolation = std::get_if<Interpolation>(&hint)) {
      value = arithmetic_.interpolate(*interpolation->splines, operand(b).range, operand(a));
    } else {
      value = arithmetic_.apply(node, operand(a), operand(b), operand(c), tape_->tables);
    }
    // Bound tightening: later enclosures need only be valid where this entry's limits hold.
    const bool ordinary = value.range.low >= kOrdinary.low && value.range.high <= kOrdinary.high;
    const Interval allowed = (ordinary ? own.meet(implied) : own).meet(box.at({entry}));
    value.source = value.source == kNoNode ? entry : value.source;
    const Interval found = std::exchange(value.range, value.range.meet(allowed));
    if (value.range.empty()) {
      return false;
    }
    add_limits(value, found, allowed);
    values_.push_back(value);
  }
  objective_ = arithmetic_.scaled(tape_->factor, values_[at(tape_->objective)]);
  return std::all_of(arithmetic_.comparisons.begin(), arithmetic_.comparisons.end(),
                     [&](const Comparison& compared) { return limit_comparison(compared); });
}

bool Relaxation::limit_comparison(const Comparison& compared) {
  const auto& [site, form, found, allowed, cancels] = compared;
  if (allowed.high < found.high) {
    limits_.push_back(forms().sum(1, form, 0, {}, -allowed.high));
  }
  if (allowed.low > found.low) {
    limits_.push_back(forms().sum(-1, form, 0, {}, allowed.low));
  }
  return !found.meet(allowed).empty();
}

std::optional<std::pair<QuantityId, double>> Relaxation::open_choice() const {
  for (const Tape::Entry& entry : tape_->entries) {
    if (const auto& [kind, operands, k] = entry.node; kind == kOp<op::Select> && !entry.sampler) {
      const Enclosure& condition = values_[at(operands[0])];
      if (condition.finite() && condition.range.low < k[0] && condition.range.high >= k[0]) {
        return std::pair(QuantityId{operands[0]}, k[0]);
      }
    }
  }
  return std::nullopt;
}

std::optional<Quantity> Relaxation::quantity(const QuantityId& site) const {
  std::optional<Quantity> found;
  if (site.kind != QuantityId::Kind::Value) {
    for (const Comparison& compared : arithmetic_.comparisons) {
      if (compared.site == site) {
        found = {compared.form, compared.found.meet(compared.allowed)};
      }
    }
  } else if (site.entry != kNoNode) {
    const Enclosure& value = values_[at(site.entry)];
    if (const double sign = value.sign(); value.log && !value.additive && sign != 0) {
      found = {*value.log, logarithm(sign * value.range), sign};
    } else if (value.plain && value.finite()) {
      found = {*value.plain, value.range};
    }
  }
  return found && std::isnormal(found->range.width()) && found->form.radius > 0 ? found
                                                                                : std::nullopt;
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

std::optional<AffineForm> Relaxation::objective() {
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

}  // namespace hxopt::global
