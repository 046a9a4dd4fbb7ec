// The calculation sheet that a model fills in.
#pragma once

#include <cmath>
#include <cstdint>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "engine/model.hpp"
#include "engine/program.hpp"
#include "engine/real.hpp"
#include "engine/space.hpp"

namespace hxopt {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

constexpr double kMostWhole = 1e9;

/// An input that has one value a row. With a range, its column holds positions in [0, 1].
struct Varying {
  std::string name;
  std::optional<Range> range = std::nullopt;
};

struct Output {
  std::string name;
  std::string unit;
  std::string meaning;
  Real value;
};

/// What follows when an output leaves its bounds.
enum class Force : std::uint8_t {
  Advisory,  ///< a warning
  Binding,   ///< the design is infeasible
  Refusing,  ///< that, and its rating is refused
};

/// Bounds on an output.
struct Limit {
  std::string output;
  double low = -kInfinity;
  double high = kInfinity;
  std::string reason = {};  ///< why the model itself sets this limit; empty for a user's
  Force force = Force::Binding;

  /// The bounds, widened by the feasibility tolerance.
  [[nodiscard]] double least() const { return low - (kFeasibilityTolerance * std::abs(low)); }
  [[nodiscard]] double most() const { return high + (kFeasibilityTolerance * std::abs(high)); }
};

/// A whole number at whose changes the model jumps: a count, or the index of a regime.
struct Step {
  std::string name;
  double low;
  double high;
  bool relaxable;  ///< whether the model has a meaning between whole values
  Real value;
  /// It has its value while `above_start` >= 1 and `to_end` < 1.
  Real above_start;
  Real to_end;
};

/// In the smooth form each step is an input of its own, after the varying ones. Limits tie it to
/// what it is a step of, and the model has no jump left for a solver or a bound to trip over.
/// An outline takes each missing input as unknown, and serves only to list the outputs.
enum class Form : std::uint8_t { Plain, Smooth, Outline };

/// Without low <= value <= high, a row cannot be rated at all.
struct Requirement {
  Real value;
  double low;
  double high;
  std::string message;
  std::vector<std::string> inputs;  ///< those to show beside the message
};

/// One run of a model's function, with every operation on the varying inputs recorded.
class Sheet {
 public:
  Sheet(Model model, const std::vector<Varying>& varying, Form form = Form::Plain);

  // For the model's function.

  [[nodiscard]] bool chosen(const std::string& option, const std::string& value) const;
  [[nodiscard]] bool has(const std::string& name) const;
  [[nodiscard]] const Fluid* fluid(const std::string& side) const { return model_.fluid(side); }
  Real input(const std::string& name);
  /// An input that may not differ from row to row. `why` completes the error if it does.
  double constant(const std::string& name, const std::string& why);
  Real input_or(const std::string& name, const Real& otherwise);
  void output(const std::string& name, const std::string& unit, const Real& value,
              const std::string& meaning);
  void limit(const Limit& limit);
  void require(const Requirement& requirement);
  void require_positive(const Real& value, const std::string& message,
                        const std::vector<std::string>& inputs);

  /// floor(x), for x from 1 to kMostWhole.
  Real whole(const std::string& name, const Real& x);
  /// A stand-in for a positive x, to give to `if_below` with the same rising edges.
  Real regime(const std::string& name, const Real& x, const std::vector<double>& edges);

  // For the engine.

  [[nodiscard]] const Output& find_output(const std::string& name) const;
  [[nodiscard]] const std::vector<Output>& outputs() const { return outputs_; }
  [[nodiscard]] const std::vector<Limit>& limits() const { return limits_; }
  [[nodiscard]] const std::vector<Requirement>& requirements() const { return requirements_; }
  [[nodiscard]] const std::vector<Step>& steps() const { return steps_; }
  [[nodiscard]] const std::set<std::string>& inputs_read() const { return inputs_read_; }
  [[nodiscard]] Graph& graph() { return *graph_; }
  [[nodiscard]] Program compile(const std::vector<Real>& results);

 private:
  Step& step(const Step& described);
  void require_domain(const std::string& name, const Real& value);

  Model model_;
  Form form_;
  std::unique_ptr<Graph> graph_ = std::make_unique<Graph>();  // Reals point to it
  std::map<std::string, Real> varying_;
  std::set<std::string> inputs_read_;
  std::vector<Output> outputs_;
  std::vector<Limit> limits_;
  std::vector<Requirement> requirements_;
  std::vector<Step> steps_;
};

}  // namespace hxopt
