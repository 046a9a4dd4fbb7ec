// How a kind of exchanger describes itself to the engine.
#pragma once

#include <cfloat>
#include <optional>
#include <string>
#include <vector>

namespace hxopt {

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

struct InputSpec {
  std::string name;
  std::string unit;  ///< SI; empty for a pure number or an amount of money
  Domain domain;
  std::string meaning;
  std::optional<double> fallback = std::nullopt;
};

/// A choice between variants of a model. The first allowed value is the default.
struct OptionSpec {
  std::string name;
  std::vector<std::string> allowed;
  std::string meaning;
};

struct Exchanger {
  std::string name;
  std::vector<InputSpec> inputs;
  std::vector<OptionSpec> options;
  std::string metal;  ///< the one that its fallbacks are for
  /// The model: reads inputs from the sheet, and writes outputs to it.
  void (*rate)(Sheet& sheet);

  [[nodiscard]] const InputSpec& input(const std::string& key) const;
  [[nodiscard]] const OptionSpec& option(const std::string& key) const;
};

/// Every kind of exchanger. The list is in physics/registry.cpp.
const std::vector<Exchanger>& exchangers();

const Exchanger& find_exchanger(const std::string& name);

}  // namespace hxopt
