#include "model/goal.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <iterator>
#include <limits>

namespace hxopt {
namespace {

constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();

/// `value` where x is finite, else `otherwise`.
Real if_finite(const Real& x, const Real& value, double otherwise) {
  return if_within(x, -DBL_MAX, DBL_MAX, value, otherwise);
}

/// Returns whether any of the outputs comes from a user's formula. If none does, a formula that is
/// undefined in some row must not stop that row's rating.
bool wants_formulas(const Sheet& sheet, const std::vector<std::string>& outputs) {
  return std::ranges::any_of(outputs, [&](auto& x) { return sheet.find_output(x).from_formula; });
}

/// Returns the named outputs, with all of them NaN in a row that cannot be rated. `validity` is NaN
/// in the rows that are already ruled out, and finite elsewhere. `with_formulas` says whether the
/// requirements of the user's formulas count.
std::vector<Real> outputs_or_nan(const Sheet& sheet, const std::vector<std::string>& outputs,
                                 Real validity, bool with_formulas) {
  for (const Requirement& requirement : sheet.requirements()) {
    if (with_formulas || !requirement.of_formula) {
      validity = if_within(requirement.value, requirement.low, requirement.high, validity, kNaN);
    }
  }
  std::vector<Real> results;
  for (const auto& name : outputs) {
    results.push_back(sheet.find_output(name).value);
    validity = if_finite(results.back(), validity, kNaN);
  }
  for (Real& result : results) {
    result = if_finite(validity, result, kNaN);
  }
  return results;
}

/// Returns `value` in a row that meets every refusing limit, and `otherwise` in any other row.
Real unless_refused(const Sheet& sheet, Real value, double otherwise) {
  for (const Limit& limit : sheet.limits()) {
    if (limit.severity == Severity::Refusing) {
      value = if_within(sheet.find_output(limit.output).value, limit.low_with_tolerance(),
                        limit.high_with_tolerance(), value, otherwise);
    }
  }
  return value;
}

/// Compiles the objective, the violation and, given a penalty, the penalised objective. Each is
/// infinitely bad in a row that cannot be rated.
Program compile_scores(Sheet& sheet, const Goal& goal, Real violation,
                       std::optional<double> penalty) {
  const Real objective = sheet.find_output(goal.objective).value;
  for (const Requirement& requirement : sheet.requirements()) {
    violation =
        if_within(requirement.value, requirement.low, requirement.high, violation, kInfinity);
  }
  violation = if_finite(violation + objective, violation, kInfinity);

  const double sign = goal.maximize ? -1 : 1;
  std::vector<Real> results = {if_finite(violation, objective, sign * kInfinity), violation};
  if (penalty) {
    Real squares = 0;
    for (const Limit& limit : goal.limits) {
      squares = squares + square(total_excess(sheet, {limit}));
    }
    results.push_back(
        if_finite(violation, objective + (sign * *penalty * squares), sign * kInfinity));
  }
  return sheet.compile(results);
}

}  // namespace

Program rating_program(Sheet& sheet, const std::vector<std::string>& outputs) {
  const auto& requirements = sheet.requirements();
  Real status = 0;
  // A later test overrides an earlier one, so the tests run from the lowest priority to the
  // highest.
  for (const bool refusing : {false, true}) {
    for (std::size_t code = sheet.limits().size(); code > 0; --code) {
      const Limit& limit = sheet.limits()[code - 1];
      if ((limit.severity == Severity::Refusing) == refusing) {
        status = if_within(sheet.find_output(limit.output).value, limit.low_with_tolerance(),
                           limit.high_with_tolerance(), status, -static_cast<double>(code));
      }
    }
  }
  std::vector<Real> results;
  for (const auto& name : outputs) {
    results.push_back(sheet.find_output(name).value);
    status = if_finite(results.back(), status, static_cast<double>(requirements.size() + 1));
  }
  const bool with_formulas = wants_formulas(sheet, outputs);
  for (std::size_t code = requirements.size(); code > 0; --code) {
    if (const Requirement& requirement = requirements[code - 1];
        with_formulas || !requirement.of_formula) {
      status = if_within(requirement.value, requirement.low, requirement.high, status,
                         static_cast<double>(code));
    }
  }
  for (Real& result : results) {
    result = if_within(status, -kInfinity, 0, result, kNaN);
  }
  results.push_back(status);
  return sheet.compile(results);
}

std::vector<Real> checked_outputs(const Sheet& sheet, const std::vector<std::string>& outputs) {
  return outputs_or_nan(sheet, outputs, /*validity=*/0, /*with_formulas=*/true);
}

Program rating_program_without_status(Sheet& sheet, const std::vector<std::string>& outputs) {
  const Real validity = unless_refused(sheet, 0, kNaN);
  return sheet.compile(outputs_or_nan(sheet, outputs, validity, wants_formulas(sheet, outputs)));
}

Program derived_integers_program(Sheet& sheet) {
  std::vector<Real> values;
  for (const DerivedInteger& integer : sheet.derived_integers()) {
    values.push_back(integer.value);
  }
  return sheet.compile(values);
}

Real total_excess(const Sheet& sheet, const std::vector<Limit>& limits) {
  Real sum = 0;
  for (const Limit& limit : limits) {
    const Real x = sheet.find_output(limit.output).value;
    sum = limit.upper().add_excess(limit.lower().add_excess(sum, x), x);
  }
  return sum;
}

void write_violation(Sheet& sheet, std::vector<Limit> limits) {
  std::copy_if(sheet.limits().begin(), sheet.limits().end(), std::back_inserter(limits),
               [](const Limit& limit) { return limit.severity != Severity::Advisory; });
  Real violation = total_excess(sheet, limits);
  for (const Requirement& requirement : sheet.requirements()) {
    if (requirement.of_formula) {
      violation =
          if_within(requirement.value, requirement.low, requirement.high, violation, kInfinity);
    }
  }
  sheet.output("violation", "", violation,
               "sum of each limit's excess as a share of its size; 0 if feasible");
}

Program scoring_program(Sheet& sheet, const Goal& goal, std::optional<double> penalty) {
  return compile_scores(sheet, goal, total_excess(sheet, goal.limits), penalty);
}

Program strict_scoring_program(Sheet& sheet, const Goal& goal, std::optional<double> penalty) {
  return compile_scores(
      sheet, goal, unless_refused(sheet, total_excess(sheet, goal.limits), kInfinity), penalty);
}

}  // namespace hxopt
