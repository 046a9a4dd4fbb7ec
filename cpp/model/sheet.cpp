// The members of `Sheet`, apart from those for derived integers, which are in sheet_integers.cpp.
#include "model/sheet.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "ir/derivative.hpp"
#include "model/derivative_output.hpp"
#include "model/formula_outputs.hpp"
#include "model/points.hpp"
#include "model/variants.hpp"
#include "util/error.hpp"
#include "util/named.hpp"

namespace hxopt {
namespace {

/// Returns an expression that is 0 if and only if `value` is one of the `allowed` values.
Real distance_from(const std::vector<double>& allowed, const Real& value) {
  if (allowed.size() > 8) {
    // The product below could overflow. Only an option has this many values, so they are indices.
    // The table maps each allowed index to itself, and any other to the last allowed one.
    std::vector<double> nearby(static_cast<std::size_t>(allowed.back()) + 1, allowed.back());
    for (const double candidate : allowed) {
      nearby[static_cast<std::size_t>(candidate)] = candidate;
    }
    return value - lookup(nearby, value);
  }
  Real distance = 1;
  for (const double candidate : allowed) {
    distance = distance * (value - candidate);
  }
  return distance;
}

}  // namespace

double value_within(double low, double high) {
  if (low < 1 && high > 1) {
    return 1;
  }
  if (std::isfinite(low + high)) {
    return (low + high) / 2;
  }
  return std::isfinite(low) ? 2 * low : high - (high > 0 ? high / 2 : 1);
}

Sheet::Sheet(Model model, const std::vector<VaryingInput>& varying, TraceMode mode,
             const std::vector<std::string>& wanted)
    : model_(std::move(model)), mode_(mode) {
  for (const auto& [name, range] : varying) {
    const Real column = Real::column(*graph_, varying_.size());
    if (!varying_.emplace(name, range ? range->from_unit_interval(column) : column).second) {
      throw InputError("input '" + name + "' is listed twice; each may have one column");
    }
    if (!range) {
      require_domain(name, column);
    }
  }
  for (const std::string& name : wanted) {
    if (const auto derivative = split_derivative(name)) {
      derivatives_.insert(name);
      if (const auto value = model_.value(derivative->input)) {
        // The second constant makes the node unique, so that it is not shared with an equal number.
        const Node node{.op = kOp<op::Constant>,
                        .k = {*value, static_cast<double>(derivatives_.size())}};
        unfolded_.try_emplace(derivative->input, *graph_, graph_->add(node));
      }
    }
  }
  VariantTracer(*this).trace();
  FormulaOutputWriter(*this).write();
  if (mode == TraceMode::Relaxed) {
    for (DerivedInteger& integer : derived_integers_) {
      integer.start_output = integer.name + " over its start";
      integer.end_output = integer.name + " over its end";
      output(integer.start_output, "", integer.ratio_to_start, "");
      output(integer.end_output, "", integer.ratio_to_end, "");
      limit({.output = integer.start_output, .low = 1, .defines_derived_integer = true});
      limit({.output = integer.end_output, .high = 1, .defines_derived_integer = true});
    }
  }
}

bool Sheet::chosen(const std::string& option, const std::string& value) const {
  const OptionSpec& spec = model_.exchanger().option(option);
  if (!varying_.contains(spec.key())) {
    return model_.choice(option) == value;
  }
  const double index =
      traced_options_.try_emplace(spec.key(), model_.option_indices(spec.key())[0]).first->second;
  return spec.allowed[static_cast<std::size_t>(index)] == value;
}

Real Sheet::option_index(const std::string& option) {
  const std::string key = model_.exchanger().option(option).key();
  return varying_.contains(key) ? input(key) : model_.value(key).value_or(0);
}

std::map<double, std::string> Sheet::possible_values(const std::string& option) const {
  const OptionSpec& spec = model_.exchanger().option(option);
  const std::string key = spec.key();
  std::map<double, std::string> values;
  for (const double index : varying_.contains(key) ? model_.option_indices(key)
                                                   : std::vector{model_.value(key).value_or(0)}) {
    values.emplace(index, spec.allowed[static_cast<std::size_t>(index)]);
  }
  return values;
}

bool Sheet::may_be(const std::string& option, const std::string& value) const {
  return std::ranges::any_of(possible_values(option),
                             [&](const auto& x) { return x.second == value; });
}

const Dataset* Sheet::surface(const std::string& name) const {
  const auto& all = model_.surfaces();
  const auto found = std::ranges::find(all, name, &NamedDataset::name);
  return found != all.end() ? found->data.get() : nullptr;
}

bool Sheet::declares_option(const std::string& name) const {
  return std::ranges::count(model_.exchanger().options, name, &OptionSpec::name) > 0;
}

bool Sheet::has(const std::string& name) const {
  return varying_.contains(key_at_point(name)) || model_.value(key_at_point(name)).has_value();
}

bool Sheet::has_known_value(const std::string& name) const {
  const bool default_may_differ = model_.exchanger().input(name).default_varies && !is_stated(name);
  return has(name) && (!default_may_differ || inputs_read_.contains(name));
}

const Dataset* Sheet::stream_data(const std::string& side) const {
  const auto& all = model_.stream_data();
  const auto found = all.find(all.contains(point_prefix_ + side) ? point_prefix_ + side : side);
  return found != all.end() ? found->second.get() : nullptr;
}

std::optional<double> Sheet::case_value(const std::string& name) const {
  inputs_deciding_limits_.insert(key_at_point(name));
  return model_.value(key_at_point(name));
}

bool Sheet::is_searched(const std::string& name) const {
  const bool searched = model_.is_searched(key_at_point(name));
  if (searched) {
    inputs_deciding_limits_.insert(key_at_point(name));
  }
  return searched;
}

std::string Sheet::given_alternative(const std::vector<std::string>& names) const {
  std::vector<std::string> by_row, fixed;
  for (const std::string& name : names) {
    if (has(name)) {
      (varying_.contains(key_at_point(name)) ? by_row : fixed).push_back(name);
    }
  }
  const std::vector<std::string>& given = by_row.empty() ? fixed : by_row;
  if (given.size() > 1) {
    throw InputError(given[0] + " and " + given[1] + " are both given; give one");
  }
  return given.empty() ? names.front() : given.front();
}

bool Sheet::declares_input(const std::string& name) const {
  return model_.exchanger().has_input(name);
}

bool Sheet::is_default(const std::string& name) const {
  return !varying_.contains(key_at_point(name)) &&
         model_.value(key_at_point(name)) == model_.exchanger().input(name).default_value;
}

Real Sheet::input(const std::string& key) {
  const std::string name = key_at_point(key);
  inputs_read_.insert(name);
  if (const auto found = varying_.find(name); found != varying_.end()) {
    return found->second;
  }
  if (const auto value = model_.value(name)) {
    return unfolded_.contains(name) ? unfolded_.at(name) : *value;
  }
  const InputSpec& spec = model_.exchanger().input(name);
  if (!spec.default_from_input.empty()) {
    inputs_read_.erase(name);
    return input(spec.default_from_input);
  }
  if (mode_ == TraceMode::OutputsOnly) {
    return Real::column(*graph_, inputs_read_.size());  // a placeholder for the missing value
  }
  throw InputError(name + " is missing: give the " + spec.meaning +
                   (spec.measure.unit.empty() ? "" : " (" + spec.measure.unit + ")"));
}

double Sheet::constant_input(const std::string& key, const std::string& why) {
  const std::string name = key_at_point(key);
  if (varying_.contains(name) || unfolded_.contains(name)) {
    throw InputError(name + " must have one value for the whole case" +
                     (varying_.contains(name) ? "" : " and has no derivative") + ", since " + why);
  }
  constant_inputs_.insert(name);
  return input(name).factor();
}

void Sheet::output(const std::string& name, const Measure& measure, const Real& value,
                   const std::string& meaning, Better better, Headline headline) {
  outputs_.push_back({name, measure, meaning, value, better, headline});
}

std::string Sheet::output_with_free_name(std::string name, const Measure& measure,
                                         const Real& value, const std::string& meaning,
                                         Better better) {
  while (std::ranges::count(model_.formula_outputs(), name, &FormulaOutput::name) > 0 ||
         declares_input(std::string(kParameterPrefix) + name)) {
    name += "_built_in";
  }
  output(name, measure, value, meaning, better);
  return name;
}

void Sheet::sum_over_points(const std::string& output, const std::string& part,
                            const Real& weight) {
  if (point_prefix_.empty() && !points().empty()) {
    totals_.push_back({output, part, weight});
  }
}

bool Sheet::is_total(const std::string& name) const {
  return std::ranges::any_of(totals_,
                             [&](const Total& x) { return x.output == name && x.part != name; });
}

void Sheet::declare_maximum(const AttainableMax& maximum) { attainable_maxima_.push_back(maximum); }

void Sheet::limit(const Limit& limit) { limits_.push_back(limit); }

void Sheet::limit_in_some_rows(Limit limit, Output limited) {
  std::ranges::replace_if(
      limited.name, [](char letter) { return letter == '-' || letter == '+'; }, '_');
  const std::string stem = limited.name;
  for (int count = 2; std::ranges::count(outputs_, limited.name, &Output::name) > 0; ++count) {
    limited.name = stem + "_" + std::to_string(count);
  }
  limited.meaning += ", where its limit applies";
  limited.headline = Headline::None;
  limit.output = limited.name;
  outputs_.push_back(std::move(limited));
  limits_.push_back(std::move(limit));
}

void Sheet::caution(const std::string& message) {
  if (std::ranges::none_of(cautions_, [&](const std::string& x) { return x.ends_with(message); })) {
    cautions_.push_back(point_message_prefix(point_prefix_) + message);
  }
}

void Sheet::require_positive(const Real& value, const std::string& message,
                             const std::vector<std::string>& inputs) {
  require({value, DBL_MIN, DBL_MAX, message, inputs});
}

void Sheet::require(Requirement requirement) {
  for (std::string& name : requirement.inputs) {
    name = key_at_point(name);
  }
  const double value = requirement.value.factor();
  if (!requirement.value.is_fixed()) {
    requirements_.push_back(std::move(requirement));
  } else if (std::isnan(value) || value < requirement.low || value > requirement.high) {
    std::vector<std::string> given;
    for (const auto& name : requirement.inputs) {
      if (const auto fixed = model_.value(name)) {
        given.push_back(name + " = " + show(*fixed));
      }
    }
    throw InputError(requirement.message + in_brackets(given));
  }
}

void Sheet::require_domain(const std::string& name, const Real& value) {
  const Domain& domain = model_.exchanger().input(name).domain;
  if (model_.exchanger().option_for_input(name) != nullptr &&
      model_.option_indices(name) != domain.allowed_values) {
    require({distance_from(model_.option_indices(name), value),
             0,
             0,
             name + " must be one of the values that the case searches",
             {name}});
    return;
  }
  const std::string message =
      name + " must be " + (domain.allowed_values.empty() ? "finite and " : "") + domain.text;
  if (domain.allowed_values.empty()) {
    require({value, domain.low, domain.high, message, {name}});
    return;
  }
  require({distance_from(domain.allowed_values, value), 0, 0, message, {name}});
}

Real Sheet::differentiated(const std::string& input, const std::string& name) const {
  if (const Domain& domain = model_.exchanger().input(input).domain;
      !domain.allowed_values.empty()) {
    throw InputError(name + " does not exist, since " + input + " must be " + domain.text);
  }
  if (!has_known_value(input)) {
    throw InputError(name + " needs a value for " + input + "; give it one");
  }
  return varying_.contains(input) ? varying_.at(input) : unfolded_.at(input);
}

void Sheet::write_derivatives() {
  const std::set<NodeId> smoothed =
      mode_ == TraceMode::SmoothedCounts ? count_nodes_ : std::set<NodeId>{};
  std::map<std::string, std::vector<std::pair<std::string, std::string>>> by_output;
  for (const std::string& name : std::exchange(derivatives_, {})) {
    const DerivativeName parts = split_derivative(name).value_or(DerivativeName{});
    by_output[parts.output].emplace_back(name, parts.input);
  }
  for (const auto& [output_name, wanted] : by_output) {
    const Output source = find_output(output_name);
    std::vector<Real> inputs;
    for (const auto& [name, input_name] : wanted) {
      inputs.push_back(differentiated(input_name, name));
    }
    const std::vector<Real> slopes = gradient(source.value, inputs, smoothed);
    for (std::size_t i = 0; i < wanted.size(); ++i) {
      const auto& [name, input_name] = wanted[i];
      const std::string& unit = model_.exchanger().input(input_name).measure.unit;
      output(name, derivative_unit(source.measure.unit, unit).c_str(), slopes[i], "derivative");
      outputs_.back().from_formula = source.from_formula;
    }
  }
}

const Output& Sheet::find_output(const std::string& name) const {
  return find_named(outputs_, name, "output");
}

Program Sheet::compile(const std::vector<Real>& results) {
  return {*graph_, varying_.size() + (mode_ == TraceMode::Relaxed ? derived_integers_.size() : 0),
          results};
}

}  // namespace hxopt
