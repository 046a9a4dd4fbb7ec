#include "global/relaxation.hpp"

#include <utility>

namespace hxopt::global {
namespace {

std::size_t as_index(NodeId id) { return static_cast<std::size_t>(id); }

}  // namespace

bool Relaxation::enclose(const Box& box) {
  if (std::ranges::any_of(box.variables, &Interval::empty)) {
    return false;
  }
  arithmetic_.forms.reset(box.variables.size());
  arithmetic_.box = &box;
  arithmetic_.comparisons.clear();
  limits_.clear();
  values_.clear();
  Enclosure unused;
  // `direct` is `Entry::allowed`: the bounds that limits put on the entry itself.
  for (const auto& [node, direct, implied, hint, sampler] : tape_->entries) {
    const auto operand = [&](NodeId id) -> Enclosure& {
      return id == kNoNode ? unused : values_[as_index(id)];
    };
    const auto [a, b, c] = node.operands;
    const NodeId entry = arithmetic_.entry = static_cast<NodeId>(values_.size());
    Enclosure value;
    if (node.is<op::Input>()) {
      const auto column = static_cast<std::size_t>(node.k[0]);
      value = arithmetic_.variable(column, box.variables[column], in_logs(tape_->ranges[column]));
    } else if (const auto* curve = std::get_if<Curve>(&hint); curve != nullptr && sampler) {
      value = arithmetic_.enclose_curve(*curve, *sampler, operand(a));
    } else if (const auto* grid = std::get_if<GridFunction>(&hint); grid != nullptr && sampler) {
      value = arithmetic_.enclose_curve(*grid, *sampler, {&operand(a), &operand(b), &operand(c)});
    } else if (const auto* interpolation = std::get_if<Interpolation>(&hint)) {
      value = arithmetic_.interpolate(*interpolation->splines, operand(b).range, operand(a));
    } else {
      value = arithmetic_.apply(node, operand(a), operand(b), operand(c), tape_->tables);
    }
    // Bound tightening: later enclosures need only be valid where this entry's limits hold.
    const bool implied_applies =
        value.range.low >= kPropagationRange.low && value.range.high <= kPropagationRange.high;
    const Interval allowed =
        (implied_applies ? direct.intersect(implied) : direct).intersect(box.bounds_of({entry}));
    value.source_entry = value.source_entry == kNoNode ? entry : value.source_entry;
    const Interval computed = std::exchange(value.range, value.range.intersect(allowed));
    if (value.range.empty()) {
      return false;
    }
    add_limits(value, computed, allowed);
    values_.push_back(value);
  }
  objective_ = arithmetic_.scaled(tape_->factor, values_[as_index(tape_->objective)]);
  return std::all_of(
      arithmetic_.comparisons.begin(), arithmetic_.comparisons.end(),
      [&](const TermComparison& comparison) { return add_comparison_limits(comparison); });
}

bool Relaxation::add_comparison_limits(const TermComparison& comparison) {
  const auto& [id, form, computed, allowed, cancels] = comparison;
  if (allowed.high < computed.high) {
    limits_.push_back(forms().sum(1, form, 0, {}, -allowed.high));
  }
  if (allowed.low > computed.low) {
    limits_.push_back(forms().sum(-1, form, 0, {}, allowed.low));
  }
  return !computed.intersect(allowed).empty();
}

std::optional<std::pair<QuantityId, double>> Relaxation::undecided_select() const {
  for (const Tape::Entry& entry : tape_->entries) {
    if (const auto& [kind, operands, k] = entry.node; kind == kOp<op::Select> && !entry.sampler) {
      // A select tests whether its first operand is below k[0].
      const Enclosure& condition = values_[as_index(operands[0])];
      if (condition.finite() && condition.range.low < k[0] && condition.range.high >= k[0]) {
        return std::pair(QuantityId{operands[0]}, k[0]);
      }
    }
  }
  return std::nullopt;
}

std::optional<Quantity> Relaxation::quantity(const QuantityId& id) const {
  std::optional<Quantity> found;
  if (id.kind != QuantityId::Kind::Value) {
    for (const TermComparison& comparison : arithmetic_.comparisons) {
      if (comparison.id == id) {
        found = {comparison.form, comparison.computed.intersect(comparison.allowed)};
      }
    }
  } else if (id.entry != kNoNode) {
    const Enclosure& value = values_[as_index(id.entry)];
    if (const double sign = value.sign(); value.log && !value.value_form_is_primary && sign != 0) {
      found = {*value.log, logarithm(sign * value.range), sign};
    } else if (value.value_form && value.finite()) {
      found = {*value.value_form, value.range};
    }
  }
  return found && std::isnormal(found->range.width()) && found->form.radius > 0 ? found
                                                                                : std::nullopt;
}

void Relaxation::add_limits(Enclosure& value, const Interval& computed, const Interval& allowed) {
  for (const double direction : {-1.0, 1.0}) {  // the lower bound, then the upper
    const double bound = direction > 0 ? allowed.high : allowed.low;
    if (direction > 0 ? computed.high <= bound : computed.low >= bound) {
      continue;
    }
    if (value.log && !value.value_form_is_primary) {
      // The sign of a change of log |value| that breaks the bound.
      const double outward = direction * value.sign();
      limits_.push_back(
          forms().sum(outward, *value.log, 0, {}, -outward * std::log(std::abs(bound)), 1));
    } else if (value.value_form && value.finite()) {
      const double scale = direction / std::max(value.range.magnitude(), 1e-100);
      limits_.push_back(forms().sum(scale, *value.value_form, 0, {}, -scale * bound));
    }
  }
}

std::optional<AffineForm> Relaxation::objective() {
  if (!objective_.finite()) {
    return std::nullopt;
  }
  const double sign = objective_.sign();
  return sign == 0 ? arithmetic_.value_form_of(objective_)
                   : forms().sum(sign, arithmetic_.log_of(objective_), 0, {}, 0);
}

double Relaxation::transform_up(double value) const {
  const double sign = objective_.sign();
  return sign == 0 ? value : round_outward({sign * std::log(sign * value)}, /*error_floor=*/1).high;
}

double Relaxation::untransform_down(double transformed) const {
  const double sign = objective_.sign();
  return sign == 0 ? transformed : round_outward({sign * std::exp(sign * transformed)}).low;
}

}  // namespace hxopt::global
