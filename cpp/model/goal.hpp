// The programs that are made from a sheet: ratings, and scores against an objective and limits.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/sheet.hpp"

namespace hxopt {

struct Goal {
  std::string objective;
  bool maximize = false;
  std::vector<Limit> limits;  ///< all that apply, the model's own included
};

/// Gives the named outputs, and then a fault code for each row:
///
///   0          the row is sound
///   i + 1      it fails requirement i, the first that it fails, and its outputs are NaN
///   count + 1  it passes all `count` requirements but an output overflows; its outputs are NaN
///   -(i + 1)   it breaks the model's limit i. A refusing limit is reported before any other
Program rating_program(Sheet& sheet, const std::vector<std::string>& outputs);

/// The named outputs, all of them NaN for a row that cannot be rated.
std::vector<Real> checked_outputs(const Sheet& sheet, const std::vector<std::string>& outputs);

/// Gives the named outputs alone. All are NaN for a row that cannot be rated, or is refused.
Program bare_rating_program(Sheet& sheet, const std::vector<std::string>& outputs);

/// Gives the value of each of the steps of a plain sheet.
Program derived_integers_program(Sheet& sheet);

/// The violation: the sum of each limit's excess as a share of its size.
Real total_excess(const Sheet& sheet, const std::vector<Limit>& limits);

/// Adds the output "violation" to a sheet. It covers `limits` and the sheet's non-advisory limits.
void write_violation(Sheet& sheet, std::vector<Limit> limits);

/// Gives the objective and the violation. With a penalty R it also gives the objective made worse
/// by R times the sum of the squared excesses (Yousefi 2012, Eqs. 26-27). A row that cannot be
/// rated has infinite violation and an infinitely bad objective.
Program scoring_program(Sheet& sheet, const Goal& goal, std::optional<double> penalty);

/// The same, but a row that breaks a refusing limit counts as one that cannot be rated. Our own
/// searches take the other, since a finite violation leads them back from such rows.
Program strict_scoring_program(Sheet& sheet, const Goal& goal, std::optional<double> penalty);

}  // namespace hxopt
