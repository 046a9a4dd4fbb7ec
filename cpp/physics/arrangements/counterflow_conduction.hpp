// Counterflow with conduction along the wall: the exact solution for constant properties.
//
// Stream 1 has the smaller capacity rate, and runs from x = 0 to 1. With T the wall's temperature,
//
//   T1' = -a (T1 - T),   T2' = b (T2 - T),   lambda T'' + a (T1 - T) + c (T2 - T) = 0,
//
// and T' = 0 at both ends. a and c are each side's conductance to the wall over stream 1's capacity
// rate, and b = Cr c. The solution is a sum of terms exp(r x), where
//
//   lambda r (a + r) (b - r) - a (b - r) + c (a + r) = 0.
//
// Its roots are -p < -a < -s <= 0 and q > b. The root -s carries the heat from stream to stream,
// and the other two are thin layers at the ends. The formulas below are arranged so that
// nothing is singular at Cr = 1, or as lambda tends to 0.
// Example: NTU 10, Cr 1, equal sides and lambda 0.05 give the effectiveness 0.87275924.
#pragma once

#include <cmath>

#include "ir/real.hpp"

namespace hxopt::effectiveness {

struct ConductionSolution {
  Real N;
  Real a;
  Real c;
  Real Cr;
  Real lambda;

  /// d = q - b is the positive root of lambda d^3 + K d^2 - B d - G. Newton's method starts less
  /// than a factor of 2 above it, and five steps leave an error of 1e-10 of it.
  [[nodiscard]] Real beyond_b() const {
    const Real b = Cr * c, K = lambda * (a + 2 * b), G = c * (a + b);
    const Real B = a + c - lambda * b * (a + b);
    Real d = min(sqrt((a + c) / lambda), max(B, 0) / K + sqrt(G / K));
    for (int step = 0; step < 5; ++step) {
      d = ((2 * lambda * d + K) * square(d) + G) / ((3 * lambda * d + 2 * K) * d - B);
    }
    return d;
  }

  /// The NTU at which counterflow without conduction would do the same.
  [[nodiscard]] Real equivalent_ntu() const {
    const Real b = Cr * c, d = beyond_b(), q = b + d;

    // P = p - a and S = a - s have this product, and the difference d - a.
    const Real product = a * (a + b) / (lambda * (a + q));
    const Real sum = sqrt(square(d - a) + 4 * product);
    const Real greater = (sum + abs(d - a)) / 2, lesser = product / greater;
    const Real P = if_below(d - a, 0, lesser, greater), S = if_below(d - a, 0, greater, lesser);
    const Real p = a + P, s = a * c * (1 - Cr) / (lambda * p * q);

    // The main term alone has this NTU, which is s / (1 - Cr).
    const Real slowing = lambda * S * (b + s), main = N / (1 + slowing / (a + c));

    // T' = exp(-s x) - alpha exp(-p x) - beta exp(-s - q (1 - x)) is 0 at both ends. The layers
    // multiply stream 1's rise, and the difference that is left at its outlet, by these factors.
    const Real alpha = expm1(-(q + s)) / expm1(-(p + q)), beta = expm1(-sum) / expm1(-(p + q));
    const Real near = alpha * S / P, far = beta * S / (a + q);
    const Real rise = 1 + (near * exprel(-p) - far * exprel(-q) * exp(-s)) / exprel(-s);
    const Real left = 1 + (b + s) * (near * exp(-sum) / (b + p) + far / d);

    const Real gain = main * exprel(-s) * ((1 + Cr * slowing / (a + b)) * rise / left - 1);
    return main + gain * logrel(gain * (1 - Cr));
  }
};

/// The NTU at which counterflow without conduction would do the same. R is the conductance of
/// stream 1's side over that of stream 2's, and lambda the wall's k A / L over the smaller rate.
///
/// A proof bounds N over that NTU, less 1 and plus a margin for rounding, since its logarithm is
/// nearly linear in those of the arguments. The bound on its bend is not derived: it is at least
/// three times the most that a numerical search finds.
inline Real conducting_counterflow_ntu(const Real& N, const Real& R, const Real& Cr,
                                       const Real& lambda) {
  static constexpr double kMargin = 1e-4;
  const auto loss = [](const Curve3::Arguments& x, const Real& ratio) {
    const ConductionSolution flow{x[0], x[0] * (1 + x[1]), x[0] * (1 + 1 / x[1]), ratio, x[2]};
    return max(x[0] / flow.equivalent_ntu() - 1, 0) + kMargin;
  };
  const Curve3 curve{.function = loss,
                     .max_curvature = [](double ratio) { return 4 + (4 / std::sqrt(ratio)); },
                     .error = 1e-8,
                     .low = {1e-2, 1e-3, 1e-31},
                     .high = {1e3, 1e3, 1e2},
                     .least = kMargin,
                     .refusal =
                         "conduction along the wall while a mass flow or a specific heat is "
                         "searched; fix them, or set model.wall_conduction = \"ignored\"",
                     .assumption =
                         "a bound on the curvature of counterflow with conduction along the wall, "
                         "which was found by sampling and not derived"};
  return N / (1 - kMargin + with_hint(curve, {N, R, max(lambda, 1e-30)}, Cr));
}

}  // namespace hxopt::effectiveness
