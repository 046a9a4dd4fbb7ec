#include "model/sheet.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "ir/derivative.hpp"
#include "model/derivative_output.hpp"
#include "model/own_outputs.hpp"
#include "model/points.hpp"
#include "model/variants.hpp"
#include "util/error.hpp"
#include "util/named.hpp"

namespace hxopt {
namespace {

/// 0 at the allowed values alone.
Real distance_from(const std::vector<double>& allowed, const Real& value) {
  if (allowed.size() > 8) {  // they are places in a long list, and the product could overflow
    std::vector<double> nearby(static_cast<std::size_t>(allowed.back()) + 1, allowed.back());
    for (const double one : allowed) {
      nearby[static_cast<std::size_t>(one)] = one;
    }
    return value - lookup(nearby, value);
  }
  Real distance = 1;
  for (const double one : allowed) {
    distance = distance * (value - one);
  }
  return distance;
}

}  // namespace

double well_within(double low, double high) {
  if (low < 1 && high > 1) {
    return 1;
  }
  if (std::isfinite(low + high)) {
    return (low + high) / 2;
  }
  return std::isfinite(low) ? 2 * low : high - (high > 0 ? high / 2 : 1);
}

Sheet::Sheet(Model model, const std::vector<Varying>& varying, TraceMode mode,
             const std::vector<std::string>& wanted)
    : model_(std::move(model)), mode_(mode) {
  for (const auto& [name, range] : varying) {
    const Real column = Real::column(*graph_, varying_.size());
    if (!varying_.emplace(name, range ? range->from_unit(column) : column).second) {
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
        const Node node{.op = kOp<op::Constant>,
                        .k = {*value, static_cast<double>(derivatives_.size())}};
        unfolded_.try_emplace(derivative->input, *graph_, graph_->add(node));
      }
    }
  }
  Variants(*this).trace();
  OwnOutputs(*this).write();
  if (mode == TraceMode::Relaxed) {
    for (DerivedInteger& tied : derived_integers_) {
      tied.start_output = tied.name + " over its start";
      tied.end_output = tied.name + " over its end";
      output(tied.start_output, "", tied.over_start, "");
      output(tied.end_output, "", tied.over_end, "");
      limit({.output = tied.start_output, .low = 1, .links_integer = true});
      limit({.output = tied.end_output, .high = 1, .links_integer = true});
    }
  }
}

bool Sheet::chosen(const std::string& option, const std::string& value) const {
  const OptionSpec& spec = model_.exchanger().option(option);
  if (!varying_.contains(spec.key())) {
    return model_.choice(option) == value;
  }
  const double place = traced_.try_emplace(spec.key(), model_.offered(spec.key())[0]).first->second;
  return spec.allowed[static_cast<std::size_t>(place)] == value;
}

Real Sheet::option_index(const std::string& option) {
  const std::string key = model_.exchanger().option(option).key();
  return varying_.contains(key) ? input(key) : model_.value(key).value_or(0);
}

std::map<double, std::string> Sheet::possible(const std::string& option) const {
  const OptionSpec& spec = model_.exchanger().option(option);
  const std::string key = spec.key();
  std::map<double, std::string> values;
  for (const double place :
       varying_.contains(key) ? model_.offered(key) : std::vector{model_.value(key).value_or(0)}) {
    values.emplace(place, spec.allowed[static_cast<std::size_t>(place)]);
  }
  return values;
}

bool Sheet::may_be(const std::string& option, const std::string& value) const {
  return std::ranges::any_of(possible(option), [&](const auto& x) { return x.second == value; });
}

const Dataset* Sheet::surface(const std::string& name) const {
  const auto& all = model_.surfaces();
  const auto found = std::ranges::find(all, name, &NamedDataset::name);
  return found != all.end() ? found->data.get() : nullptr;
}

bool Sheet::offers_option(const std::string& name) const {
  return std::ranges::count(model_.exchanger().options, name, &OptionSpec::name) > 0;
}

bool Sheet::has(const std::string& name) const {
  return varying_.contains(here(name)) || model_.value(here(name)).has_value();
}

bool Sheet::has_known_value(const std::string& name) const {
  const bool may_be_overruled = model_.exchanger().input(name).fallback_varies && !is_stated(name);
  return has(name) && (!may_be_overruled || inputs_read_.contains(name));
}

const Dataset* Sheet::stream_data(const std::string& side) const {
  const auto& all = model_.stream_data();
  const auto found = all.find(all.contains(point_ + side) ? point_ + side : side);
  return found != all.end() ? found->second.get() : nullptr;
}

std::optional<double> Sheet::nominal(const std::string& name) const {
  consulted_.insert(here(name));
  return model_.value(here(name));
}

bool Sheet::is_searched(const std::string& name) const {
  const bool searched = model_.is_searched(here(name));
  if (searched) {
    consulted_.insert(here(name));
  }
  return searched;
}

std::string Sheet::given_way(const std::vector<std::string>& names) const {
  std::vector<std::string> by_row, fixed;
  for (const std::string& name : names) {
    if (has(name)) {
      (varying_.contains(here(name)) ? by_row : fixed).push_back(name);
    }
  }
  const std::vector<std::string>& given = by_row.empty() ? fixed : by_row;
  if (given.size() > 1) {
    throw InputError(given[0] + " and " + given[1] + " are both given; give one");
  }
  return given.empty() ? names.front() : given.front();
}

bool Sheet::offers(const std::string& name) const { return model_.exchanger().has_input(name); }

bool Sheet::is_default(const std::string& name) const {
  return !varying_.contains(here(name)) &&
         model_.value(here(name)) == model_.exchanger().input(name).fallback;
}

Real Sheet::input(const std::string& key) {
  const std::string name = here(key);
  inputs_read_.insert(name);
  if (const auto found = varying_.find(name); found != varying_.end()) {
    return found->second;
  }
  if (const auto value = model_.value(name)) {
    return unfolded_.contains(name) ? unfolded_.at(name) : *value;
  }
  const InputSpec& spec = model_.exchanger().input(name);
  if (!spec.fallback_input.empty()) {
    inputs_read_.erase(name);
    return input(spec.fallback_input);
  }
  if (mode_ == TraceMode::OutputsOnly) {
    return Real::column(*graph_, inputs_read_.size());
  }
  throw InputError(name + " is missing: give the " + spec.meaning +
                   (spec.measure.unit.empty() ? "" : " (" + spec.measure.unit + ")"));
}

double Sheet::constant(const std::string& key, const std::string& why) {
  const std::string name = here(key);
  if (varying_.contains(name) || unfolded_.contains(name)) {
    throw InputError(name + " must have one value for the whole case" +
                     (varying_.contains(name) ? "" : " and has no derivative") + ", since " + why);
  }
  constants_.insert(name);
  return input(name).factor();
}

void Sheet::output(const std::string& name, const Measure& measure, const Real& value,
                   const std::string& meaning, Better better, Headline headline) {
  outputs_.push_back({name, measure, meaning, value, better, headline});
}

std::string Sheet::later_output(std::string name, const Measure& measure, const Real& value,
                                const std::string& meaning, Better better) {
  while (std::ranges::count(model_.own_outputs(), name, &OwnOutput::name) > 0 ||
         offers(std::string(kParameters) + name)) {
    name += "_built_in";
  }
  output(name, measure, value, meaning, better);
  return name;
}

void Sheet::total(const std::string& output, const std::string& part, const Real& weight) {
  if (point_.empty() && !points().empty()) {
    totals_.push_back({output, part, weight});
  }
}

bool Sheet::is_total(const std::string& name) const {
  return std::ranges::any_of(totals_,
                             [&](const Total& x) { return x.output == name && x.part != name; });
}

void Sheet::ceiling(const Ceiling& ceiling) { ceilings_.push_back(ceiling); }

void Sheet::limit(const Limit& limit) { limits_.push_back(limit); }

void Sheet::limit_some(Limit limit, Output own) {
  std::ranges::replace_if(
      own.name, [](char letter) { return letter == '-' || letter == '+'; }, '_');
  const std::string stem = own.name;
  for (int count = 2; std::ranges::count(outputs_, own.name, &Output::name) > 0; ++count) {
    own.name = stem + "_" + std::to_string(count);
  }
  own.meaning += ", where its limit applies";
  own.headline = Headline::None;
  limit.output = own.name;
  outputs_.push_back(std::move(own));
  limits_.push_back(std::move(limit));
}

void Sheet::caution(const std::string& message) {
  if (std::ranges::none_of(cautions_, [&](const std::string& x) { return x.ends_with(message); })) {
    cautions_.push_back(at_point(point_) + message);
  }
}

void Sheet::require_positive(const Real& value, const std::string& message,
                             const std::vector<std::string>& inputs) {
  require({value, DBL_MIN, DBL_MAX, message, inputs});
}

void Sheet::require(Requirement requirement) {
  for (std::string& name : requirement.inputs) {
    name = here(name);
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
  if (model_.exchanger().option_behind(name) != nullptr && model_.offered(name) != domain.only) {
    require({distance_from(model_.offered(name), value),
             0,
             0,
             name + " must be one of the values that the case searches",
             {name}});
    return;
  }
  const std::string message =
      name + " must be " + (domain.only.empty() ? "finite and " : "") + domain.text;
  if (domain.only.empty()) {
    require({value, domain.low, domain.high, message, {name}});
    return;
  }
  require({distance_from(domain.only, value), 0, 0, message, {name}});
}

DerivedInteger& Sheet::step(DerivedInteger described) {
  // Points share a step that follows from the same quantity, as the tube count does.
  auto found = std::ranges::find_if(derived_integers_, [&](const DerivedInteger& known) {
    return !point_.empty() && ("." + known.name).ends_with("." + described.name) &&
           is_same(known.source, described.source);
  });
  if (found == derived_integers_.end()) {
    described.name.insert(0, point_);
    found = std::ranges::find(derived_integers_, described.name, &DerivedInteger::name);
  }
  if (found == derived_integers_.end()) {
    found = derived_integers_.insert(found, described);
  }
  const std::size_t column =
      varying_.size() + static_cast<std::size_t>(found - derived_integers_.begin());
  found->source = described.source;
  found->value = mode_ == TraceMode::Relaxed ? Real::column(*graph_, column) : described.value;
  return *found;
}

Real Sheet::whole(const std::string& name, const Real& x) {
  if (x.is_fixed()) {
    return floor(x);
  }
  DerivedInteger& count = step({.name = name,
                                .low = 1,
                                .high = kMostWhole,
                                .relaxable = true,
                                .value = floor(x),
                                .source = x});
  rounded_.insert(count.value.node());
  count.over_start = x / count.value;
  count.over_end = x / (count.value + 1);
  return count.value;
}

Real Sheet::regime(const std::string& name, const Real& x, const std::vector<double>& edges) {
  if (x.is_fixed()) {
    return x;
  }
  Real index = 0;
  std::vector<double> starts = {1e-150};  // as good as 0, and it has a logarithm
  for (const double edge : edges) {
    index = index + if_below(x, edge, 0, 1);
    starts.push_back(edge);
  }
  starts.push_back(1e150);
  const auto last = static_cast<double>(edges.size());
  DerivedInteger& band =
      step({.name = name, .low = 0, .high = last, .relaxable = false, .value = index, .source = x});
  band.over_start = x / lookup(starts, band.value);
  band.over_end = x / lookup(starts, band.value + 1);
  return mode_ == TraceMode::Relaxed ? lookup(starts, band.value) : x;
}

Real Sheet::differentiated(const std::string& input, const std::string& name) const {
  if (const Domain& domain = model_.exchanger().input(input).domain; !domain.only.empty()) {
    throw InputError(name + " does not exist, since " + input + " must be " + domain.text);
  }
  if (!has_known_value(input)) {
    throw InputError(name + " needs a value for " + input + "; give it one");
  }
  return varying_.contains(input) ? varying_.at(input) : unfolded_.at(input);
}

void Sheet::write_derivatives() {
  const std::set<NodeId> trends =
      mode_ == TraceMode::SmoothedCounts ? rounded_ : std::set<NodeId>{};
  std::map<std::string, std::vector<std::pair<std::string, std::string>>> by_output;
  for (const std::string& name : std::exchange(derivatives_, {})) {
    const DerivativeName parts = split_derivative(name).value_or(DerivativeName{});
    by_output[parts.output].emplace_back(name, parts.input);
  }
  for (const auto& [of, wanted] : by_output) {
    const Output source = find_output(of);
    std::vector<Real> inputs;
    for (const auto& [name, by] : wanted) {
      inputs.push_back(differentiated(by, name));
    }
    const std::vector<Real> slopes = gradient(source.value, inputs, trends);
    for (std::size_t i = 0; i < wanted.size(); ++i) {
      const auto& [name, by] = wanted[i];
      const std::string& unit = model_.exchanger().input(by).measure.unit;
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
