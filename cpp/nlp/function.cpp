#include "nlp/function.hpp"

#include <algorithm>
#include <utility>

namespace hxopt::nlp {

FunctionProblem::FunctionProblem(Function function, const std::vector<Range>& ranges,
                                 std::size_t constraint_count, bool maximize)
    : function_(std::move(function)) {
  for (const Range& range : ranges) {
    variables.push_back({.range = range, .relaxable = false});
  }
  for (std::size_t k = 1; k <= constraint_count; ++k) {
    constraints.push_back({k, {.sign = -1, .value = 0}});  // output k is at most 0
  }
  design_size = ranges.size();
  output_count = 1 + constraint_count;
  sign = maximize ? -1 : 1;
}

void FunctionProblem::linearise(const Point& point, const Directions& directions, double* outputs,
                                double* slopes) {
  constexpr double kStep = 1e-7;  // the finite-difference step, in scaled coordinates
  const std::size_t n = directions.variables.size(), rows = n + 1;
  // Row 0 is the point itself, and row i + 1 is the point moved along direction i.
  designs_.clear();
  for (std::size_t row = 0; row < rows; ++row) {
    designs_.insert(designs_.end(), point.begin(), point.end());
  }
  steps_.resize(n);
  for (std::size_t i = 0; i < n; ++i) {
    // Step backwards if there is too little room ahead: the function must never see a value outside
    // the ranges.
    const std::size_t moved = directions.variables[i];
    const Range& range = variables[moved].range;
    const double x = point[moved], step = kStep * directions.scales[i];
    const double to = range.high - x > std::min(step, x - range.low) ? x + step : x - step;
    const double inside = designs_[((i + 1) * design_size) + moved] =
        std::clamp(to, range.low, range.high);
    steps_[i] = (inside - x) / directions.scales[i];
  }
  results_.resize(output_count * rows);
  function_(designs_.data(), rows, results_.data());
  for (std::size_t j = 0; j < output_count; ++j) {
    outputs[j] = results_[j * rows];
    for (std::size_t i = 0; i < n; ++i) {
      slopes[(j * n) + i] = (results_[(j * rows) + i + 1] - outputs[j]) / steps_[i];
    }
  }
}

}  // namespace hxopt::nlp
