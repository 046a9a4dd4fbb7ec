#include "nlp/scaled.hpp"

#include <algorithm>

#include "model/limit.hpp"

namespace hxopt::nlp {

Scaled::Row::Value Scaled::Row::at(double x) const {
  const double ratio = x * per_size;
  if (!in_logs) {
    return {sign * (ratio - zero), sign * per_size};
  }
  // Below this the logarithm is continued by its mirror image, so that 0 and less have one.
  constexpr double kLeast = 1e-12;
  if (ratio < kLeast) {
    const double mirrored = (2 * kLeast) - ratio;
    return {sign * std::log(kLeast * kLeast / mirrored), sign * per_size / mirrored};
  }
  return {sign * std::log(ratio), sign / x};
}

Scaled::Scaled(Problem& problem, double typical, bool positive)
    : problem_(&problem),
      objective_{0, problem.sign, std::isnormal(typical) ? 1 / std::abs(typical) : 1, 0,
                 problem.power_laws && positive},
      outputs_(problem.output_count) {
  limits_.reserve(problem.constraints.size());
  for (const auto& [output, given, links_integer] : problem.constraints) {
    // A design must end clear of a jump, or rounding could put it on the other side.
    const double sign = given.sign;
    const double bound = given.value + (links_integer ? sign * 2 * kFeasibilityTolerance : 0);
    const double per_size = 1 / Bound{sign, bound}.size();
    limits_.push_back({output, sign, per_size, bound * per_size, problem.power_laws && bound > 0});
  }
}

bool Scaled::linearise(const Point& point, const std::vector<std::size_t>& free, Linearised& out) {
  const std::size_t n = free.size();
  directions_.variables = free;
  directions_.rates.resize(n);
  for (std::size_t i = 0; i < n; ++i) {
    const Range& range = problem_->variables[free[i]].range;
    directions_.rates[i] = range.low > 0 ? point[free[i]] : range.high - range.low;
  }
  slopes_.resize(outputs_.size() * n);
  problem_->linearise(point, directions_, outputs_.data(), slopes_.data());

  double sum = 0;
  const auto fill = [&](const Row& row, double* gradient) {
    const auto [value, slope] = row.at(outputs_[row.output]);
    for (std::size_t i = 0; i < n; ++i) {
      const double product = slope * slopes_[(row.output * n) + i];
      gradient[i] = std::abs(product) < 1e100 ? product : 0;  // the edge of a domain has no slope
    }
    sum += value;
    return value;
  };
  out.gradient.resize(n);
  out.margins.resize(limits_.size());
  out.normals.resize(limits_.size() * n);
  out.unscaled_objective = outputs_[0];
  out.objective = fill(objective_, out.gradient.data());
  for (std::size_t k = 0; k < limits_.size(); ++k) {
    out.margins[k] = fill(limits_[k], out.normals.data() + (k * n));
  }
  return std::isfinite(sum);
}

double Scaled::scale_objective(double objective) const {
  return objective_.at(problem_->sign * objective).value;
}

double Scaled::shadow_price(std::size_t limit, double multiplier) const {
  // Raising the bound shifts the margin as much as lowering the output would.
  const double shift = limits_[limit].at(problem_->constraints[limit].bound.value).slope;
  return (multiplier * shift / objective_.at(outputs_[0]).slope) + 0.0;  // adding 0 turns -0 into 0
}

}  // namespace hxopt::nlp
