// An enclosure is the number type of a proof: it bounds one quantity over a box of designs. It
// combines interval arithmetic with affine arithmetic on the quantity or on its logarithm.
#pragma once

#include <optional>
#include <vector>

#include "backend/vector/program.hpp"
#include "global/arithmetic/affine.hpp"
#include "ir/graph.hpp"
#include "ir/spline.hpp"
#include "util/infinity.hpp"

namespace hxopt::global {

/// Bounds on one quantity. The interval and each affine form contain the value that the kernels
/// compute, for every design in the box. A form that an operation does not produce is derived on
/// first use, by `Arithmetic::log_of` or `Arithmetic::value_form_of`.
struct Enclosure {
  Interval range;
  /// The affine form of log |value|. Products and powers are linear in it, so they add no
  /// linearisation error.
  std::optional<AffineForm> log = std::nullopt;
  /// The affine form of the value itself. It suits a value that may change sign or is a logarithm.
  std::optional<AffineForm> value_form = std::nullopt;
  /// Whether the operation produced `value_form`, so that any `log` is derived from it and is
  /// looser. Sums are then tighter in `value_form`.
  bool value_form_is_primary = false;
  /// The tape entry of which this value is a constant multiple, or `kNoNode`.
  NodeId source_entry = kNoNode;

  /// Returns 1 or -1, or 0 if the value comes too near to 0 or to overflow to have a logarithm.
  [[nodiscard]] double sign() const;
  /// Whether the range is bounded, with a wide margin against overflow.
  [[nodiscard]] bool finite() const;
};

/// Encloses the value sign e^log, which is also known to lie in `range`.
Enclosure from_log(double sign, const AffineForm& log, const Interval& range);
/// Encloses the value that `value_form` describes, which is also known to lie in `range`.
Enclosure from_value_form(const AffineForm& value_form, const Interval& range);

/// The log ratio or the difference of the two terms of a sum or a maximum. The operation is
/// linearised in this quantity, so a box may bound it and be split on it.
struct TermComparison {
  QuantityId id;
  AffineForm form;
  Interval computed;  ///< the range that follows from the terms' enclosures
  Interval allowed;   ///< the bounds that the box puts on it
  bool cancels;       ///< whether the terms are added, and have opposite signs
};

/// Computes the model's operations on enclosures.
class Arithmetic {
 public:
  AffineForms forms;
  /// The current box and the tape entry that is being enclosed. They let an operation look up the
  /// box's bounds on its `TermComparison`.
  const Box* box = nullptr;
  NodeId entry = kNoNode;
  std::vector<TermComparison> comparisons;  ///< appended to by each sum or maximum that makes one

  /// Encloses variable number `index`, which spans `interval`. With `in_logs`, the variable's
  /// coordinate is its logarithm.
  Enclosure variable(std::size_t index, const Interval& interval, bool in_logs);
  /// Encloses an operation by the table in ir/operations.hpp. Unused operands may be anything.
  Enclosure apply(const Node& node, Enclosure& a, Enclosure& b, Enclosure& c,
                  const std::vector<double>& tables);

  // The table in ir/operations.hpp builds each operation's enclosure from the functions below. An
  // operand that is passed by non-const reference caches any affine form that is derived for it.

  /// Encloses one number. A NaN or an infinity gives the entire real line.
  static Enclosure constant(double value);
  static Enclosure between(double low, double high) { return {.range = {low, high}}; }
  /// Encloses a value that equals a in part of the box and b elsewhere.
  static Enclosure hull(const Enclosure& a, const Enclosure& b) {
    return {.range = a.range.hull(b.range)};
  }
  /// Encloses the entries that `index` can select from a table with `size` entries.
  static Enclosure table_entries(const double* table, double size, const Enclosure& index);
  Enclosure scaled(double factor, const Enclosure& x);
  /// factor x + offset
  Enclosure affine(double factor, const Enclosure& x, double offset);
  /// a + factor b
  Enclosure add_scaled(Enclosure& a, double factor, const Enclosure& b);
  Enclosure multiply(Enclosure& a, Enclosure& b);
  Enclosure reciprocal(Enclosure& x);
  Enclosure sqrt(Enclosure& x);
  Enclosure exp(Enclosure x);
  Enclosure expm1(Enclosure x);
  Enclosure log(Enclosure& x);
  /// (e^x - 1) / x
  Enclosure exprel(Enclosure& x);
  /// log(1 + x) / x
  Enclosure logrel(Enclosure& x);
  Enclosure max(Enclosure a, Enclosure b);
  /// Encloses f(x), for a monotonic f that has the curvature `below` up to `inflection` and the
  /// opposite curvature beyond. Both f and the kernel must be accurate to a few units in the last
  /// place.
  Enclosure monotonic(double (*f)(double), Enclosure& x, Curvature below,
                      double inflection = kInfinity);

  // The next three functions serve the hints of ir/bounding_hints.hpp, and are in hinted.cpp.

  /// Encloses a `Curve` from samples of its function, which `sampler` computes.
  Enclosure enclose_curve(const Curve& curve, const Program& sampler, Enclosure& x);
  /// Encloses a `GridFunction` from samples of its function's logarithm, which `sampler` computes.
  Enclosure enclose_curve(const GridFunction& curve, const Program& sampler,
                          const std::array<Enclosure*, 3>& x);
  /// Encloses the value at x of every spline whose index lies in `which`.
  Enclosure interpolate(const std::vector<Spline>& splines, const Interval& which, Enclosure& x);
  /// Returns the affine form of log |x|, and derives it if x has none. Requires x.sign() != 0.
  const AffineForm& log_of(Enclosure& x);
  /// Returns the affine form of x itself, and derives it if x has none. Requires x.finite().
  const AffineForm& value_form_of(Enclosure& x);

 private:
  /// Returns factor x + shift, allowing for an absolute rounding error, as a logarithm needs.
  AffineForm scaled(double factor, const AffineForm& x, double shift = 0) {
    return forms.sum(factor, x, 0, {}, shift, 1);
  }

  /// Records a `TermComparison` for the current entry, and returns its range within the box.
  Interval compare(QuantityId::Kind kind, const AffineForm& form, const Interval& computed,
                   bool cancels);

  Enclosure add(Enclosure& a, Enclosure b);
};

}  // namespace hxopt::global
