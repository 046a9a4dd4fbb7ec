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

/// Each value of a derived integer covers an interval of a continuous quantity, its `source`. Two
/// limits tie it to the design: source / start >= 1, and source / end <= 1. The integer has a
/// column in every variant. A variant that does not use it gives it these ratios, which meet both
/// limits.
constexpr double kUnusedRatioToStart = 2, kUnusedRatioToEnd = 0.5;

bool is_same(const Limit& a, const Limit& b) {
  return std::tie(a.output, a.low, a.high, a.reason, a.severity) ==
         std::tie(b.output, b.low, b.high, b.reason, b.severity);
}

bool is_same(const Requirement& a, const Requirement& b) {
  return is_same(a.value, b.value) && a.low == b.low && a.high == b.high && a.message == b.message;
}

template <class T>
bool contains_same(const std::vector<T>& list, const T& item) {
  return std::ranges::any_of(list, [&](const T& other) { return is_same(other, item); });
}

template <class T>
void append_missing(std::vector<T>& list, const std::vector<T>& more) {
  for (const T& item : more) {
    if (!contains_same(list, item)) {
      list.push_back(item);
    }
  }
}

bool has_output(const std::vector<Output>& outputs, const std::string& name) {
  return std::ranges::count(outputs, name, &Output::name) > 0;
}

}  // namespace

void VariantTracer::trace_one() {
  Sheet& sheet = *sheet_;
  for (DerivedInteger& integer : sheet.derived_integers_) {
    integer.value = integer.low;
    integer.ratio_to_start = kUnusedRatioToStart;
    integer.ratio_to_end = kUnusedRatioToEnd;
    integer.source = 0;
  }
  PointTracer(sheet).trace();
  if (!sheet.traced_options_.empty()) {
    variants_.push_back({sheet.traced_options_, std::exchange(sheet.outputs_, {}),
                         std::exchange(sheet.limits_, {}), std::exchange(sheet.requirements_, {}),
                         std::exchange(sheet.attainable_maxima_, {}), sheet.derived_integers_});
  }
}

bool VariantTracer::advance() {
  for (auto& [key, index] : sheet_->traced_options_) {
    const std::vector<double>& offered = sheet_->model_.option_indices(key);
    const auto next = std::ranges::upper_bound(offered, index);
    index = next == offered.end() ? offered.front() : *next;
    if (next != offered.end()) {
      return true;
    }
  }
  return false;
}

Real VariantTracer::pick(const Part& part) const {
  std::vector<Real> values;
  values.reserve(variants_.size());
  for (const Variant& variant : variants_) {
    values.push_back(part(variant));
  }
  // Each pass selects by one option, and so merges each group of variants that differ only in it.
  for (const auto& [key, unused] : sheet_->traced_options_) {
    const std::vector<double>& offered = sheet_->model_.option_indices(key);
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

std::string VariantTracer::suffix_for(const std::function<bool(const Variant&)>& holds) const {
  std::string suffix = "_if";
  for (const auto& [key, unused] : sheet_->traced_options_) {
    std::set<double> indices;
    for (const Variant& variant : variants_) {
      if (holds(variant)) {
        indices.insert(variant.indices.at(key));
      }
    }
    if (indices.size() < sheet_->model_.option_indices(key).size()) {
      for (const double index : indices) {
        const OptionSpec* option = sheet_->model_.exchanger().option_for_input(key);
        suffix += "_" + option->allowed[static_cast<std::size_t>(index)];
      }
    }
  }
  return suffix;
}

void VariantTracer::merge_outputs() {
  for (Output output : variants_.front().outputs) {
    const auto has_it = [&](const Variant& x) { return has_output(x.outputs, output.name); };
    if (std::ranges::all_of(variants_, has_it)) {
      output.value = pick(
          [&](const Variant& x) { return find_named(x.outputs, output.name, "output").value; });
      sheet_->outputs_.push_back(output);
    }
  }
  // In each, `output` is an upper bound on another output, as the ideal duty is on the duty. Its
  // dependencies are the searched inputs that can change that bound.
  for (AttainableMax maximum : variants_.front().attainable_maxima) {
    if (has_output(sheet_->outputs_, maximum.output)) {
      const Real first_value =
          find_named(variants_.front().outputs, maximum.output, "output").value;
      // If the upper bound differs between variants, it depends on the searched options. The first
      // option stands for them all.
      if (!is_same(first_value, sheet_->find_output(maximum.output).value)) {
        maximum.dependencies.push_back({sheet_->traced_options_.begin()->first});
      }
      sheet_->declare_maximum(maximum);
    }
  }
}

void VariantTracer::merge_limit(const Limit& limit) {
  const auto has_it = [&](const Variant& x) { return contains_same(x.limits, limit); };
  if (std::ranges::all_of(variants_, has_it)) {
    sheet_->limit(limit);
    return;
  }
  const auto output_in = [&](const Variant& x) { return find_named(x.outputs, limit.output, ""); };
  Output limited_output = output_in(*std::ranges::find_if(variants_, has_it));
  limited_output.name += suffix_for(has_it);
  limited_output.value = pick([&](const Variant& x) {
    return has_it(x) ? output_in(x).value : value_within(limit.low, limit.high);
  });
  sheet_->limit_in_some_rows(limit, limited_output);
}

void VariantTracer::merge_requirement(const Requirement& requirement) {
  Requirement merged = requirement;
  merged.value = pick([&](const Variant& x) {
    return contains_same(x.requirements, requirement)
               ? requirement.value
               : value_within(requirement.low, requirement.high);
  });
  sheet_->require(merged);
}

void VariantTracer::merge_derived_integers() {
  for (std::size_t i = 0; i < sheet_->derived_integers_.size(); ++i) {
    DerivedInteger& integer = sheet_->derived_integers_[i];
    for (const auto& [member, if_unused] : {std::pair{&DerivedInteger::value, integer.low},
                                            {&DerivedInteger::ratio_to_start, kUnusedRatioToStart},
                                            {&DerivedInteger::ratio_to_end, kUnusedRatioToEnd}}) {
      integer.*member = pick([&, member = member, if_unused = if_unused](const Variant& x) {
        return i < x.derived_integers.size() ? x.derived_integers[i].*member : if_unused;
      });
    }
  }
}

void VariantTracer::trace() {
  std::vector<Requirement> requirements = sheet_->requirements_;  // the varying inputs' domains
  trace_one();
  if (variants_.empty()) {
    return;
  }
  // A trace may ask about an option that no earlier trace did. The enumeration then starts again.
  for (std::size_t known = 0; known < sheet_->traced_options_.size();) {
    known = sheet_->traced_options_.size();
    for (auto& [key, index] : sheet_->traced_options_) {
      index = sheet_->model_.option_indices(key).front();
    }
    variants_.clear();
    for (trace_one(); known == sheet_->traced_options_.size() && advance();) {
      trace_one();
    }
  }

  sheet_->requirements_ = std::exchange(requirements, {});
  std::vector<Limit> limits;
  for (const Variant& variant : variants_) {
    append_missing(limits, variant.limits);
    append_missing(requirements, variant.requirements);
  }
  merge_outputs();
  for (const Limit& limit : limits) {
    merge_limit(limit);
  }
  for (const Requirement& requirement : requirements) {
    merge_requirement(requirement);
  }
  merge_derived_integers();
}

}  // namespace hxopt
