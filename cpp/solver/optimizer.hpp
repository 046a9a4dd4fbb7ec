// The default solver for an exchanger: compiled once, and then run for any number of scenarios.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "model/goal.hpp"
#include "nlp/sqp.hpp"
#include "solver/prove.hpp"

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

  // The rest is for an optimizer without parameters.
  /// See `nlp::optimality_of`. The goal's limits come first, and then the model's own.
  [[nodiscard]] nlp::Optimality optimality(const std::vector<double>& design) const;
  /// Throws InputError for a model that has no bounds.
  [[nodiscard]] global::Prover prover() const;
  /// See `solver::prove`.
  ProofOutcome prove(global::Prover& prover, const std::vector<double>& start,
                     const Settings& settings, const global::Options& options) const;

 private:
  class Scenario;

  /// Where a scenario's value goes: to the bound of a constraint, or else to the next column of the
  /// inputs.
  struct Parameter {
    std::string name;
    std::optional<std::size_t> constraint = std::nullopt;
  };

  std::size_t output_index(const std::string& name);
  void add_constraints(const Limit& limit);
  void add_parameter(const std::string& name, std::vector<Varying>& columns);
  void compile(Sheet& plain, Sheet& relaxed, std::size_t columns);

  Model model_;
  std::vector<Varying> searched_;
  bool nonconvex_ = false;
  bool provable_ = false;
  double sign_;
  std::vector<nlp::Variable> variables_;
  std::vector<std::string> outputs_;
  std::vector<nlp::Constraint> constraints_;
  std::vector<Parameter> parameters_;
  /// Each takes the design and then the inputs among the parameters. `slopes_` also takes the
  /// derived integers, and then a rate of change for each value of a point.
  std::shared_ptr<const Program> rating_, integers_, slopes_;
};

/// The limit that a name such as "limits.duty.min" stands for, with a bound of 0. Empty for a name
/// that does not start with "limits.".
std::optional<Limit> limit_named(const std::string& name);

}  // namespace hxopt::solver
