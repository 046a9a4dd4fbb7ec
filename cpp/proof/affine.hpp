// Affine arithmetic (de Figueiredo and Stolfi 2004).
//
// A form is centre + sum of slope[i] e[i], give or take its slack, where each e[i] is an unknown
// in [-1, 1]. The first unknowns are the coordinates of a box. Each other one is the error of one
// linearisation, so that an error which reaches two results cancels when they are compared.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "proof/interval.hpp"

namespace hxopt::proof {

/// Its slopes are kept by the `Forms` that made it. Those past `size` are 0.
struct Form {
  double centre = 0;
  double radius = 0;  ///< the sum of the slopes' sizes
  double slack = 0;   ///< for rounding
  std::size_t start = 0;
  std::size_t size = 0;

  /// The whole line if anything in the form is not finite.
  [[nodiscard]] Interval range() const;
};

enum class Shape : std::uint8_t { Convex, Concave };

class Forms {
 public:
  /// Forgets all forms.
  void reset(std::size_t coordinates);
  [[nodiscard]] std::size_t unknowns() const { return coordinates_ + causes_.size(); }
  [[nodiscard]] std::span<const double> slopes(const Form& x) const {
    return {slopes_.data() + x.start, x.size};
  }

  Form coordinate(std::size_t index, const Interval& side);
  /// a x + b y + c, with an allowance for an error of kRounding times `floor` in it.
  Form sum(double a, const Form& x, double b, const Form& y, double c, double floor = 0);
  Form product(const Form& x, const Form& y);
  /// slope x plus a new unknown that covers `rest`.
  Form line(double slope, const Form& x, const Interval& rest);

  /// f(x), for an f that has one shape on `over`, which holds x. It is f's chord, plus a new
  /// unknown for the gap between the two. The computed f must be right to a few units in the last
  /// place of its size plus `floor`.
  Form curve(double (*f)(double), Shape shape, const Form& x, const Interval& over, double floor);

  /// For each coordinate, how much of the error in `x` would go if that side of the box shrank.
  [[nodiscard]] std::vector<double> blame(const Form& x) const;

 private:
  Form blank(std::size_t size);

  std::size_t coordinates_ = 0;
  std::vector<double> slopes_;
  std::vector<Form> causes_;  ///< for each error, the argument whose spread caused it
};

}  // namespace hxopt::proof
