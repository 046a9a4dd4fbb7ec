// Affine arithmetic (de Figueiredo and Stolfi 2004), which bounds a quantity over a box while
// keeping track of how it depends on each variable.
//
// An affine form is centre + sum of slope[i] e[i], where each noise symbol e[i] lies in [-1, 1].
// The first symbols are the box's coordinates: its variables, or their logarithms, scaled to
// [-1, 1]. Each later symbol is the error of one linearisation. For any point of the box, one
// assignment of the symbols makes every form equal its quantity to within its rounding error. An
// error that two results share therefore cancels when one is subtracted from the other.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "global/arithmetic/box.hpp"

namespace hxopt::global {

/// An affine form. Its slopes are stored in the `AffineForms` that made it.
struct AffineForm {
  double centre = 0;
  double radius = 0;          ///< the sum of the slopes' absolute values
  double rounding_error = 0;  ///< a bound on the accumulated rounding error
  std::size_t start = 0;      ///< the index of its first slope in that store
  std::size_t size = 0;       ///< the number of stored slopes; those of later symbols are 0

  /// Returns bounds on the form's value, or the entire real line if any part of it is not finite.
  [[nodiscard]] Interval range() const;
};

/// The chord of a convex or concave function f over an interval.
struct Chord {
  double slope = 0;
  Interval residual;          ///< contains f(x) - slope x throughout the interval
  double gap = 0;             ///< an upper bound on the distance between f and the chord
  double rounding_scale = 0;  ///< the magnitude that the rounding errors of f are relative to
  bool degenerate = false;    ///< whether the interval is too narrow to give a slope
};

/// Returns the chord of f over `domain`. There f must be monotonic, have the given curvature, and
/// be accurate to a few units in the last place of |f| + `error_floor`.
Chord chord_of(double (*f)(double), Curvature curvature, const Interval& domain,
               double error_floor);

/// The record of replacing y = f(x) by a line plus a new noise symbol for the line's error.
struct Linearisation {
  AffineForm x;
  /// The quantity whose range determines the size of the error, if there is one. Narrowing that
  /// range shrinks the error.
  QuantityId cause;
  Curvature curvature = Curvature::Unknown;

  // The remaining members are set only if the curvature is known.
  AffineForm y = {};
  Interval domain = {};     ///< the interval of x on which the linearisation is valid
  double error_radius = 0;  ///< the slope of y in the new noise symbol
  double tolerance = 0;     ///< how far from the curve a computed tangent may lie
  /// The function, or null if it is known only from samples.
  double (*f)(double) = nullptr;
  std::size_t samples_index = 0;  ///< if `f` is null, which of the stored `Samples` describe it
  double rounding_scale = 0;      ///< as in `Chord`
};

/// Points (x, y) on a curve, evenly spaced in x up to rounding.
using Samples = std::array<std::pair<double, double>, 16>;

/// Creates the affine forms of one box, and stores their slopes and linearisations.
class AffineForms {
 public:
  /// Invalidates all forms, and starts a box with this many coordinates.
  void reset(std::size_t coordinates);
  [[nodiscard]] std::size_t symbol_count() const { return coordinates_ + linearisations_.size(); }
  [[nodiscard]] const std::vector<Linearisation>& linearisations() const { return linearisations_; }
  [[nodiscard]] std::span<const double> slopes(const AffineForm& x) const {
    return {slopes_.data() + x.start, x.size};
  }

  /// Returns the form that spans `interval` as noise symbol number `index` goes from -1 to 1.
  AffineForm coordinate(std::size_t index, const Interval& interval);
  /// Returns a x + b y + c, allowing for a further absolute error of kRounding * `error_floor`.
  AffineForm sum(double a, const AffineForm& x, double b, const AffineForm& y, double c,
                 double error_floor = 0);
  /// Returns x y. A new noise symbol covers the quadratic term.
  AffineForm product(const AffineForm& x, const AffineForm& y, const QuantityId& cause);
  /// Returns slope x plus an error term that spans `residual`, with a new noise symbol. `cause`
  /// is as in `Linearisation`.
  AffineForm line_with_error(double slope, const AffineForm& x, const Interval& residual,
                             const QuantityId& cause = {});

  /// Returns f(x) as the chord of f plus a new noise symbol for the gap between the two. `domain`
  /// must contain x, and f must meet the conditions of `chord_of`.
  AffineForm linearise(double (*f)(double), Curvature curvature, const AffineForm& x,
                       const Interval& domain, double error_floor, const QuantityId& cause);
  /// Linearises a nearly concave function that is known from samples which span `domain`. The
  /// function must stay within `tolerance` of the polyline through the samples.
  AffineForm linearise_samples(const Samples& samples, double tolerance, const AffineForm& x,
                               const Interval& domain, const QuantityId& cause);

  /// Returns f(x) for a linearisation of known curvature. x must lie in its domain.
  [[nodiscard]] double curve_value(const Linearisation& linearisation, double x) const;
  /// Returns a cutting plane for a linearisation of known curvature: a form that is at most 0
  /// wherever y = f(x), and is nearly 0 at the point of the curve where x equals `at`.
  AffineForm tangent(const Linearisation& linearisation, double at);

  /// `point` holds a value for each noise symbol. Returns it with the same coordinates, but with
  /// each error symbol set so that y = f(x), or to 0 if the linearisation's curvature is unknown.
  [[nodiscard]] std::vector<double> project_onto_curves(std::vector<double> point) const;

  /// Evaluates x with the noise symbols set to `point`.
  [[nodiscard]] double value(const AffineForm& x, const std::vector<double>& point) const;

  /// Returns branching scores: for each coordinate, an estimate of how much of the linearisation
  /// error in x it causes.
  [[nodiscard]] std::vector<double> error_shares(const AffineForm& x) const;

 private:
  /// Returns a form with `size` slopes, all 0.
  AffineForm allocate(std::size_t size);

  std::size_t coordinates_ = 0;  ///< the number of coordinates
  std::vector<double> slopes_;   ///< the slopes of all the forms, one form after another
  std::vector<Linearisation> linearisations_;  ///< one for each noise symbol after the coordinates
  std::vector<Samples> samples_;
};

}  // namespace hxopt::global
