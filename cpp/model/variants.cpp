#include "model/variants.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <tuple>
#include <utility>

#include "model/points.hpp"
#include "util/named.hpp"

namespace hxopt {
namespace {

/// A step keeps its column in every variant. In one that lacks it, these ratios keep both of the
/// limits that tie it, whatever the design.
constexpr double kUntiedOverStart = 2, kUntiedOverEnd = 0.5;

bool is_same(const Limit& a, const Limit& b) {
  return std::tie(a.output, a.low, a.high, a.reason, a.severity) ==
         std::tie(b.output, b.low, b.high, b.reason, b.severity);
}

bool is_same(const Requirement& a, const Requirement& b) {
  return is_same(a.value, b.value) && a.low == b.low && a.high == b.high && a.message == b.message;
}

template <class T>
bool holds_same(const std::vector<T>& list, const T& item) {
  return std::ranges::any_of(list, [&](const T& other) { return is_same(other, item); });
}

template <class T>
void add_new(std::vector<T>& list, const std::vector<T>& more) {
  for (const T& item : more) {
    if (!holds_same(list, item)) {
      list.push_back(item);
    }
  }
}

bool has_output(const std::vector<Output>& outputs, const std::string& name) {
  return std::ranges::count(outputs, name, &Output::name) > 0;
}

}  // namespace

void Variants::trace_one() {
  Sheet& sheet = *sheet_;
  for (DerivedInteger& step : sheet.derived_integers_) {
    step.value = step.low;
    step.over_start = kUntiedOverStart;
    step.over_end = kUntiedOverEnd;
    step.source = 0;
  }
  Points(sheet).trace();
  if (!sheet.traced_.empty()) {
    variants_.push_back({sheet.traced_, std::exchange(sheet.outputs_, {}),
                         std::exchange(sheet.limits_, {}), std::exchange(sheet.requirements_, {}),
                         std::exchange(sheet.ceilings_, {}), sheet.derived_integers_});
  }
}

bool Variants::advance() {
  for (auto& [key, place] : sheet_->traced_) {
    const std::vector<double>& offered = sheet_->model_.offered(key);
    const auto next = std::ranges::upper_bound(offered, place);
    place = next == offered.end() ? offered.front() : *next;
    if (next != offered.end()) {
      return true;
    }
  }
  return false;
}

Real Variants::pick(const Part& part) const {
  std::vector<Real> values;
  values.reserve(variants_.size());
  for (const Variant& variant : variants_) {
    values.push_back(part(variant));
  }
  for (const auto& [key, unused] : sheet_->traced_) {
    const std::vector<double>& offered = sheet_->model_.offered(key);
    const Real column = sheet_->input(key);
    std::vector<Real> merged;
    for (std::size_t first = 0; first < values.size(); first += offered.size()) {
      Real value = values[first];
      for (std::size_t i = 1; i < offered.size(); ++i) {
        const Real& next = values[first + i];
        value = is_same(value, next) ? value : if_below(column, offered[i] - 0.5, value, next);
      }
      merged.push_back(value);
    }
    values = std::move(merged);
  }
  return values.front();
}

/// Names the values for which something holds, as in "_if_cold".
std::string Variants::suffix_for(const std::function<bool(const Variant&)>& holds) const {
  std::string suffix = "_if";
  for (const auto& [key, unused] : sheet_->traced_) {
    std::set<double> places;
    for (const Variant& variant : variants_) {
      if (holds(variant)) {
        places.insert(variant.places.at(key));
      }
    }
    if (places.size() < sheet_->model_.offered(key).size()) {
      for (const double place : places) {
        const OptionSpec* option = sheet_->model_.exchanger().option_behind(key);
        suffix += "_" + option->allowed[static_cast<std::size_t>(place)];
      }
    }
  }
  return suffix;
}

void Variants::merge_outputs() {
  for (Output output : variants_.front().outputs) {
    const auto has_it = [&](const Variant& x) { return has_output(x.outputs, output.name); };
    if (std::ranges::all_of(variants_, has_it)) {
      output.value = pick(
          [&](const Variant& x) { return find_named(x.outputs, output.name, "output").value; });
      sheet_->outputs_.push_back(output);
    }
  }
  for (Ceiling ceiling : variants_.front().ceilings) {
    if (has_output(sheet_->outputs_, ceiling.output)) {
      const Real own = find_named(variants_.front().outputs, ceiling.output, "output").value;
      if (!is_same(own, sheet_->find_output(ceiling.output).value)) {
        ceiling.dependencies.push_back({sheet_->traced_.begin()->first});
      }
      sheet_->ceiling(ceiling);
    }
  }
}

/// A limit that only some variants have is put on an output of its own.
void Variants::merge_limit(const Limit& limit) {
  const auto has_it = [&](const Variant& x) { return holds_same(x.limits, limit); };
  if (std::ranges::all_of(variants_, has_it)) {
    sheet_->limit(limit);
    return;
  }
  const auto source = [&](const Variant& x) { return find_named(x.outputs, limit.output, ""); };
  Output own = source(*std::ranges::find_if(variants_, has_it));
  own.name += suffix_for(has_it);
  own.value = pick([&](const Variant& x) {
    return has_it(x) ? source(x).value : well_within(limit.low, limit.high);
  });
  sheet_->limit_some(limit, own);
}

void Variants::merge_requirement(const Requirement& needed) {
  Requirement merged = needed;
  merged.value = pick([&](const Variant& x) {
    return holds_same(x.requirements, needed) ? needed.value : well_within(needed.low, needed.high);
  });
  sheet_->require(merged);
}

void Variants::merge_steps() {
  for (std::size_t i = 0; i < sheet_->derived_integers_.size(); ++i) {
    DerivedInteger& step = sheet_->derived_integers_[i];
    for (const auto& [member, lacking] : {std::pair{&DerivedInteger::value, step.low},
                                          {&DerivedInteger::over_start, kUntiedOverStart},
                                          {&DerivedInteger::over_end, kUntiedOverEnd}}) {
      step.*member = pick([&, member = member, lacking = lacking](const Variant& x) {
        return i < x.steps.size() ? x.steps[i].*member : lacking;
      });
    }
  }
}

void Variants::trace() {
  std::vector<Requirement> requirements = sheet_->requirements_;  // those on the columns
  trace_one();
  if (variants_.empty()) {
    return;
  }
  // A trace may ask about a further option. All must then be traced again.
  for (std::size_t known = 0; known < sheet_->traced_.size();) {
    known = sheet_->traced_.size();
    for (auto& [key, place] : sheet_->traced_) {
      place = sheet_->model_.offered(key).front();
    }
    variants_.clear();
    for (trace_one(); known == sheet_->traced_.size() && advance();) {
      trace_one();
    }
  }

  sheet_->requirements_ = std::exchange(requirements, {});
  std::vector<Limit> limits;
  for (const Variant& variant : variants_) {
    add_new(limits, variant.limits);
    add_new(requirements, variant.requirements);
  }
  merge_outputs();
  for (const Limit& limit : limits) {
    merge_limit(limit);
  }
  for (const Requirement& needed : requirements) {
    merge_requirement(needed);
  }
  merge_steps();
}

}  // namespace hxopt
