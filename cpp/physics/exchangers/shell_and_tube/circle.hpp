// These functions describe the segment that a chord cuts off a circle, such as a baffle's window.
// The segment's height y is in radii, above 0 and at most 1.
//
// A traced graph has no arc cosine, so these use polynomials: Chebyshev fits (mpmath.chebyfit), to
// 2e-14. A hint's `refusal` is shown only if its parameter varies, so here it is empty.
#pragma once

#include <initializer_list>

#include "ir/real.hpp"

namespace hxopt::circle {

/// Evaluates a polynomial by Horner's rule.
inline Real horner(const Real& x, std::initializer_list<double> highest_first) {
  Real sum = 0;
  for (const double coefficient : highest_first) {
    sum = sum * x + coefficient;
  }
  return sum;
}

/// Returns half of the segment's central angle, acos(1 - y). Example: y = 0.5 gives pi / 3.
inline Real half_angle(const Real& height) {
  const auto function = [](const Real& y, const Real& /*parameter*/) {
    return sqrt(y) *
           horner(y, {1.945131302874301e-05, -0.00011373534188928955, 0.0003195995093340222,
                      -0.0005386283106761076, 0.000621384837121335, -0.00048253503355697884,
                      0.00031188861365630033, -5.514525720238468e-05, 0.00019005990764663392,
                      0.00037583178330494014, 0.000989831467369406, 0.0026853037785996487,
                      0.007891822843404733, 0.026516504111738934, 0.11785113019991791,
                      1.414213562373091});
  };
  return with_hint({.function = function, .max_curvature = 0.25, .error = 1e-13, .refusal = ""},
                   height, /*parameter=*/0);
}

/// Returns the segment's share of the circle's area: (t - sin t) / (2 pi), where t is the central
/// angle. Example: y = 1 gives 0.5.
inline Real area_share(const Real& height) {
  const auto function = [](const Real& y, const Real& /*parameter*/) {
    return y * sqrt(y) *
           horner(y, {-1.7937948762555637e-06, 8.40549857402717e-06, -1.9883117308448063e-05,
                      2.6371977743292917e-05, -2.6413322761171132e-05, 1.0406079796638447e-05,
                      -1.9882905760144097e-05, -3.6530458785069245e-05, -0.00011874035499043287,
                      -0.00039959413697515303, -0.001563052895042486, -0.008038538389689329,
                      -0.09003163161799158, 0.6002108774380766});
  };
  return with_hint({.function = function, .max_curvature = 0.4, .error = 1e-13, .refusal = ""},
                   height, /*parameter=*/0);
}

}  // namespace hxopt::circle
