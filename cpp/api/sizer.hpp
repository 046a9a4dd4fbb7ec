// The implementation of the C API's hxopt_optimizer handle.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "api/evaluator.hpp"
#include "include/hxopt.h"
#include "solver/optimizer.hpp"

namespace hxopt {

/// Finds the best design of an exported case, and rates it.
class Sizer {
 public:
  Sizer(const ExportedCase& source, const std::vector<std::string>& inputs,
        const std::vector<std::string>& outputs);

  [[nodiscard]] std::size_t input_count() const { return inputs_.size(); }

  struct Finding {
    hxopt_status status;
    std::string message;
  };
  [[nodiscard]] Finding run(const double* inputs, double* outputs) const;

 private:
  [[nodiscard]] std::vector<Limit> limits_at(const double* inputs) const;

  std::vector<std::string> inputs_;
  std::vector<Varying> variables_;  ///< those that are not among the inputs
  std::vector<Limit> limits_;       ///< the case's, and any that an input adds
  /// The variables, the inputs that are not limits, and then the outputs of `rating_`: first the
  /// one of each limit.
  std::vector<std::string> names_;
  std::vector<std::size_t> wanted_;  ///< the place in `names_` of each output
  solver::Optimizer optimizer_;
  std::shared_ptr<const Evaluator> rating_;
};

}  // namespace hxopt
