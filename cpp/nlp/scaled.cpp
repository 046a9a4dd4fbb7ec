#include "nlp/scaled.hpp"

#include <algorithm>

#include "model/limit.hpp"

namespace hxopt::nlp {

ScaledProblem::Transform::Value ScaledProblem::Transform::at(double x) const {
  const double ratio = x * inverse_scale;
  if (!in_logs) {
    return {sign * (ratio - offset), sign * inverse_scale};
  }
  // Below this ratio the logarithm is continued by its point reflection, so that it stays smooth
  // and is defined for 0 and for negative values.
  constexpr double kMinRatio = 1e-12;
  if (ratio < kMinRatio) {
    const double mirrored = (2 * kMinRatio) - ratio;
    return {sign * std::log(kMinRatio * kMinRatio / mirrored), sign * inverse_scale / mirrored};
  }
  return {sign * std::log(ratio), sign / x};
}

ScaledProblem::ScaledProblem(Problem& problem, double typical, bool positive)
    : problem_(&problem),
      objective_{0, problem.sign, std::isnormal(typical) ? 1 / std::abs(typical) : 1, 0,
                 problem.is_near_power_law && positive},
      outputs_(problem.output_count) {
  margins_.reserve(problem.constraints.size());
  for (const auto& [output, given, defines_derived_integer] : problem.constraints) {
    // The two constraints that define a derived integer are tightened slightly. The design must end
    // clear of the model's jump, or rounding could put it on the other side.
    const double sign = given.sign;
    const double bound =
        given.value + (defines_derived_integer ? sign * 2 * kFeasibilityTolerance : 0);
    const double inverse_scale = 1 / Bound{sign, bound}.scale();
    margins_.push_back({output, sign, inverse_scale, bound * inverse_scale,
                        problem.is_near_power_law && bound > 0});
  }
}

bool ScaledProblem::linearise(const Point& point, const std::vector<std::size_t>& free,
                              Linearised& out) {
  const std::size_t n = free.size();
  directions_.variables = free;
  directions_.scales.resize(n);
  for (std::size_t i = 0; i < n; ++i) {
    const Range& range = problem_->variables[free[i]].range;
    directions_.scales[i] = range.low > 0 ? point[free[i]] : range.high - range.low;
  }
  slopes_.resize(outputs_.size() * n);
  problem_->linearise(point, directions_, outputs_.data(), slopes_.data());

  double sum = 0;  // finite only if every value is
  const auto fill = [&](const Transform& transform, double* gradient) {
    const auto [value, slope] = transform.at(outputs_[transform.output]);
    for (std::size_t i = 0; i < n; ++i) {
      const double product = slope * slopes_[(transform.output * n) + i];
      // A slope that is huge or NaN, as at the edge of a function's domain, is replaced by 0.
      gradient[i] = std::abs(product) < 1e100 ? product : 0;
    }
    sum += value;
    return value;
  };
  out.gradient.resize(n);
  out.margins.resize(margins_.size());
  out.normals.resize(margins_.size() * n);
  out.unscaled_objective = outputs_[0];
  out.objective = fill(objective_, out.gradient.data());
  for (std::size_t k = 0; k < margins_.size(); ++k) {
    out.margins[k] = fill(margins_[k], out.normals.data() + (k * n));
  }
  return std::isfinite(sum);
}

double ScaledProblem::scale_objective(double objective) const {
  return objective_.at(problem_->sign * objective).value;
}

double ScaledProblem::shadow_price(std::size_t constraint, double multiplier) const {
  // Raising the bound shifts the margin as much as lowering the output would.
  const double shift = margins_[constraint].at(problem_->constraints[constraint].bound.value).slope;
  return (multiplier * shift / objective_.at(outputs_[0]).slope) + 0.0;  // adding 0 turns -0 into 0
}

}  // namespace hxopt::nlp
