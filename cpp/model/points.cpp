#include "model/points.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "util/error.hpp"
#include "util/named.hpp"

namespace hxopt {

PointScope::PointScope(Sheet& sheet, const std::string& prefix) : sheet_(&sheet) {
  sheet.point_prefix_ = prefix;
  if (prefix.empty()) {
    return;
  }
  const auto& inputs = sheet.model_.exchanger().inputs;
  // Inputs that are alternatives to each other get the same name here.
  const auto quantity = [](const InputSpec& x) {
    return x.alternative_to.empty() ? x.name : x.alternative_to;
  };
  for (const InputSpec& input : inputs) {
    if (input.name.starts_with(prefix) && sheet.has(input.name)) {
      // A point that gives a quantity hides all of the base case's alternatives for it. For
      // example, its volume flow replaces the base case's mass flow.
      for (const InputSpec& alternative : inputs) {
        if (alternative.name.starts_with(prefix) && quantity(alternative) == quantity(input)) {
          sheet.point_overrides_.insert(alternative.name.substr(prefix.size()));
        }
      }
    }
  }
}

PointScope::~PointScope() {
  sheet_->point_prefix_.clear();
  sheet_->point_overrides_.clear();
}

bool PointTracer::is_duplicate(const Limit& limit) const {
  return std::ranges::any_of(sheet_->limits_, [&](const Limit& other) {
    const std::string name_suffix = limit.output.substr(limit.output.find('.'));
    return std::tie(other.low, other.high, other.reason, other.severity) ==
               std::tie(limit.low, limit.high, limit.reason, limit.severity) &&
           ("." + other.output).ends_with(name_suffix) &&
           is_same(sheet_->find_output(other.output).value,
                   sheet_->find_output(limit.output).value);
  });
}

void PointTracer::trace_point(const std::string& prefix) {
  Sheet& sheet = *sheet_;
  const PointScope scope(sheet, prefix);
  std::vector<Output> outputs;
  std::vector<Limit> limits;
  std::vector<Requirement> requirements;
  std::vector<AttainableMax> attainable_maxima;
  // The sheet's lists are set aside during the trace, so that the point's entries collect in empty
  // lists. After the second swap, the local lists hold the point's entries.
  const auto swap_lists = [&] {
    outputs.swap(sheet.outputs_);
    limits.swap(sheet.limits_);
    requirements.swap(sheet.requirements_);
    attainable_maxima.swap(sheet.attainable_maxima_);
  };
  swap_lists();
  try {
    sheet.model_.exchanger().rate(sheet);
  } catch (const InputError& error) {
    throw InputError(point_message_prefix(prefix) + error.what());
  }
  swap_lists();

  // Some outputs, such as the annual cost, are totals over the points (`Sheet::sum_over_points`).
  // To each total this point adds `weight` times its own output `part`, such as its operating cost.
  for (const Sheet::Total& total : sheet.totals_) {
    Real& sum = std::ranges::find(sheet.outputs_, total.output, &Output::name)->value;
    sum = sum + total.weight * find_named(outputs, total.part, "output").value;
  }
  // The point's entries join the sheet's under its prefix, unless the points share them.
  for (Output& output : outputs) {
    if (!sheet.is_total(output.name)) {
      output.name.insert(0, prefix);
      output.headline = Headline::None;
      sheet.outputs_.push_back(std::move(output));
    }
  }
  for (Limit& limit : limits) {
    limit.output.insert(0, prefix);
    if (!is_duplicate(limit)) {
      sheet.limit(limit);
    }
  }
  for (Requirement& requirement : requirements) {
    if (std::ranges::none_of(sheet.requirements_, [&](const Requirement& x) {
          return is_same(x.value, requirement.value) && x.low == requirement.low &&
                 x.high == requirement.high;
        })) {
      requirement.message.insert(0, point_message_prefix(prefix));
      sheet.requirements_.push_back(std::move(requirement));
    }
  }
  // Each says that `output` (the ideal duty, say) is an upper bound on `capped_output` (the duty).
  for (AttainableMax& maximum : attainable_maxima) {
    maximum.output.insert(0, prefix);
    maximum.capped_output.insert(0, prefix);
    for (AttainableMax::Dependency& dependency : maximum.dependencies) {
      dependency.input = sheet.key_at_point(dependency.input);
    }
    sheet.declare_maximum(maximum);
  }
}

void PointTracer::trace() {
  sheet_->totals_.clear();
  sheet_->model_.exchanger().rate(*sheet_);
  for (const std::string& point : sheet_->points()) {
    trace_point(point + ".");
  }
}

}  // namespace hxopt
