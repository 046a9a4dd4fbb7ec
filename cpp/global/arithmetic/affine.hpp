// Affine arithmetic (de Figueiredo and Stolfi 2004).
//
// An affine form is centre + sum of slope[i] e[i], plus or minus its slack. Each e[i] is an unknown
// in [-1, 1], a noise symbol in the literature. The first unknowns are the coordinates of a box,
// and each later one is the error of one linearisation. For any point of the box, one assignment of
// the unknowns makes every form match its quantity to within its slack. An error that two results
// share therefore cancels when one is subtracted from the other.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "global/arithmetic/box.hpp"

namespace hxopt::global {

/// An affine form. Its slopes are stored in the `AffineForms` that made it. Those past `size` are
/// 0.
struct AffineForm {
  double centre = 0;
  double radius = 0;  ///< the sum of the slopes' absolute values
  double slack = 0;   ///< a bound on the accumulated rounding error
  std::size_t start = 0;
  std::size_t size = 0;

  /// The whole real line if anything in the form is not finite.
  [[nodiscard]] Interval range() const;
};

/// The chord of a convex or concave function f over an interval.
struct Chord {
  double slope = 0;
  Interval residual;        ///< it contains f(x) - slope x throughout the interval
  double gap = 0;           ///< the most that f lies off the chord
  double size = 0;          ///< what the rounding errors of f are a share of
  bool degenerate = false;  ///< the interval is too narrow to have a slope
};

/// f must be monotonic, and accurate to a few units in the last place of |f| + `floor`.
Chord chord_of(double (*f)(double), Curvature curvature, const Interval& over, double floor);

/// One linearisation, y = f(x), whose error is an unknown of its own.
struct Linearisation {
  AffineForm x;
  QuantityId site;  ///< a quantity whose range sets the size of the error, if there is one
  Curvature shape = Curvature::Unknown;

  // The rest is set only if the shape is known.
  AffineForm y = {};
  Interval over = {};    ///< it contains x
  double half_band = 0;  ///< y's slope in its own unknown
  double tolerance = 0;  ///< how far a tangent may stand off the curve
  /// Null if f is known by samples, which are number `samples` of the forms'.
  double (*f)(double) = nullptr;
  std::size_t samples = 0;
  double size = 0;  ///< what the rounding errors of f are a share of
};

/// Points (x, y) on a curve, evenly spaced up to rounding.
using Samples = std::array<std::pair<double, double>, 16>;

class AffineForms {
 public:
  /// Invalidates all forms, and starts a box with this many coordinates.
  void reset(std::size_t coordinates);
  [[nodiscard]] std::size_t unknowns() const { return coordinates_ + linearisations_.size(); }
  [[nodiscard]] const std::vector<Linearisation>& linearisations() const { return linearisations_; }
  [[nodiscard]] std::span<const double> slopes(const AffineForm& x) const {
    return {slopes_.data() + x.start, x.size};
  }

  AffineForm coordinate(std::size_t index, const Interval& side);
  /// a x + b y + c, with an allowance for an error of kRounding times `floor` in it.
  AffineForm sum(double a, const AffineForm& x, double b, const AffineForm& y, double c,
                 double floor = 0);
  AffineForm product(const AffineForm& x, const AffineForm& y, const QuantityId& site);
  /// slope x plus a new unknown that covers `rest`.
  AffineForm line(double slope, const AffineForm& x, const Interval& rest,
                  const QuantityId& site = {});

  /// Linearises f(x) as f's chord plus a new unknown for the gap between the two. `over` must
  /// contain x, and f must be monotonic and have the given shape on it. The computed f must be
  /// accurate to a few units in the last index of |f| + `floor`.
  AffineForm curve(double (*f)(double), Curvature curvature, const AffineForm& x,
                   const Interval& over, double floor, const QuantityId& site);
  /// The same for a function that is nearly concave, and strays from the lines between its samples
  /// by at most `tolerance`. The samples span `over`.
  AffineForm sampled_curve(const Samples& samples, double tolerance, const AffineForm& x,
                           const Interval& over, const QuantityId& site);

  /// f(x) for a bend of known shape, and an x within its range.
  [[nodiscard]] double height(const Linearisation& bend, double x) const;
  /// A cutting plane: a form that is at most 0 throughout the box, and nearly 0 where x is `at`.
  AffineForm tangent(const Linearisation& bend, double at);

  /// The unknowns at a point's coordinates, with each bend of known shape put onto its curve.
  [[nodiscard]] std::vector<double> without_errors(std::vector<double> point) const;

  /// With the unknowns at these values.
  [[nodiscard]] double value(const AffineForm& x, const std::vector<double>& point) const;

  /// Branching scores: an estimate of the linearisation error in `x` due to each coordinate.
  [[nodiscard]] std::vector<double> error_shares(const AffineForm& x) const;

 private:
  AffineForm blank(std::size_t size);

  std::size_t coordinates_ = 0;
  std::vector<double> slopes_;
  std::vector<Linearisation> linearisations_;  ///< one for each unknown after the coordinates
  std::vector<Samples> samples_;
};

}  // namespace hxopt::global
