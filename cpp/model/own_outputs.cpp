#include "model/own_outputs.hpp"

#include <algorithm>

#include "model/points.hpp"

namespace hxopt {

OwnOutputs::Name OwnOutputs::split(const std::string& name) const {
  const std::string first = name.substr(0, name.find('.'));
  if (first == name || std::ranges::count(sheet_->points(), first) == 0) {
    return {"", name};
  }
  return {first + ".", name.substr(first.size() + 1)};
}

const OwnOutput* OwnOutputs::defined(const std::string& name) const {
  const auto& all = sheet_->model_.own_outputs();
  const auto found = std::ranges::find(all, name, &OwnOutput::name);
  return found != all.end() ? &*found : nullptr;
}

std::vector<std::string> OwnOutputs::known_names() const {
  std::vector<std::string> names;
  for (const OwnOutput& output : sheet_->model_.own_outputs()) {
    names.push_back(output.name);
  }
  for (const Output& output : sheet_->outputs_) {
    names.push_back(output.name);
  }
  for (const InputSpec& input : sheet_->model_.exchanger().inputs) {
    names.push_back(
        input.name.substr(input.name.starts_with(kParameters) ? kParameters.size() : 0));
  }
  return names;
}

void OwnOutputs::refuse_clashes() const {
  for (const Output& output : sheet_->outputs_) {
    const std::string parameter = std::string(kParameters) + output.name;
    const bool is_output = defined(output.name) != nullptr;
    if (is_output || sheet_->offers(parameter)) {
      throw InputError((is_output ? "outputs." + output.name : parameter) +
                       " has the name of a built-in output, the " + output.meaning +
                       "; give it another, such as my_" + output.name);
    }
  }
}

// NOLINTNEXTLINE(misc-no-recursion): a model has few own outputs, and a circle is refused
void OwnOutputs::visit(const OwnOutput& output, std::vector<std::string>& path) {
  if (of_whole_case_.contains(output.name)) {
    return;
  }
  path.push_back(output.name);
  bool whole = false;
  for (const Formula::Term& term : output.formula.names()) {
    const auto [point, rest] = split(term.name);
    whole = whole || !point.empty() || sheet_->is_total(rest);
    if (const OwnOutput* used = defined(rest)) {
      if (const auto start = std::ranges::find(path, rest); start != path.end()) {
        std::string circle = "the formulas go in a circle: ";
        std::for_each(start, path.end(), [&](const std::string& x) { circle += x + " needs "; });
        throw output.formula.error_at(term.position, circle + rest);
      }
      visit(*used, path);
      whole = whole || of_whole_case_.at(rest);
    }
  }
  path.pop_back();
  of_whole_case_[output.name] = whole;
  order_.push_back(&output);
}

std::optional<Real> OwnOutputs::value_of(const std::string& name, const std::string& point) {
  // An input that can be given in several ways is repeated as an output, such as hot_mass_flow.
  std::string flat = name;
  std::ranges::replace(flat, '.', '_');
  const auto& outputs = sheet_->outputs_;
  const auto output = std::ranges::find(outputs, point + flat, &Output::name);
  if (output != outputs.end() &&
      (flat == name || (sheet_->offers(name) && !output->from_formula))) {
    return output->value;
  }
  const AtPoint scope(*sheet_, point);
  for (const std::string& input : {name, std::string(kParameters) + name}) {
    if (sheet_->offers(input) && sheet_->has_known_value(input)) {
      return sheet_->input(input);
    }
  }
  if (sheet_->mode_ == TraceMode::OutputsOnly) {
    return Real::column(sheet_->graph(), 0);
  }
  return std::nullopt;
}

void OwnOutputs::trace(const OwnOutput& output, const std::string& point) {
  const auto resolve = [&](const Formula::Term& term) {
    const auto [named, rest] = split(term.name);
    if (const auto value = value_of(rest, named.empty() ? point : named)) {
      return *value;
    }
    if (sheet_->offers(rest)) {
      throw output.formula.error_at(term.position,
                                    rest + " has no value in this case; give it one");
    }
    if (defined(rest) != nullptr || sheet_->is_total(rest)) {
      throw output.formula.error_at(term.position,
                                    rest + " is of the whole case, not of one point");
    }
    throw output.formula.unknown(term, known_names(), "any input, parameter or output");
  };
  const auto check = [&](const Real& x, double low, double high, const std::string& message) {
    sheet_->require({x, low, high, at_point(point) + message, {}, true});
  };
  const Real value = output.formula.evaluate(resolve, check);
  sheet_->outputs_.push_back({point + output.name, output.measure, output.formula.text(), value,
                              Better::Lower, point.empty() ? Headline::Own : Headline::None, true});
}

void OwnOutputs::echo(const std::string& input) {
  if (std::ranges::count(sheet_->outputs_, input, &Output::name) > 0) {
    return;
  }
  const InputSpec& spec = sheet_->model_.exchanger().input(input);
  const auto [point, rest] = split(input);
  const auto value = value_of(rest, point);
  if (!value) {
    throw InputError(input + " is optimised or limited, but has no value; give it a range");
  }
  sheet_->output(input, spec.measure, *value, spec.meaning);
}

void OwnOutputs::write() {
  if (sheet_->mode_ !=
      TraceMode::OutputsOnly) {  // a saved result must open, whatever was built in since
    refuse_clashes();
  }
  std::vector<std::string> path;
  for (const OwnOutput& output : sheet_->model_.own_outputs()) {
    visit(output, path);
  }
  for (const OwnOutput* output : order_) {
    trace(*output, "");
    for (const std::string& point : sheet_->points()) {
      if (!of_whole_case_.at(output->name)) {
        trace(*output, point + ".");
      }
    }
  }
  for (const std::string& input : sheet_->model_.echoed()) {
    echo(input);
  }
}

}  // namespace hxopt
