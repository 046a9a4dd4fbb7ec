// Writes a model as text, in the earliest version of the format that can hold it.
#include <algorithm>
#include <cmath>
#include <utility>

#include "model/format/model_text.hpp"

namespace hxopt {
namespace {

std::string unit_text(const std::string& unit) { return unit.empty() ? " -" : " " + unit; }

/// Returns the lines for one searched input. A searched option gets a line for each of its values.
std::string variable_text(const Exchanger& exchanger, const std::string& name, const Range& range) {
  if (const OptionSpec* option = exchanger.option_for_input(name)) {
    std::string text;
    for (const double index : range.choices) {
      text += "choice " + name + " " + option->allowed[static_cast<std::size_t>(index)] + "\n";
    }
    return text;
  }
  return range.choices.empty() ? line_of("search " + name + " range", {range.low, range.high})
                               : line_of("search " + name + " choices", range.choices);
}

/// Returns the earliest version of the format, from 2 on, that can hold the model.
int version_for(const Model& model) {
  constexpr int kChoiceVersion = 3;  // the first version with "choice" lines
  int version = 2;
  for (const OptionSpec& option : model.exchanger().options) {
    if (model.is_searched(option.key())) {
      version = std::max({version, option.since_format, kChoiceVersion});
    } else if (model.choice(option.name) != option.allowed.front()) {
      version = std::max(version, option.since_format);
    }
  }
  for (const FormulaOutput& output : model.formula_outputs()) {
    version = std::max(version, output.formula.since_format());
  }
  for (const NamedDataset& surface : model.surfaces()) {
    version = std::max(version, surface.data->since_format());
  }
  for (const auto& [side, data] : model.stream_data()) {
    version = std::max(version, data->since_format());
  }
  return version;
}

}  // namespace

std::string model_text(const ExportedCase& source) {
  const Model& model = source.model;
  const Exchanger& exchanger = model.exchanger();
  const int version = version_for(model);
  std::string text =
      "hxopt-model " + std::to_string(version) + "\nexchanger " + exchanger.name + "\n";
  for (const auto& [name, data] : model.surfaces()) {
    text += data->text(name);
  }
  for (const auto& [name, unit] : model.parameters()) {
    text += "parameter " + name + unit_text(unit) + "\n";
  }
  for (const std::string& name : model.points()) {
    text += "point " + name + "\n";
  }
  for (const auto& [name, measure, formula] : model.formula_outputs()) {
    text += "output " + name + unit_text(measure.unit) + " " + formula.text() + "\n";
  }
  for (const OptionSpec& option : exchanger.options) {
    if (option.since_format <= version) {
      text += "option " + option.name + " " + model.choice(option.name) + "\n";
    }
  }
  for (const InputSpec& input : exchanger.inputs) {
    const auto value = model.value(input.name);
    // A default that depends on the case is left out: written down, it would count as stated.
    if (value && (model.is_set(input.name) || !input.default_varies)) {
      text += line_of("input " + input.name, {*value});
    }
  }
  for (const Limit& limit : source.limits) {
    for (const auto& [side, bound] : {std::pair{"min ", limit.low}, {"max ", limit.high}}) {
      text += std::isinf(bound) ? "" : line_of(side + limit.output, {bound});
    }
  }
  for (const auto& [name, range] : source.variables) {
    text += variable_text(exchanger, name, range.value_or(Range{}));
  }
  if (!source.objective.empty()) {
    text += (source.maximize ? "maximize " : "minimize ") + source.objective + "\n";
  }
  for (const auto& [side, data] : model.stream_data()) {
    text += data->text(side);
  }
  return text + "end\n";
}

}  // namespace hxopt
