// These functions compile a traced sheet into programs. A rating program gives a design's outputs,
// and a scoring program compares the design with a goal: an objective and limits.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/sheet.hpp"

namespace hxopt {

/// What an optimisation aims for.
struct Goal {
  std::string objective;  ///< the name of the output to optimise
  bool maximize = false;
  std::vector<Limit> limits;  ///< the case's limits, and for scoring also the model's
};

/// Compiles a program that gives the named outputs, and then a status code for each row:
///
///   0          the row meets every requirement and every limit of the model
///   i + 1      requirement i is the first that the row fails; its outputs are NaN
///   count + 1  the row meets all `count` requirements, but an output overflows; all are NaN
///   -(i + 1)   the row breaks the model's limit i; a refusing limit is reported before any other
Program rating_program(Sheet& sheet, const std::vector<std::string>& outputs);

/// Returns the named outputs, with all of them NaN in a row that cannot be rated.
std::vector<Real> checked_outputs(const Sheet& sheet, const std::vector<std::string>& outputs);

/// Compiles a program that gives the named outputs without a status code. All are NaN in a row that
/// cannot be rated or that breaks a refusing limit.
Program rating_program_without_status(Sheet& sheet, const std::vector<std::string>& outputs);

/// Compiles a program that gives the value of each derived integer. The sheet must have been traced
/// in `TraceMode::Rating`.
Program derived_integers_program(Sheet& sheet);

/// Returns the constraint violation: the sum over the limits of how far each is exceeded, relative
/// to the magnitude of its bound.
Real total_excess(const Sheet& sheet, const std::vector<Limit>& limits);

/// Adds the output "violation" to a sheet. It covers `limits` and the sheet's non-advisory limits.
/// It is infinite in a row where a user's formula has no value.
void write_violation(Sheet& sheet, std::vector<Limit> limits);

/// Compiles a program that gives the objective and the violation. With a penalty factor R it also
/// gives the penalised objective: the objective made worse by R times the sum of the squared
/// excesses (Yousefi 2012, Eqs. 26-27). A row that cannot be rated has infinite violation and an
/// infinitely bad objective.
Program scoring_program(Sheet& sheet, const Goal& goal, std::optional<double> penalty);

/// Like `scoring_program`, but treats a row that breaks a refusing limit as one that cannot be
/// rated. hxopt's own searches use `scoring_program`, because a finite violation guides them back
/// from such rows.
Program strict_scoring_program(Sheet& sheet, const Goal& goal, std::optional<double> penalty);

}  // namespace hxopt
