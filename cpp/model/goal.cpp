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

/// A formula that has no value does not stop a rating that wants none of the formulas.
bool wants_formulas(const Sheet& sheet, const std::vector<std::string>& outputs) {
  return std::ranges::any_of(outputs, [&](auto& x) { return sheet.find_output(x).from_formula; });
}

/// The named outputs, all of them NaN for a row that cannot be rated or whose `poison` is NaN.
std::vector<Real> poisoned(const Sheet& sheet, const std::vector<std::string>& outputs, Real poison,
                           bool with_formulas) {
  for (const Requirement& needed : sheet.requirements()) {
    if (with_formulas || !needed.of_formula) {
      poison = if_within(needed.value, needed.low, needed.high, poison, kNaN);
    }
  }
  std::vector<Real> results;
  for (const auto& name : outputs) {
    results.push_back(sheet.find_output(name).value);
    poison = if_finite(results.back(), poison, kNaN);
  }
  for (Real& result : results) {
    result = if_finite(poison, result, kNaN);
  }
  return results;
}

/// `value` for a row that keeps every refusing limit, else `otherwise`.
Real unless_refused(const Sheet& sheet, Real value, double otherwise) {
  for (const Limit& limit : sheet.limits()) {
    if (limit.severity == Severity::Refusing) {
      value = if_within(sheet.find_output(limit.output).value, limit.least(), limit.most(), value,
                        otherwise);
    }
  }
  return value;
}

/// The objective, `violation` and the penalised objective, of the rows that can be rated.
Program scores(Sheet& sheet, const Goal& goal, Real violation, std::optional<double> penalty) {
  const Real objective = sheet.find_output(goal.objective).value;
  for (const Requirement& needed : sheet.requirements()) {
    violation = if_within(needed.value, needed.low, needed.high, violation, kInfinity);
  }
  violation = if_finite(violation + objective, violation, kInfinity);

  const double worse = goal.maximize ? -1 : 1;
  std::vector<Real> results = {if_finite(violation, objective, worse * kInfinity), violation};
  if (penalty) {
    Real squares = 0;
    for (const Limit& limit : goal.limits) {
      squares = squares + square(total_excess(sheet, {limit}));
    }
    results.push_back(
        if_finite(violation, objective + (worse * *penalty * squares), worse * kInfinity));
  }
  return sheet.compile(results);
}

}  // namespace

Program rating_program(Sheet& sheet, const std::vector<std::string>& outputs) {
  const auto& requirements = sheet.requirements();
  Real fault = 0;
  for (const bool refusing : {false, true}) {
    for (std::size_t code = sheet.limits().size(); code > 0; --code) {
      const Limit& limit = sheet.limits()[code - 1];
      if ((limit.severity == Severity::Refusing) == refusing) {
        fault = if_within(sheet.find_output(limit.output).value, limit.least(), limit.most(), fault,
                          -static_cast<double>(code));
      }
    }
  }
  std::vector<Real> results;
  for (const auto& name : outputs) {
    results.push_back(sheet.find_output(name).value);
    fault = if_finite(results.back(), fault, static_cast<double>(requirements.size() + 1));
  }
  const bool with_formulas = wants_formulas(sheet, outputs);
  for (std::size_t code = requirements.size(); code > 0; --code) {
    if (const Requirement& needed = requirements[code - 1]; with_formulas || !needed.of_formula) {
      fault = if_within(needed.value, needed.low, needed.high, fault, static_cast<double>(code));
    }
  }
  for (Real& result : results) {
    result = if_within(fault, -kInfinity, 0, result, kNaN);
  }
  results.push_back(fault);
  return sheet.compile(results);
}

std::vector<Real> checked_outputs(const Sheet& sheet, const std::vector<std::string>& outputs) {
  return poisoned(sheet, outputs, 0, true);
}

Program bare_rating_program(Sheet& sheet, const std::vector<std::string>& outputs) {
  const Real poison = unless_refused(sheet, 0, kNaN);
  return sheet.compile(poisoned(sheet, outputs, poison, wants_formulas(sheet, outputs)));
}

Program derived_integers_program(Sheet& sheet) {
  std::vector<Real> values;
  for (const DerivedInteger& step : sheet.derived_integers()) {
    values.push_back(step.value);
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
  for (const Requirement& needed : sheet.requirements()) {
    if (needed.of_formula) {
      violation = if_within(needed.value, needed.low, needed.high, violation, kInfinity);
    }
  }
  sheet.output("violation", "", violation,
               "sum of each limit's excess as a share of its size; 0 if feasible");
}

Program scoring_program(Sheet& sheet, const Goal& goal, std::optional<double> penalty) {
  return scores(sheet, goal, total_excess(sheet, goal.limits), penalty);
}

Program strict_scoring_program(Sheet& sheet, const Goal& goal, std::optional<double> penalty) {
  return scores(sheet, goal, unless_refused(sheet, total_excess(sheet, goal.limits), kInfinity),
                penalty);
}

}  // namespace hxopt
