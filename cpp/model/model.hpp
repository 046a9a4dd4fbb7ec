// A `Model` holds what a case says about its exchanger: the options, the values of the inputs, and
// any fluids, surfaces, parameters, operating points and formulas. A `Sheet` traces it.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "model/dataset.hpp"
#include "model/exchanger.hpp"
#include "model/formula/formula.hpp"

namespace hxopt {

/// The parameter "x" is the input "parameters.x".
constexpr std::string_view kParameterPrefix = "parameters.";

/// An input that the case defines for use in its formulas.
struct Parameter {
  std::string name;
  std::string unit;  ///< SI
};

/// An output that the case defines by a formula.
struct FormulaOutput {
  std::string name;
  Measure measure;
  Formula formula;
};

/// A kind of exchanger with its options chosen and values for some or all of its inputs.
class Model {
 public:
  /// The exchanger must outlive the model.
  explicit Model(const Exchanger& exchanger) : exchanger_(&exchanger) {}

  [[nodiscard]] const Exchanger& exchanger() const { return *exchanger_; }

  /// Sets an input, in SI. Throws InputError for an unknown name or a value outside the domain.
  void set(const std::string& input, double value);
  /// Sets an option. Throws InputError for an unknown option or value.
  void choose(const std::string& option, const std::string& value);
  /// Records that a search will choose this input's value.
  void mark_searched(const std::string& input) { searched_.insert(input); }
  void mark_not_searched(const std::string& input) { searched_.erase(input); }
  [[nodiscard]] bool is_searched(const std::string& input) const {
    return searched_.contains(input);
  }
  /// Restricts a searched option to the values with these indices, in rising order, and chooses the
  /// first. `input` is the option's key, such as "model.layout".
  void restrict_option(const std::string& input, const std::vector<double>& indices);
  /// Returns the indices that rows may give a searched option: all, unless `restrict_option`
  /// restricted them.
  [[nodiscard]] const std::vector<double>& option_indices(const std::string& input) const;
  /// Gives a stream, such as "hot" or "summer.cold", the data of its fluid.
  void set_stream_data(const std::string& side, std::shared_ptr<const Dataset> data) {
    stream_data_[side] = std::move(data);
  }
  /// Adds the surfaces that the case defines, so that options can choose them. Call it at most
  /// once.
  void add_surfaces(const std::vector<NamedDataset>& surfaces);
  /// Adds an input for each parameter. Call it at most once, and before `add_points`.
  void add_parameters(const std::vector<Parameter>& parameters);
  /// Adds operating points, each with inputs such as "summer.hot.mass_flow". Call it at most once.
  void add_points(const std::vector<std::string>& names);
  /// Adds an output that is given by a formula. The names in the formula are checked when the model
  /// is traced.
  void add_formula_output(const std::string& name, const std::string& unit,
                          const std::string& formula);
  /// Repeats an input as an output of the same name, so that it can be optimised or limited. Does
  /// nothing if the name is not that of an input.
  void add_input_as_output(const std::string& input);

  /// Returns the value that was set, else the input's default value, else nothing.
  [[nodiscard]] std::optional<double> value(const std::string& input) const;
  [[nodiscard]] bool is_set(const std::string& input) const { return values_.contains(input); }
  /// Returns the value that was chosen for an option, or else its default.
  [[nodiscard]] const std::string& choice(const std::string& option) const;
  /// Returns the name of the metal to assume if the case describes none, or "".
  [[nodiscard]] std::string assumed_metal() const {
    return exchanger_->assumed_metal != nullptr ? exchanger_->assumed_metal(*this) : "";
  }
  [[nodiscard]] const std::vector<NamedDataset>& surfaces() const { return surfaces_; }
  [[nodiscard]] const std::map<std::string, std::shared_ptr<const Dataset>>& stream_data() const {
    return stream_data_;
  }
  [[nodiscard]] const std::vector<Parameter>& parameters() const { return parameters_; }
  [[nodiscard]] const std::vector<std::string>& points() const { return points_; }
  [[nodiscard]] const std::vector<FormulaOutput>& formula_outputs() const {
    return formula_outputs_;
  }
  [[nodiscard]] const std::set<std::string>& inputs_as_outputs() const {
    return inputs_as_outputs_;
  }

 private:
  /// Switches to a copy of the exchanger's description that has further inputs or option values.
  void replace_exchanger(Exchanger extended);

  const Exchanger* exchanger_;
  std::shared_ptr<const Exchanger> extended_exchanger_;  ///< owns `*exchanger_` if it is a copy
  std::vector<Parameter> parameters_;
  std::vector<std::string> points_;
  std::vector<FormulaOutput> formula_outputs_;
  std::set<std::string> inputs_as_outputs_;
  std::set<std::string> searched_;
  std::vector<NamedDataset> surfaces_;
  std::map<std::string, double> values_;
  std::map<std::string, std::string> choices_;
  std::map<std::string, std::vector<double>> restricted_options_;
  std::map<std::string, std::shared_ptr<const Dataset>> stream_data_;
};

}  // namespace hxopt
