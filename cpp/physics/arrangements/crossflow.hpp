// This header gives the exact effectiveness of cross-flow with both fluids unmixed, from the number
// of transfer units N and the capacity ratio Cr.
//
// The usual series of Bessel functions sums to one integral over t from 0 to pi:
//
//   effectiveness = (2 / pi) * integral of sin^2(t) (1 - exp(-N w)) / w,
//   w = 1 + Cr - 2 sqrt(Cr) cos(t).
//
// The integrand is smooth and periodic, so the trapezoid rule converges fast. It takes M steps,
// and M must grow with sqrt(N). But exp(-N w) is then negligible past the first 14 nodes, and the
// rest of the sum has a closed form. The cost is the same for any N, and the error below 1e-12.
// Example: N 2 and Cr 1 give 0.614247239273578.
#pragma once

#include <numbers>

#include "ir/real.hpp"

namespace hxopt::effectiveness {

/// Returns sin(x) for |x| <= pi / 30, by its Taylor series.
inline Real small_sine(const Real& x) {
  const Real y = square(x);
  return x * (1 - y / 6 * (1 - y / 20 * (1 - y / 42 * (1 - y / 72))));
}

/// Evaluates the integral above by the trapezoid rule.
inline Real crossflow_sum(const Real& N, const Real& Cr) {
  constexpr int kNodes = 14;
  const Real root = sqrt(Cr);
  // The constants give enough steps for the error that is stated above.
  const Real M = max(floor(3.8 * sqrt(2 * root) * sqrt(N) + 3), kNodes + 1);

  // With more than 14 nodes, the term without the exponential is summed over all of them in closed
  // form. It contributes (1 - Cr^(M - 1)) / (1 - Cr^M) to the effectiveness.
  const Real use_closed_form = if_below(M, kNodes + 1.5, 0, 1);
  const Real log_Cr = log(max(Cr, 1e-300));
  // exprel(x) is (e^x - 1) / x, which avoids 0/0 at Cr = 1.
  const Real closed_sum = (M - 1) / M * exprel((M - 1) * log_Cr) / exprel(M * log_Cr);

  // q = sin^2(t / 2) is advanced from node to node by the three-term recurrence for cos(n t).
  const Real first = square(small_sine(std::numbers::pi / 2 / M));
  Real previous = 0, q = first, sum = 0;
  for (int node = 1; node <= kNodes; ++node) {
    const Real w = square(1 - root) + 4 * root * q;
    sum = sum + (-expm1(-N * w) - use_closed_form) * (q * (1 - q)) / w;
    const Real next = (2 - 4 * first) * q - previous + 2 * first;
    previous = q;
    q = next;
  }
  return min(8 * sum / M + use_closed_form * closed_sum, 1);
}

/// Returns the effectiveness, with a hint that gives proofs a bound on its curvature.
///
/// The bound follows because the integral is a mixture of terms g = 1 - exp(-N w) with positive
/// weights. Against log N, each log g has a slope in [0, 1] and a second derivative in [-0.42, 0].
/// The second derivative for a mixture is the mean of those, plus the variance of the slopes, which
/// is at most 1/4.
///
/// A proof needs Cr to be fixed. Otherwise `refusal` completes its error, "no bound can be proved
/// for ...".
inline Real crossflow(const Real& N, const Real& Cr) {
  return with_hint({.function = crossflow_sum,
                    .max_curvature = 0.42,
                    .error = 1e-11,
                    .refusal = "exact cross-flow while a mass flow or a specific heat is searched; "
                               "fix them, or set model.level = \"literature\""},
                   N, Cr);
}

}  // namespace hxopt::effectiveness
