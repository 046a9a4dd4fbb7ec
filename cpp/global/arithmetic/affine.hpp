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

namespace hxopt::proof {

/// An affine form. Its slopes are stored in the `Forms` that made it. Those past `size` are 0.
struct Form {
  double centre = 0;
  double radius = 0;  ///< the sum of the slopes' absolute values
  double slack = 0;   ///< a bound on the accumulated rounding error
  std::size_t start = 0;
  std::size_t size = 0;

  /// The whole real line if anything in the form is not finite.
  [[nodiscard]] Interval range() const;
};

enum class Shape : std::uint8_t { Convex, Concave, Unknown };

/// One linearisation, y = f(x), whose error is an unknown of its own.
struct Bend {
  Form x;
  Site site;  ///< a quantity whose range sets the size of the error, if there is one
  Shape shape = Shape::Unknown;

  // The rest is set only if the shape is known.
  Form y = {};
  Interval over = {};    ///< it contains x
  double half_band = 0;  ///< y's slope in its own unknown
  double blur = 0;       ///< how far a tangent may stand off the curve
  /// Null if f is known by samples, which are number `samples` of the forms'.
  double (*f)(double) = nullptr;
  std::size_t samples = 0;
  double size = 0;  ///< what the rounding errors of f are a share of
};

/// Points (x, y) on a curve, evenly spaced up to rounding.
using Samples = std::array<std::pair<double, double>, 16>;

class Forms {
 public:
  /// Invalidates all forms, and starts a box with this many coordinates.
  void reset(std::size_t coordinates);
  [[nodiscard]] std::size_t unknowns() const { return coordinates_ + bends_.size(); }
  [[nodiscard]] const std::vector<Bend>& bends() const { return bends_; }
  [[nodiscard]] std::span<const double> slopes(const Form& x) const {
    return {slopes_.data() + x.start, x.size};
  }

  Form coordinate(std::size_t index, const Interval& side);
  /// a x + b y + c, with an allowance for an error of kRounding times `floor` in it.
  Form sum(double a, const Form& x, double b, const Form& y, double c, double floor = 0);
  Form product(const Form& x, const Form& y, const Site& site);
  /// slope x plus a new unknown that covers `rest`.
  Form line(double slope, const Form& x, const Interval& rest, const Site& site = {});

  /// Linearises f(x) as f's chord plus a new unknown for the gap between the two. `over` must
  /// contain x, and f must be monotonic and have the given shape on it. The computed f must be
  /// accurate to a few units in the last place of |f| + `floor`.
  Form curve(double (*f)(double), Shape shape, const Form& x, const Interval& over, double floor,
             const Site& site);
  /// The same for a function that is nearly concave, and strays from the lines between its samples
  /// by at most `blur`. The samples span `over`.
  Form sampled_curve(const Samples& samples, double blur, const Form& x, const Interval& over,
                     const Site& site);

  /// f(x) for a bend of known shape, and an x within its range.
  [[nodiscard]] double height(const Bend& bend, double x) const;
  /// A cutting plane: a form that is at most 0 throughout the box, and nearly 0 where x is `at`.
  Form tangent(const Bend& bend, double at);

  /// The unknowns at a point's coordinates, with each bend of known shape put onto its curve.
  [[nodiscard]] std::vector<double> without_errors(std::vector<double> point) const;

  /// With the unknowns at these values.
  [[nodiscard]] double value(const Form& x, const std::vector<double>& point) const;

  /// Branching scores: an estimate of the linearisation error in `x` due to each coordinate.
  [[nodiscard]] std::vector<double> blame(const Form& x) const;

 private:
  Form blank(std::size_t size);

  std::size_t coordinates_ = 0;
  std::vector<double> slopes_;
  std::vector<Bend> bends_;  ///< one for each unknown after the coordinates
  std::vector<Samples> samples_;
};

}  // namespace hxopt::proof
