// The default solver for an exchanger: compiled once, and then run for any number of scenarios.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "model/goal.hpp"
#include "nlp/run.hpp"

namespace hxopt::solver {

/// Immutable, so any thread may use it.
class Optimizer {
 public:
  /// Each of the `variables` has a range. `goal` has the case's own limits only, with one side
  /// each. A scenario gives a value to each of the `parameters`: inputs, and limits such as
  /// "limits.duty.min".
  Optimizer(const Model& model, const std::vector<Varying>& variables, const Goal& goal,
            const std::vector<std::string>& parameters);

  [[nodiscard]] std::size_t design_size() const { return searched_.size(); }
  [[nodiscard]] std::size_t parameter_count() const { return parameters_.size(); }

  [[nodiscard]] Outcome solve(std::span<const double> scenario, const Settings& settings) const;

  /// See `solver::shadow_prices`. The goal's limits come first, and then the model's own.
  [[nodiscard]] std::optional<std::vector<double>> shadow_prices(
      std::span<const double> scenario, const std::vector<double>& design) const;

 private:
  class Scenario;

  /// Where a scenario's value goes: to a bound, or else to the next column of the inputs.
  struct Parameter {
    std::string name;
    std::optional<std::size_t> bound = std::nullopt;
  };

  std::size_t output_place(const std::string& name);
  void add_bounds(const Limit& limit);
  void add_parameter(const std::string& name, std::vector<Varying>& columns);
  void compile(Sheet& plain, Sheet& smooth, std::size_t columns);

  Model model_;
  std::vector<Varying> searched_;
  bool may_have_humps_ = false;
  bool provable_ = false;
  double sign_;
  std::vector<Variable> variables_;
  std::vector<std::string> outputs_;
  std::vector<Constraint> bounds_;
  std::vector<Parameter> parameters_;
  /// Each takes the design and then the inputs among the parameters. `slopes_` goes on with the
  /// steps, and a rate of change for each value of a point.
  std::shared_ptr<const Program> rating_, steps_, slopes_;
};

/// The limit that a name such as "limits.duty.min" stands for, with a bound of 0. Empty for a name
/// that does not start with "limits.".
std::optional<Limit> limit_named(const std::string& name);

}  // namespace hxopt::solver
