// The linear relaxation of a problem over a box, built by replaying the tape on enclosures.
#pragma once

#include <optional>
#include <vector>

#include "global/arithmetic/enclosure.hpp"
#include "global/tape.hpp"

namespace hxopt::global {

/// What a site stands for within one relaxation.
struct Quantity {
  AffineForm form;
  Interval range;  ///< of the form
  /// The quantity's sign if the form is the logarithm of its size, and 0 if it is the quantity.
  double log_sign = 0;

  /// The quantity's values where the form lies within `part`.
  [[nodiscard]] Interval values(const Interval& part) const {
    return log_sign == 0 ? part : log_sign * exponential(part);
  }
};

/// The objective and the limits as affine forms. Each enclosure is intersected with its limits
/// before later operations use it, so the results are valid only for the box's feasible designs.
class Relaxation {
 public:
  explicit Relaxation(const Tape& tape) : tape_(&tape) {}

  /// Builds the relaxation. False if the box is proved infeasible; true does not imply feasibility.
  bool enclose(const Box& box);

  /// Empty if it has no form in this relaxation, or no range to narrow.
  [[nodiscard]] std::optional<Quantity> quantity(const QuantityId& site) const;

  [[nodiscard]] const std::vector<Comparison>& comparisons() const {
    return arithmetic_.comparisons;
  }

  /// The condition and the edge of the first `op::Select` that may go either way.
  [[nodiscard]] std::optional<std::pair<QuantityId, double>> open_choice() const;

  AffineForms& forms() { return arithmetic_.forms; }
  /// The linearised limits. Each is at most 0 at a feasible design.
  [[nodiscard]] const std::vector<AffineForm>& limits() const { return limits_; }
  [[nodiscard]] const Interval& objective_range() const { return objective_.range; }

  /// An increasing transform of the objective f, called its level: sign(f) log |f| if f keeps one
  /// sign over the box, else f itself. Empty if f has no finite bounds.
  std::optional<AffineForm> objective();
  /// Convert an objective value to a level, rounding up, and a level to a value, rounding down.
  [[nodiscard]] double level_above(double value) const;
  [[nodiscard]] double value_below(double level) const;

 private:
  void add_limits(Enclosure& value, const Interval& found, const Interval& allowed);
  bool limit_comparison(const Comparison& compared);

  const Tape* tape_;
  Arithmetic arithmetic_;
  std::vector<Enclosure> values_;
  std::vector<AffineForm> limits_;
  Enclosure objective_;
};

}  // namespace hxopt::global
