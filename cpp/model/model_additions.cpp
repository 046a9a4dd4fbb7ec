// The members of `Model` that add a case's surfaces, parameters, operating points and formula
// outputs, and that check their names and numbers.
#include <algorithm>
#include <array>
#include <string_view>
#include <utility>

#include "model/model.hpp"
#include "util/error.hpp"

namespace hxopt {
namespace {

constexpr std::size_t kMaxDefinitions = 100;  // of parameters, and separately of outputs
constexpr std::size_t kMaxPoints = 50;
/// The limit on the total length of a case's formulas. A proof's memory grows with its square.
constexpr std::size_t kMaxFormulaCharacters = 10000;

/// Names that a case cannot define, because case files use them for tables or keys, or results use
/// them for columns.
constexpr std::array<std::string_view, 19> kReservedNames = {
    "hot",    "cold",      "design",   "model",    "material",  "economics", "limits",
    "points", "outputs",   "surfaces", "name",     "violation", "objective", "feasible",
    "remark", "exchanger", "minimize", "maximize", "parameters"};

/// Throws InputError unless `name` is a well-formed and unused name for an entry of `table`.
void check_name(const Exchanger& exchanger, const std::string& table, const std::string& name,
                std::size_t max_length) {
  const std::string key = table + "." + printable(name);
  const auto is_letter = [](char c) { return c >= 'a' && c <= 'z'; };
  const auto is_allowed = [&](char c) {
    return is_letter(c) || (c >= '0' && c <= '9') || c == '_';
  };
  if (name.empty() || name.size() > max_length || !is_letter(name[0]) ||
      !std::ranges::all_of(name, is_allowed)) {
    throw InputError(key + " is no name; it must start with a letter, and have at most " +
                     std::to_string(max_length) + " of a to z, 0 to 9 and _");
  }
  if (exchanger.has_input(std::string(kParameterPrefix) + name)) {
    throw InputError(key + " has the name of a parameter; give it another");
  }
  if (exchanger.has_input(name) || Formula::is_reserved_word(name) ||
      std::ranges::count(kReservedNames, name) > 0) {
    throw InputError(key + " has a built-in name; give it another, such as my_" + name);
  }
}

void check_count(const std::string& table, std::size_t count, std::size_t max_count) {
  if (count > max_count) {
    throw InputError("the case has over " + std::to_string(max_count) + " " + table +
                     "; give fewer");
  }
}

Measure measure_of(const std::string& unit) {
  if (unit.size() > 31 || unit != printable(unit) || unit.find(' ') != std::string::npos) {
    throw InputError("the unit '" + printable(unit) +
                     "' must have at most 31 printable characters, and no space");
  }
  return unit.c_str();
}

}  // namespace

void Model::replace_exchanger(Exchanger extended) {
  extended_exchanger_ = std::make_shared<const Exchanger>(std::move(extended));
  exchanger_ = extended_exchanger_.get();
}

void Model::add_surfaces(const std::vector<NamedDataset>& surfaces) {
  if (surfaces.empty()) {
    return;
  }
  std::vector<std::string> names(surfaces.size());
  std::ranges::transform(surfaces, names.begin(), &NamedDataset::name);
  replace_exchanger(exchanger_->with_surfaces(names));
  surfaces_ = surfaces;
}

void Model::add_parameters(const std::vector<Parameter>& parameters) {
  if (parameters.empty()) {
    return;
  }
  check_count("parameters", parameters.size(), kMaxDefinitions);
  Exchanger extended = *exchanger_;
  for (const auto& [name, unit] : parameters) {
    check_name(extended, "parameters", name, 40);
    extended.inputs.push_back({.name = std::string(kParameterPrefix) + name,
                               .measure = measure_of(unit),
                               .domain = {-DBL_MAX, DBL_MAX, "a number"},
                               .meaning = "value of this parameter of the case",
                               .since_format = 2,
                               .at_operating_point = AtOperatingPoint::Inherited});
  }
  replace_exchanger(std::move(extended));
  parameters_ = parameters;
}

void Model::add_points(const std::vector<std::string>& names) {
  if (names.empty()) {
    return;
  }
  check_count("points", names.size(), kMaxPoints);
  Exchanger extended = *exchanger_;
  for (const std::string& point : names) {
    check_name(*exchanger_, "points", point, 24);
    if (point == "base" || std::ranges::count(names, point) > 1) {
      throw InputError("points." + point +
                       " has the name of another point; the case's own is base");
    }
    for (InputSpec input : exchanger_->inputs) {
      if (input.at_operating_point != AtOperatingPoint::Shared) {
        input.name.insert(0, point + ".");
        input.alternative_to.insert(0, input.alternative_to.empty() ? "" : point + ".");
        // Where the point's input has no value, the base case's is read (see `PointScope`).
        input.default_value =
            input.at_operating_point == AtOperatingPoint::Zero ? std::optional(0.0) : std::nullopt;
        input.default_from_input = input.default_from_limit = "";
        input.since_format = 2;
        input.at_operating_point = AtOperatingPoint::Shared;
        extended.inputs.push_back(std::move(input));
      }
    }
  }
  replace_exchanger(std::move(extended));
  points_ = names;
}

void Model::add_formula_output(const std::string& name, const std::string& unit,
                               const std::string& formula) {
  check_count("outputs", formula_outputs_.size() + 1, kMaxDefinitions);
  check_name(*exchanger_, "outputs", name, 40);
  formula_outputs_.push_back({name, measure_of(unit), Formula("outputs." + name, formula)});
  std::size_t length = 0;
  for (const FormulaOutput& output : formula_outputs_) {
    length += output.formula.text().size();
  }
  check_count("characters in its formulas", length, kMaxFormulaCharacters);
}

void Model::add_input_as_output(const std::string& input) {
  if (exchanger_->has_input(input)) {
    inputs_as_outputs_.insert(input);
  }
}

}  // namespace hxopt
