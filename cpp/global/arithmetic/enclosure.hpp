// The number type of a proof: bounds on a quantity over a box of designs. It combines interval
// arithmetic with affine arithmetic on the quantity or on its logarithm.
#pragma once

#include <optional>
#include <vector>

#include "backend/vector/program.hpp"
#include "global/arithmetic/affine.hpp"
#include "ir/graph.hpp"
#include "ir/spline.hpp"
#include "util/infinity.hpp"

namespace hxopt::global {

/// The interval and each affine form enclose the value that the kernels compute, for every design
/// in the box. A form that an operation does not produce is derived on first use.
struct Enclosure {
  Interval range;
  /// log |value|. Products and powers are linear in it, so they add no linearisation error.
  std::optional<AffineForm> log = std::nullopt;
  /// The value itself, for one that may change sign or that is a logarithm.
  std::optional<AffineForm> plain = std::nullopt;
  /// Whether `plain` is the original form and `log` is derived. Sums are then tighter in `plain`.
  bool additive = false;
  /// The entry of the tape that it is a multiple of, if it is one.
  NodeId source = kNoNode;

  /// 1 or -1, or 0 if the value comes too near to 0 or to overflow to have a logarithm.
  [[nodiscard]] double sign() const;
  [[nodiscard]] bool finite() const;
};

/// The value sign e^log, which is also known to lie in `range`.
Enclosure from_log(double sign, const AffineForm& log, const Interval& range);
Enclosure from_plain(const AffineForm& plain, const Interval& range);

/// What two terms were compared by, in a sum or in taking the greater.
struct Comparison {
  QuantityId site;
  AffineForm form;
  Interval found;    ///< its range, as the terms give it
  Interval allowed;  ///< by the box
  bool cancels;      ///< whether the terms are added, and have opposite signs
};

/// The model's operations, on enclosures.
class Arithmetic {
 public:
  AffineForms forms;
  /// The box, and the entry that is being enclosed. With them, a comparison keeps to its bounds.
  const Box* box = nullptr;
  NodeId entry = kNoNode;
  std::vector<Comparison> comparisons;

  /// The variable that spans `side` of the box. With `in_logs`, its coordinate is its logarithm.
  Enclosure variable(std::size_t index, const Interval& side, bool in_logs);
  /// Encloses an operation by the table in ir/operations.hpp. Unused operands may be anything.
  Enclosure apply(const Node& node, Enclosure& a, Enclosure& b, Enclosure& c,
                  const std::vector<double>& tables);

  // The enclosures in that table are built from the following. An operand that is passed by
  // reference keeps any affine form that has to be derived for it.
  static Enclosure constant(double value);
  static Enclosure between(double low, double high) { return {.range = {low, high}}; }
  /// A value that is a in some places and b in the rest.
  static Enclosure either(const Enclosure& a, const Enclosure& b) {
    return {.range = a.range.hull(b.range)};
  }
  /// The entries of a table of this size that an index can select.
  static Enclosure entries(const double* table, double size, const Enclosure& index);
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
  Enclosure exprel(Enclosure& x);
  Enclosure logrel(Enclosure& x);
  Enclosure max(Enclosure a, Enclosure b);
  /// f(x), for any monotonic f that has the curvature `below` up to `inflection`, and the opposite
  /// one beyond. Both f and the kernel must be accurate to a few units in the last place.
  Enclosure monotonic(double (*f)(double), Enclosure& x, Curvature below,
                      double inflection = kInfinity);

  /// Encloses a `Curve` from samples of its function, which `sampler` computes.
  Enclosure follow(const Curve& curve, const Program& sampler, Enclosure& x);
  /// Likewise, from a `sampler` that computes the logarithm.
  Enclosure follow(const Curve3& curve, const Program& sampler, const std::array<Enclosure*, 3>& x);
  /// Encloses the value at x of whichever of the splines has its number in `which`.
  Enclosure interpolate(const std::vector<Spline>& splines, const Interval& which, Enclosure& x);
  /// Requires x.sign() != 0.
  const AffineForm& log_of(Enclosure& x);
  /// Requires x.finite().
  const AffineForm& plain_of(Enclosure& x);

 private:
  AffineForm scaled(double factor, const AffineForm& x, double shift = 0) {
    return forms.sum(factor, x, 0, {}, shift, 1);
  }

  /// Records a comparison, and returns its range within the box.
  Interval compare(QuantityId::Kind kind, const AffineForm& form, const Interval& found,
                   bool cancels);

  Enclosure add(Enclosure& a, Enclosure b);
};

}  // namespace hxopt::global
