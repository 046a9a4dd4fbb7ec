#include "api/case_optimizer.hpp"

#include <algorithm>
#include <cmath>

#include "util/error.hpp"

namespace hxopt {
namespace {

/// Returns the case's variables, without those that the caller supplies as inputs.
std::vector<VaryingInput> still_searched(const ExportedCase& source,
                                         const std::vector<std::string>& inputs) {
  std::vector<VaryingInput> variables = source.variables;
  std::erase_if(variables,
                [&](const VaryingInput& x) { return std::ranges::count(inputs, x.name) > 0; });
  return variables;
}

/// Returns the case's goal. Throws InputError if the case is not an optimisation.
Goal goal_of(const ExportedCase& source) {
  if (source.objective.empty()) {
    throw InputError(
        "the model has no objective; export a case that has minimize or maximize, and ranges to "
        "search, with hxopt 0.2 or later");
  }
  if (source.variables.empty()) {
    throw InputError(
        "the model searches nothing; export the case with its ranges, and not a saved result, "
        "whose design is fixed");
  }
  return {source.objective, source.maximize, source.limits};
}

/// Returns whether two one-sided limits are both minima, or both maxima, of the same output.
bool is_same_side(const Limit& a, const Limit& b) {
  return a.output == b.output && std::isinf(a.low) == std::isinf(b.low);
}

}  // namespace

CaseOptimizer::CaseOptimizer(const ExportedCase& source, const std::vector<std::string>& inputs,
                             const std::vector<std::string>& outputs)
    : inputs_(inputs),
      variables_(still_searched(source, inputs)),
      limits_(source.limits),
      optimizer_(source.model, variables_, goal_of(source), inputs) {
  for (const VaryingInput& variable : variables_) {
    names_.push_back(variable.name);
  }
  // An input such as "limits.duty.min" is the bound of a limit, and no column of the rating.
  for (const std::string& name : inputs) {
    const auto limit = solver::limit_named(name);
    if (!limit) {
      names_.push_back(name);
    } else if (std::ranges::none_of(limits_, [&](auto& x) { return is_same_side(x, *limit); })) {
      limits_.push_back(*limit);
    }
  }
  const std::vector<std::string> columns = names_;
  ExportedCase rated = source;
  for (const Limit& limit : limits_) {
    rated.model.add_input_as_output(limit.output);  // a limit may be on an input
    names_.push_back(limit.output);
  }
  names_.push_back(source.objective);
  for (const std::string& name : outputs) {
    if (name == "violation" || name.starts_with("d(violation)")) {
      throw InputError("outputs holds " + name + "; the status says whether a design is feasible");
    }
    wanted_.push_back(static_cast<std::size_t>(std::ranges::find(names_, name) - names_.begin()));
    if (wanted_.back() == names_.size()) {
      names_.push_back(name);
    }
  }
  rating_ = std::make_shared<Evaluator>(
      rated, columns, std::vector(names_.begin() + std::ssize(columns), names_.end()));
}

std::vector<Limit> CaseOptimizer::limits_at(const double* inputs) const {
  std::vector<Limit> limits = limits_;
  for (std::size_t i = 0; i < inputs_.size(); ++i) {
    if (const auto named = solver::limit_named(inputs_[i])) {
      Limit& limit =
          *std::ranges::find_if(limits, [&](auto& x) { return is_same_side(x, *named); });
      (std::isinf(limit.low) ? limit.high : limit.low) = inputs[i];
    }
  }
  return limits;
}

CaseOptimizer::Result CaseOptimizer::run(const double* inputs, double* outputs) const {
  std::fill_n(outputs, wanted_.size(), std::nan(""));
  for (std::size_t i = 0; i < inputs_.size(); ++i) {
    if (!std::isfinite(inputs[i])) {
      throw InputError(inputs_[i] + " is " + show(inputs[i]) + "; it must be finite");
    }
  }
  const solver::Outcome found = optimizer_.solve({inputs, inputs_.size()}, {});
  // `values` is laid out like `names_`.
  std::vector<double> values = found.design;
  for (std::size_t i = 0; i < inputs_.size(); ++i) {
    if (!solver::limit_named(inputs_[i])) {
      values.push_back(inputs[i]);
    }
  }
  const std::size_t columns = values.size();
  values.resize(names_.size());
  const bool rated =
      rating_->run(/*rows=*/1, {.data = values.data(), .row_stride = 0, .column_stride = 1},
                   {.data = &values[columns], .row_stride = 0, .column_stride = 1}, /*threads=*/1);
  std::string remarks = rating_->diagnose(values.data()).message;
  if (!rated) {
    return {HXOPT_CANNOT_RATE, remarks};
  }
  std::ranges::transform(wanted_, outputs, [&](std::size_t index) { return values[index]; });

  // The last entry of the history belongs to the best design.
  if (found.history.back().merit.violation > 0) {
    const std::vector<Limit> limits = limits_at(inputs);
    for (std::size_t k = limits.size(); k-- > 0;) {
      if (const double value = values[columns + k]; limits[k].is_broken_by(value)) {
        remarks.insert(
            0, rating_->describe_violation(limits[k], value) + (remarks.empty() ? "" : "; "));
      }
    }
    return {HXOPT_INFEASIBLE, "no feasible design was found. In the nearest, " + remarks};
  }
  if (found.stopped_by != "converged") {
    return {HXOPT_UNFINISHED, "the solver reached its cap on " + found.stopped_by +
                                  ", so there may be a better design" +
                                  (remarks.empty() ? "" : "; ") + remarks};
  }
  return {remarks.empty() ? HXOPT_OK : HXOPT_OUT_OF_RANGE, remarks};
}

}  // namespace hxopt
