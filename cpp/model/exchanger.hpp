// How a kind of exchanger describes itself to the engine, and through it to Python and the C API.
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
  std::string text;  ///< completes "it must be ..."
  /// A count. It is searched over whole numbers, though a rating takes fractions too.
  bool whole = false;
  /// If not empty, the only values that have a meaning.
  std::vector<double> only = {};

  [[nodiscard]] bool contains(double value) const;

  static Domain positive() { return {DBL_MIN, DBL_MAX, "above 0"}; }
  static Domain not_negative() { return {0, DBL_MAX, "0 or more"}; }
  static Domain fraction() { return {DBL_MIN, 1, "above 0 and at most 1"}; }
  static Domain count() { return {1, DBL_MAX, "1 or more", true}; }
};

/// What an input is at a further operating point that does not give it.
enum class ByPoint : std::uint8_t {
  Shared,     ///< it belongs to the hardware, and no point can give it
  Inherited,  ///< the case's
  Zero,
};

struct InputSpec {
  std::string name;
  Measure measure;
  Domain domain;
  std::string meaning;
  /// Its value if none is given.
  std::optional<double> fallback = std::nullopt;
  /// Without a `fallback`: an output whose upper limit in the case is its value.
  std::string fallback_limit = {};
  /// Without such a limit either: another input whose value it takes.
  std::string fallback_input = {};
  /// A fact about a metal or a fluid, which a case may state even if the model does not read it.
  bool informative = false;
  /// Zero is an operating point that can be rated, but not one that a case can design for.
  bool nonzero_in_case = false;
  /// Another input that this one can be given in place of.
  std::string stands_for = {};
  /// The first version of the case format that has it.
  int since_format = 1;
  /// Whether the model may take a default of its own in place of `fallback`.
  bool fallback_varies = false;
  /// The stock sizes that `choices = "standard"` stands for, in rising order.
  std::vector<double> standard = {};
  ByPoint by_point = ByPoint::Shared;
};

inline InputSpec informative(InputSpec input) {
  input.informative = true;
  return input;
}

inline std::vector<InputSpec> since_format(int version, std::vector<InputSpec> inputs) {
  for (InputSpec& input : inputs) {
    input.since_format = version;
  }
  return inputs;
}

inline void append(std::vector<InputSpec>& inputs, const std::vector<InputSpec>& more) {
  inputs.insert(inputs.end(), more.begin(), more.end());
}

/// A choice between variants of a model. The first allowed value is the default. In a case file it
/// is in [model], unless its name is a path such as "hot.phase". Add a new value at the end, since
/// a program gives a searched option its value as an index into `allowed`.
struct OptionSpec {
  std::string name;
  std::vector<std::string> allowed;
  std::string meaning;
  /// Whether it decides how much physics is modelled, and so why an input may have no effect.
  bool sets_fidelity = false;
  /// The first version of the case format that has it.
  int since_format = 1;
  /// Those of its values that came with version 2, if it is older.
  std::vector<std::string> later_values = {};
  /// If a case's own surfaces are allowed too: the index at which their names go into `allowed`. It
  /// must never change. Values that were built in later follow them, so that no index shifts.
  std::optional<std::size_t> surfaces_start = std::nullopt;

  /// The index of a value in `allowed`. Throws InputError for any other value.
  [[nodiscard]] double index_of(const std::string& value) const;
  /// Its path in a case.
  [[nodiscard]] std::string key() const {
    return name.find('.') == std::string::npos ? "model." + name : name;
  }
};

struct Exchanger {
  std::string name;
  std::vector<InputSpec> inputs;
  std::vector<OptionSpec> options;
  /// The model: reads inputs from the sheet, and writes outputs to it.
  void (*rate)(Sheet& sheet);
  /// The name of the metal to assume where a case describes none. Null, or "", assumes none.
  std::string (*assumed_metal)(const Model& model) = nullptr;
  /// Each option in [model] is also an input, named by its key, whose value is an index into its
  /// list. That is how it can differ from row to row. `with_option_inputs` fills them in.
  std::vector<InputSpec> option_inputs = {};

  /// Whether it is among `inputs`.
  [[nodiscard]] bool has_input(const std::string& key) const;
  [[nodiscard]] const InputSpec& input(const std::string& key) const;
  /// The option that an input stands for, or null.
  [[nodiscard]] const OptionSpec* option_behind(const std::string& input) const;
  [[nodiscard]] const OptionSpec& option(const std::string& key) const;
  /// A copy in which the options that take surfaces allow these too.
  [[nodiscard]] Exchanger with_surfaces(const std::vector<std::string>& names) const;
};

Exchanger with_option_inputs(Exchanger exchanger);

}  // namespace hxopt
