// These types describe a kind of exchanger: its inputs, its options and its model. Python and the C
// API learn all they know about an exchanger from this description.
#pragma once

#include <cfloat>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "model/measure.hpp"

namespace hxopt {

class Model;
class Sheet;

/// The values that an input may take.
struct Domain {
  double low;
  double high;
  std::string text;  ///< the domain in words, to complete the message "it must be ..."
  /// Whether the input is a count. A search tries only whole numbers, but a rating accepts
  /// fractions.
  bool whole = false;
  /// If this list is not empty, the input must have one of these values.
  std::vector<double> allowed_values = {};

  [[nodiscard]] bool contains(double value) const;

  static Domain positive() { return {DBL_MIN, DBL_MAX, "above 0"}; }
  static Domain not_negative() { return {0, DBL_MAX, "0 or more"}; }
  static Domain fraction() { return {DBL_MIN, 1, "above 0 and at most 1"}; }
  static Domain count() { return {1, DBL_MAX, "1 or more", /*whole=*/true}; }
};

/// Says which value an input has at an additional operating point that does not state it.
enum class AtOperatingPoint : std::uint8_t {
  Shared,     ///< the case's value, which no point may override, since it describes the hardware
  Inherited,  ///< the case's value
  Zero,       ///< zero
};

/// The description of one input of an exchanger.
struct InputSpec {
  std::string name;
  Measure measure;
  Domain domain;
  std::string meaning;  ///< a short description, for messages and the reference
  /// The value to use if the case gives none.
  std::optional<double> default_value = std::nullopt;
  /// For an input without a `default_value`: the output whose upper limit in the case serves as the
  /// default.
  std::string default_from_limit = {};
  /// If the case has no such limit either: another input, whose value serves as the default.
  std::string default_from_input = {};
  /// Whether the input is a fact about a metal or a fluid. A case may state such a fact without
  /// being warned that the model does not read it.
  bool may_be_unused = false;
  /// Whether a case must not set the input to zero. A row may still do so, as when a flow stops.
  bool nonzero_in_case = false;
  /// The input that this one is an alternative to, as a volume flow is to the mass flow.
  std::string alternative_to = {};
  /// The earliest version of the case format that has this input.
  int since_format = 1;
  /// Whether the model may ignore `default_value`, and use a default that depends on the case.
  bool default_varies = false;
  /// The stock sizes that `choices = "standard"` stands for, in rising order.
  std::vector<double> stock_sizes = {};
  AtOperatingPoint at_operating_point = AtOperatingPoint::Shared;
};

/// Returns the input with its `may_be_unused` flag set.
inline InputSpec may_be_unused(InputSpec input) {
  input.may_be_unused = true;
  return input;
}

/// Returns the inputs, marked as first available in this version of the case format.
inline std::vector<InputSpec> since_case_format(int version, std::vector<InputSpec> inputs) {
  for (InputSpec& input : inputs) {
    input.since_format = version;
  }
  return inputs;
}

inline void append(std::vector<InputSpec>& inputs, const std::vector<InputSpec>& more) {
  inputs.insert(inputs.end(), more.begin(), more.end());
}

/// The description of an option, which chooses between variants of a model. The first allowed value
/// is the default. A case file sets an option in [model], unless its name is a path such as
/// "hot.phase". Add a new value at the end of `allowed`, because programs refer to the values by
/// index.
struct OptionSpec {
  std::string name;
  std::vector<std::string> allowed;
  std::string meaning;
  /// Whether the option decides how much physics is modelled. Such an option may explain why an
  /// input has no effect.
  bool sets_fidelity = false;
  /// The earliest version of the case format that has this option.
  int since_format = 1;
  /// For an option of format version 1: the allowed values that need version 2.
  std::vector<std::string> values_since_format_2 = {};
  /// Set if the option also accepts the names of surfaces that the case defines. It is the index in
  /// `allowed` at which those names are inserted, and it must never change. Any further built-in
  /// values follow the surfaces, so that no existing index shifts.
  std::optional<std::size_t> surfaces_start = std::nullopt;

  /// Returns the index of a value in `allowed`. Throws InputError for any other value.
  [[nodiscard]] double index_of(const std::string& value) const;
  /// Returns the option's path in a case file, such as "model.level" or "hot.phase".
  [[nodiscard]] std::string key() const {
    return name.find('.') == std::string::npos ? "model." + name : name;
  }
};

/// The description of one kind of exchanger, such as "plate-fin".
struct Exchanger {
  std::string name;
  std::vector<InputSpec> inputs;
  std::vector<OptionSpec> options;
  /// The model: reads inputs from the sheet, and writes outputs to it.
  void (*rate)(Sheet& sheet);
  /// Returns the name of the metal to assume if a case describes none, or "" to assume none. It may
  /// be null, which also assumes none.
  std::string (*assumed_metal)(const Model& model) = nullptr;
  /// One further input for each option in [model], so that the option can differ from row to row.
  /// The input's name is the option's key, and its value is an index into `allowed`.
  /// `with_option_inputs` fills in this list.
  std::vector<InputSpec> option_inputs = {};

  /// Returns whether `inputs` has an input of this name. The `option_inputs` do not count.
  [[nodiscard]] bool has_input(const std::string& key) const;
  /// Finds an input among `inputs` and `option_inputs`. Throws InputError for an unknown name.
  [[nodiscard]] const InputSpec& input(const std::string& key) const;
  /// Returns the option that an input such as "model.level" selects, or null for an ordinary input.
  [[nodiscard]] const OptionSpec* option_for_input(const std::string& input) const;
  /// Finds an option by its name, such as "level". Throws InputError for an unknown name.
  [[nodiscard]] const OptionSpec& option(const std::string& key) const;
  /// Returns a copy in which each option that accepts surfaces also allows these names.
  [[nodiscard]] Exchanger with_surfaces(const std::vector<std::string>& names) const;
};

/// Returns the exchanger with its `option_inputs` filled in.
Exchanger with_option_inputs(Exchanger exchanger);

}  // namespace hxopt
