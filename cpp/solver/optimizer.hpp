// Connects an exchanger's model to the default solver. The model is compiled once, and can then be
// optimised for any number of scenarios. A scenario gives a value to each of a list of parameters.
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

/// An optimizer is immutable, so any thread may use it.
class Optimizer {
 public:
  /// Each of the `variables` must have a range. `goal` holds only the case's own limits, each with
  /// a single bound. `parameters` names the inputs and limits (such as "limits.duty.min") whose
  /// values a scenario supplies.
  Optimizer(const Model& model, const std::vector<VaryingInput>& variables, const Goal& goal,
            const std::vector<std::string>& parameters);

  [[nodiscard]] std::size_t design_size() const { return searched_.size(); }
  [[nodiscard]] std::size_t parameter_count() const { return parameters_.size(); }

  /// Optimises one scenario, which has a value for each parameter.
  [[nodiscard]] Outcome solve(std::span<const double> scenario, const Settings& settings) const;

  // The next three functions require an optimizer without parameters.

  /// See `nlp::optimality_of`. The shadow prices of the goal's limits precede those of the model's.
  [[nodiscard]] nlp::Optimality optimality(const std::vector<double>& design) const;
  /// Makes the prover for this problem. Throws InputError for a model that cannot be enclosed.
  [[nodiscard]] global::Prover prover() const;
  /// See `solver::prove`.
  ProofOutcome prove(global::Prover& prover, const std::vector<double>& start,
                     const Settings& settings, const global::Options& options) const;

 private:
  class Scenario;

  /// A value that a scenario supplies. It is the bound of the constraint with the index
  /// `constraint` if that is set, and otherwise an input of the model.
  struct Parameter {
    std::string name;
    std::optional<std::size_t> constraint = std::nullopt;
  };

  /// Returns the index of an output in `outputs_`, and appends it if it is new.
  std::size_t output_index(const std::string& name);
  /// Adds a constraint for each finite bound of a limit, unless the limit is advisory.
  void add_constraints(const Limit& limit);
  /// Adds a parameter. If it is an input of the model, also appends it to `columns`.
  void add_parameter(const std::string& name, std::vector<VaryingInput>& columns);
  /// Adds the model's own limits and derived integers, and compiles the three programs. `columns`
  /// counts the design's variables and the parameters that are inputs.
  void compile(Sheet& rating_sheet, Sheet& relaxed_sheet, std::size_t columns);

  Model model_;
  std::vector<VaryingInput> searched_;
  bool nonconvex_ = false;  ///< see `ProblemTraits::nonconvex`
  bool provable_ = false;   ///< false if it is known that the model cannot be enclosed
  double sign_;             ///< -1 if the objective is maximised
  std::vector<nlp::Variable> variables_;
  std::vector<std::string> outputs_;  ///< the objective, and then the constrained outputs
  std::vector<nlp::Constraint> constraints_;
  std::vector<Parameter> parameters_;
  /// The programs give the outputs, the derived integers, and the relaxed model's outputs followed
  /// by their directional derivatives. Each takes the design and then the parameters that are
  /// inputs. The last also takes the derived integers, and then a rate of change for each value of
  /// a point.
  std::shared_ptr<const Program> rating_program_, integers_program_, derivatives_program_;
};

/// The limit that a name such as "limits.duty.min" stands for, with a bound of 0. Empty for a name
/// that does not start with "limits.".
std::optional<Limit> limit_named(const std::string& name);

}  // namespace hxopt::solver
