#include "model/points.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "util/error.hpp"
#include "util/named.hpp"

namespace hxopt {

AtPoint::AtPoint(Sheet& sheet, const std::string& prefix) : sheet_(&sheet) {
  sheet.point_ = prefix;
  if (prefix.empty()) {
    return;
  }
  const auto& inputs = sheet.model_.exchanger().inputs;
  const auto quantity = [](const InputSpec& x) {
    return x.stands_for.empty() ? x.name : x.stands_for;
  };
  for (const InputSpec& own : inputs) {
    if (own.name.starts_with(prefix) && sheet.has(own.name)) {
      // Its flow replaces the case's, whichever way either is given.
      for (const InputSpec& way : inputs) {
        if (way.name.starts_with(prefix) && quantity(way) == quantity(own)) {
          sheet.replaced_.insert(way.name.substr(prefix.size()));
        }
      }
    }
  }
}

AtPoint::~AtPoint() {
  sheet_->point_.clear();
  sheet_->replaced_.clear();
}

/// Whether the sheet already has this limit on the same value. That is so for the limits on the
/// geometry, which all points share.
bool Points::repeats(const Limit& limit) const {
  return std::ranges::any_of(sheet_->limits_, [&](const Limit& other) {
    const std::string stem = limit.output.substr(limit.output.find('.'));
    return std::tie(other.low, other.high, other.reason, other.severity) ==
               std::tie(limit.low, limit.high, limit.reason, limit.severity) &&
           ("." + other.output).ends_with(stem) &&
           is_same(sheet_->find_output(other.output).value,
                   sheet_->find_output(limit.output).value);
  });
}

void Points::trace_point(const std::string& prefix) {
  Sheet& sheet = *sheet_;
  const AtPoint scope(sheet, prefix);
  std::vector<Output> outputs;
  std::vector<Limit> limits;
  std::vector<Requirement> requirements;
  std::vector<Ceiling> ceilings;
  const auto trade = [&] {
    outputs.swap(sheet.outputs_);
    limits.swap(sheet.limits_);
    requirements.swap(sheet.requirements_);
    ceilings.swap(sheet.ceilings_);
  };
  trade();
  try {
    sheet.model_.exchanger().rate(sheet);
  } catch (const InputError& error) {
    throw InputError(at_point(prefix) + error.what());
  }
  trade();

  for (const Sheet::Total& total : sheet.totals_) {
    Real& sum = std::ranges::find(sheet.outputs_, total.output, &Output::name)->value;
    sum = sum + total.weight * find_named(outputs, total.part, "output").value;
  }
  for (Output& output : outputs) {
    if (!sheet.is_total(output.name)) {
      output.name.insert(0, prefix);
      output.headline = Headline::None;
      sheet.outputs_.push_back(std::move(output));
    }
  }
  for (Limit& limit : limits) {
    limit.output.insert(0, prefix);
    if (!repeats(limit)) {
      sheet.limit(limit);
    }
  }
  for (Requirement& needed : requirements) {
    if (std::ranges::none_of(sheet.requirements_, [&](const Requirement& x) {
          return is_same(x.value, needed.value) && x.low == needed.low && x.high == needed.high;
        })) {
      needed.message.insert(0, at_point(prefix));
      sheet.requirements_.push_back(std::move(needed));
    }
  }
  for (Ceiling& ceiling : ceilings) {
    ceiling.output.insert(0, prefix);
    ceiling.capped.insert(0, prefix);
    for (Ceiling::Dependency& dependency : ceiling.dependencies) {
      dependency.input = sheet.here(dependency.input);
    }
    sheet.ceiling(ceiling);
  }
}

void Points::trace() {
  sheet_->totals_.clear();
  sheet_->model_.exchanger().rate(*sheet_);
  for (const std::string& point : sheet_->points()) {
    trace_point(point + ".");
  }
}

}  // namespace hxopt
