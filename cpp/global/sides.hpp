// The sides of a box: their coordinates, and how they are shrunk and split.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "global/arithmetic/box.hpp"
#include "global/tape.hpp"

namespace hxopt::global {

/// The relative width of a side, so that sides in different units can be compared.
double width(const Range& range, const Interval& side);

/// The values at the coordinates from `low` to `high`, each in [-1, 1], of a side.
Interval values_at(const Range& range, const Interval& side, double low, double high);

/// Rounds the ends inwards to whole numbers or choices. Empty if the side contains none.
Interval snapped(const Range& range, const Interval& side);

/// Whether a side is wide enough to split. In a narrower one, rounding error would dominate.
bool can_split(const Interval& side);

/// The parts at or below a value of a side, and above it.
std::vector<Box> halves(const Range& range, const Box& box, std::size_t side, double value);

/// A discrete variable that picks between formulas, and is not yet fixed.
std::optional<std::size_t> open_switch(const Tape& tape, const Box& box);

/// The discrete variable whose value in `lead` is furthest from an allowed one, if any is.
std::optional<std::size_t> most_fractional(const Tape& tape, const Box& box,
                                           const std::vector<double>& relaxed_solution);

/// Of the design's variables, and not the steps. The tape must have a scoring program.
std::size_t widest_variable(const Tape& tape, const Box& box);

/// The side with the most `error_shares`, among those not far narrower than the widest.
std::optional<std::size_t> largest_error(const Tape& tape, const Box& box,
                                         const std::vector<double>& error_shares);

}  // namespace hxopt::global
