// A `CaseOptimizer` finds the best design of an exported case, and rates it. It implements the C
// API's hxopt_optimizer handle.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "api/evaluator.hpp"
#include "include/hxopt.h"
#include "solver/optimizer.hpp"

namespace hxopt {

class CaseOptimizer {
 public:
  /// `inputs` names the values that each call of `run` supplies: inputs of the model, limits such
  /// as "limits.duty.min", and variables, which are then not searched. `outputs` may name variables
  /// too.
  CaseOptimizer(const ExportedCase& source, const std::vector<std::string>& inputs,
                const std::vector<std::string>& outputs);

  [[nodiscard]] std::size_t input_count() const { return inputs_.size(); }

  struct Result {
    hxopt_status status;
    std::string message;
  };
  /// Optimises for one set of input values, and writes the best design's outputs.
  [[nodiscard]] Result run(const double* inputs, double* outputs) const;

 private:
  /// Returns `limits_`, with the bounds that these input values supply.
  [[nodiscard]] std::vector<Limit> limits_at(const double* inputs) const;

  std::vector<std::string> inputs_;
  std::vector<VaryingInput> variables_;  ///< the searched variables, less any in `inputs_`
  std::vector<Limit> limits_;            ///< the case's limits, and any that `inputs_` adds
  /// The names of all the values that `run` handles. First come the inputs of `rating_`: the
  /// variables, and then the inputs that are not limits. Its outputs follow: one for each limit,
  /// the objective, and any other wanted outputs.
  std::vector<std::string> names_;
  std::vector<std::size_t> wanted_;  ///< the index in `names_` of each wanted output
  solver::Optimizer optimizer_;
  std::shared_ptr<const Evaluator> rating_;
};

}  // namespace hxopt
