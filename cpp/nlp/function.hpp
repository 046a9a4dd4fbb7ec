// Wraps a caller's own function as a `Problem`, with derivatives from forward differences.
#pragma once

#include <functional>
#include <vector>

#include "nlp/problem.hpp"

namespace hxopt::nlp {

/// The function's outputs are the objective and then the constraints, each of which must be at most
/// 0.
class FunctionProblem final : public Problem {
 public:
  /// The caller's function, with the same contract as `Problem::rate`.
  using Function = std::function<void(const double* designs, std::size_t rows, double* outputs)>;

  FunctionProblem(Function function, const std::vector<Range>& ranges, std::size_t constraint_count,
                  bool maximize);

  void rate(const double* designs, std::size_t rows, double* outputs) override {
    function_(designs, rows, outputs);
  }
  void linearise(const Point& point, const Directions& directions, double* outputs,
                 double* slopes) override;

 private:
  Function function_;
  std::vector<double> designs_, steps_, results_;
};

}  // namespace hxopt::nlp
