// A model's recorded operations, replayed on enclosures.
#pragma once

#include <optional>
#include <vector>

#include "proof/enclosure.hpp"
#include "proof/tape.hpp"

namespace hxopt::proof {

/// A side for each of a tape's ranges.
using Box = std::vector<Interval>;

/// The goal over one box, made linear. All that it says is about the feasible designs in the box.
class Relaxation {
 public:
  explicit Relaxation(const Tape& tape) : tape_(&tape) {}

  /// False if the box has no feasible design.
  bool enclose(const Box& box);

  Forms& forms() { return arithmetic_.forms; }
  /// Each is at most 0.
  [[nodiscard]] const std::vector<Form>& limits() const { return limits_; }
  [[nodiscard]] const Interval& objective_range() const { return objective_.range; }

  /// The objective on a rising scale of its own, which is logarithmic where it can be. None if it
  /// has no finite bounds.
  std::optional<Form> objective();
  /// A level on that scale which is at least `value`, and a value which is at most `level`.
  [[nodiscard]] double level_above(double value) const;
  [[nodiscard]] double value_below(double level) const;

 private:
  void add_limits(Enclosure& value, const Interval& found, const Interval& allowed);

  const Tape* tape_;
  Arithmetic arithmetic_;
  std::vector<Enclosure> values_;
  std::vector<Form> limits_;
  Enclosure objective_;
};

}  // namespace hxopt::proof
