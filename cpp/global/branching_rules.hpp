// Helpers that measure, round and split the interval of one variable in a box, and the rules that
// choose a variable to branch on. In each helper, `range` is the variable's whole range, and
// `interval` is the part of it that the box spans.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "global/arithmetic/box.hpp"
#include "global/tape.hpp"

namespace hxopt::global {

/// Returns a dimensionless width, so that variables in different units can be compared.
double relative_width(const Range& range, const Interval& interval);

/// Converts the coordinates from `low` to `high` to values of the variable, rounding outward. The
/// coordinates -1 and 1 are the ends of `interval`.
Interval values_at(const Range& range, const Interval& interval, double low, double high);

/// For a discrete variable, moves the ends inward to allowed values. The result is empty if the
/// interval contains none.
Interval round_inward(const Range& range, const Interval& interval);

/// Whether an interval is wide enough to split. In a narrower one, rounding error would dominate.
bool can_split(const Interval& interval);

/// Returns two boxes: the part in which the variable is at most `value`, and the part above.
std::vector<Box> split_variable(const Range& range, const Box& box, std::size_t variable,
                                double value);

/// Returns the first discrete variable that selects among formulas and is not yet fixed, if any.
std::optional<std::size_t> unfixed_selector(const Tape& tape, const Box& box);

/// Returns the discrete variable whose value in `relaxed_solution` lies furthest from its allowed
/// values, or nothing if all have allowed values.
std::optional<std::size_t> most_fractional(const Tape& tape, const Box& box,
                                           const std::vector<double>& relaxed_solution);

/// Returns the design variable with the largest relative width. Derived integers do not count. The
/// tape must have a `scoring_program`, whose inputs are the design variables.
std::size_t widest_variable(const Tape& tape, const Box& box);

/// Returns the variable that causes the most linearisation error, among those that are not far
/// narrower than the widest. `error_shares` comes from `AffineForms::error_shares`. Returns nothing
/// if no variable can be split.
std::optional<std::size_t> variable_with_largest_error(const Tape& tape, const Box& box,
                                                       const std::vector<double>& error_shares);

}  // namespace hxopt::global
