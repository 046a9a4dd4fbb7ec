// The linear relaxation of a problem over a box. It is built by replaying the tape on enclosures.
#pragma once

#include <optional>
#include <vector>

#include "global/arithmetic/enclosure.hpp"
#include "global/tape.hpp"

namespace hxopt::global {

/// The affine form and the range, within one relaxation, of the quantity that a `QuantityId` names.
struct Quantity {
  AffineForm form;
  Interval range;  ///< bounds on the value of `form`
  /// If `form` is log |quantity|, the quantity's sign. If `form` is the quantity itself, 0.
  double log_sign = 0;

  /// Converts an interval of the form's values to an interval of the quantity's values.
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

  /// Looks up a quantity. Returns nothing if it has no affine form in this relaxation, or if its
  /// range is a single point or unbounded.
  [[nodiscard]] std::optional<Quantity> quantity(const QuantityId& id) const;

  [[nodiscard]] const std::vector<TermComparison>& comparisons() const {
    return arithmetic_.comparisons;
  }

  /// Finds the first `op::Select` that may go either way within the box. Returns the quantity that
  /// it tests and the threshold.
  [[nodiscard]] std::optional<std::pair<QuantityId, double>> undecided_select() const;

  AffineForms& forms() { return arithmetic_.forms; }
  /// The linearised limits. Each is at most 0 at a feasible design.
  [[nodiscard]] const std::vector<AffineForm>& limits() const { return limits_; }
  [[nodiscard]] const Interval& objective_range() const { return objective_.range; }

  /// Returns the affine form of the transformed objective, or nothing if the objective f has no
  /// finite bounds. The transform is increasing: sign(f) log |f| if f keeps one sign over the box,
  /// and otherwise f itself.
  std::optional<AffineForm> objective();
  /// Applies that transform to a value of the objective, rounding up.
  [[nodiscard]] double transform_up(double value) const;
  /// Inverts that transform, rounding down.
  [[nodiscard]] double untransform_down(double transformed) const;

 private:
  /// Adds a linearised limit for each end of `allowed` that the `computed` range of a value
  /// exceeds.
  void add_limits(Enclosure& value, const Interval& computed, const Interval& allowed);
  /// Adds linearised limits for the box's bounds on a comparison. False if they cannot hold.
  bool add_comparison_limits(const TermComparison& comparison);

  const Tape* tape_;
  Arithmetic arithmetic_;
  std::vector<Enclosure> values_;  ///< the enclosure of each entry of the tape
  std::vector<AffineForm> limits_;
  Enclosure objective_;
};

}  // namespace hxopt::global
