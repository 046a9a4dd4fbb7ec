#include "model/formula_outputs.hpp"

#include <algorithm>

#include "model/points.hpp"

namespace hxopt {

FormulaOutputWriter::SplitName FormulaOutputWriter::split(const std::string& name) const {
  const std::string first = name.substr(0, name.find('.'));
  if (first == name || std::ranges::count(sheet_->points(), first) == 0) {
    return {"", name};
  }
  return {first + ".", name.substr(first.size() + 1)};
}

const FormulaOutput* FormulaOutputWriter::find_formula(const std::string& name) const {
  const auto& all = sheet_->model_.formula_outputs();
  const auto found = std::ranges::find(all, name, &FormulaOutput::name);
  return found != all.end() ? &*found : nullptr;
}

std::vector<std::string> FormulaOutputWriter::known_names() const {
  std::vector<std::string> names;
  for (const FormulaOutput& output : sheet_->model_.formula_outputs()) {
    names.push_back(output.name);
  }
  for (const Output& output : sheet_->outputs_) {
    names.push_back(output.name);
  }
  for (const InputSpec& input : sheet_->model_.exchanger().inputs) {
    names.push_back(
        input.name.substr(input.name.starts_with(kParameterPrefix) ? kParameterPrefix.size() : 0));
  }
  return names;
}

void FormulaOutputWriter::refuse_clashes() const {
  for (const Output& output : sheet_->outputs_) {
    const std::string parameter = std::string(kParameterPrefix) + output.name;
    const bool is_output = find_formula(output.name) != nullptr;
    if (is_output || sheet_->declares_input(parameter)) {
      throw InputError((is_output ? "outputs." + output.name : parameter) +
                       " has the name of a built-in output, the " + output.meaning +
                       "; give it another, such as my_" + output.name);
    }
  }
}

// NOLINTNEXTLINE(misc-no-recursion): a model has few formulas, and a cycle is refused
void FormulaOutputWriter::visit(const FormulaOutput& output, std::vector<std::string>& path) {
  if (is_case_wide_.contains(output.name)) {
    return;
  }
  path.push_back(output.name);
  bool case_wide = false;
  for (const Formula::Term& term : output.formula.names()) {
    const auto [point, rest] = split(term.name);
    case_wide = case_wide || !point.empty() || sheet_->is_total(rest);
    if (const FormulaOutput* used = find_formula(rest)) {
      if (const auto start = std::ranges::find(path, rest); start != path.end()) {
        std::string cycle = "the formulas go in a circle: ";
        std::for_each(start, path.end(), [&](const std::string& x) { cycle += x + " needs "; });
        throw output.formula.error_at(term.position, cycle + rest);
      }
      visit(*used, path);
      case_wide = case_wide || is_case_wide_.at(rest);
    }
  }
  path.pop_back();
  is_case_wide_[output.name] = case_wide;
  order_.push_back(&output);
}

std::optional<Real> FormulaOutputWriter::value_of(const std::string& name,
                                                  const std::string& point) {
  // An input that has alternatives is repeated as an output: hot.mass_flow as hot_mass_flow, when
  // the case gives a volume flow. A formula may use the input's name for that output.
  std::string flat = name;
  std::ranges::replace(flat, '.', '_');
  const auto& outputs = sheet_->outputs_;
  const auto output = std::ranges::find(outputs, point + flat, &Output::name);
  if (output != outputs.end() &&
      (flat == name || (sheet_->declares_input(name) && !output->from_formula))) {
    return output->value;
  }
  const PointScope scope(*sheet_, point);
  for (const std::string& input : {name, std::string(kParameterPrefix) + name}) {
    if (sheet_->declares_input(input) && sheet_->has_known_value(input)) {
      return sheet_->input(input);
    }
  }
  if (sheet_->mode_ == TraceMode::OutputsOnly) {
    return Real::column(sheet_->graph(), 0);  // a placeholder for the missing value
  }
  return std::nullopt;
}

void FormulaOutputWriter::trace(const FormulaOutput& output, const std::string& point) {
  const auto resolve = [&](const Formula::Term& term) {
    const auto [named_point, rest] = split(term.name);
    if (const auto value = value_of(rest, named_point.empty() ? point : named_point)) {
      return *value;
    }
    if (sheet_->declares_input(rest)) {
      throw output.formula.error_at(term.position,
                                    rest + " has no value in this case; give it one");
    }
    if (find_formula(rest) != nullptr || sheet_->is_total(rest)) {
      throw output.formula.error_at(term.position,
                                    rest + " is of the whole case, not of one point");
    }
    throw output.formula.unknown_name_error(term, known_names(), "any input, parameter or output");
  };
  const auto check = [&](const Real& x, double low, double high, const std::string& message) {
    sheet_->require(
        {x, low, high, point_message_prefix(point) + message, /*inputs=*/{}, /*of_formula=*/true});
  };
  const Real value = output.formula.evaluate(resolve, check);
  sheet_->outputs_.push_back({point + output.name, output.measure, output.formula.text(), value,
                              Better::Lower, point.empty() ? Headline::UserDefined : Headline::None,
                              true});
}

void FormulaOutputWriter::add_input_as_output(const std::string& input) {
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

void FormulaOutputWriter::write() {
  // Listing the outputs allows clashes, so that a saved result opens even if a later release has
  // a built-in output with one of its names.
  if (sheet_->mode_ != TraceMode::OutputsOnly) {
    refuse_clashes();
  }
  std::vector<std::string> path;
  for (const FormulaOutput& output : sheet_->model_.formula_outputs()) {
    visit(output, path);
  }
  for (const FormulaOutput* output : order_) {
    trace(*output, "");
    for (const std::string& point : sheet_->points()) {
      if (!is_case_wide_.at(output->name)) {
        trace(*output, point + ".");
      }
    }
  }
  for (const std::string& input : sheet_->model_.inputs_as_outputs()) {
    add_input_as_output(input);
  }
}

}  // namespace hxopt
