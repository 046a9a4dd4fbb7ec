// This header has the exact solution for counterflow with axial conduction in the wall, for
// constant properties.
//
// Stream 1 has the smaller capacity rate, and runs from x = 0 to 1. With T the wall's temperature,
//
//   T1' = -a (T1 - T),   T2' = b (T2 - T),   lambda T'' + a (T1 - T) + c (T2 - T) = 0,
//
// and T' = 0 at both ends. a and c are each side's conductance to the wall, and lambda the wall's
// axial conductance, all over stream 1's capacity rate. b = Cr c, where Cr is the capacity ratio.
// The solution is a sum of terms exp(r x), where
//
//   lambda r (a + r) (b - r) - a (b - r) + c (a + r) = 0.
//
// Its roots are -p < -a < -s <= 0 and q > b. The root -s carries the heat from stream to stream,
// and the other two give thin boundary layers at the ends. The formulas below are arranged so that
// nothing is singular at Cr = 1, or as lambda tends to 0. They use exprel(x) = (e^x - 1) / x and
// logrel(x) = ln(1 + x) / x.
// Example: NTU 10, Cr 1, equal sides and lambda 0.05 give the effectiveness 0.87275924.
#pragma once

#include <cmath>

#include "ir/real.hpp"

namespace hxopt::effectiveness {

/// The parameters of the equations above, and their solution.
struct ConductionSolution {
  Real N;       ///< NTU, on the smaller capacity rate
  Real a;       ///< conductance from stream 1 to the wall, over the smaller capacity rate
  Real c;       ///< conductance from stream 2 to the wall, over the smaller capacity rate
  Real Cr;      ///< capacity ratio
  Real lambda;  ///< the wall's k A / L over the smaller capacity rate

  /// Returns d = q - b, the positive root of lambda d^3 + K d^2 - B d - G. Newton's method starts
  /// at less than twice the root, and five iterations leave a relative error of 1e-10.
  [[nodiscard]] Real beyond_b() const {
    const Real b = Cr * c, K = lambda * (a + 2 * b), G = c * (a + b);
    const Real B = a + c - lambda * b * (a + b);
    Real d = min(sqrt((a + c) / lambda), max(B, 0) / K + sqrt(G / K));
    for (int step = 0; step < 5; ++step) {
      d = ((2 * lambda * d + K) * square(d) + G) / ((3 * lambda * d + 2 * K) * d - B);
    }
    return d;
  }

  /// Returns the NTU at which counterflow without conduction has the same effectiveness.
  [[nodiscard]] Real equivalent_ntu() const {
    const Real b = Cr * c, d = beyond_b(), q = b + d;

    // P = p - a and S = a - s are found from their product and from their difference, d - a.
    const Real product = a * (a + b) / (lambda * (a + q));
    const Real sum = sqrt(square(d - a) + 4 * product);
    const Real greater = (sum + abs(d - a)) / 2, lesser = product / greater;
    const Real P = if_below(d - a, 0, lesser, greater), S = if_below(d - a, 0, greater, lesser);
    const Real p = a + P, s = a * c * (1 - Cr) / (lambda * p * q);

    // The term exp(-s x) alone, without the boundary layers, gives the NTU s / (1 - Cr).
    const Real slowing = lambda * S * (b + s), core_ntu = N / (1 + slowing / (a + c));

    // T' = exp(-s x) - alpha exp(-p x) - beta exp(-s - q (1 - x)) is 0 at both ends. The boundary
    // layers multiply stream 1's temperature change by `change_factor`, and the temperature
    // difference at its outlet by `approach_factor`.
    const Real alpha = expm1(-(q + s)) / expm1(-(p + q)), beta = expm1(-sum) / expm1(-(p + q));
    const Real inlet_layer = alpha * S / P, outlet_layer = beta * S / (a + q);
    const Real change_factor =
        1 + (inlet_layer * exprel(-p) - outlet_layer * exprel(-q) * exp(-s)) / exprel(-s);
    const Real approach_factor =
        1 + (b + s) * (inlet_layer * exp(-sum) / (b + p) + outlet_layer / d);

    const Real gain = core_ntu * exprel(-s) *
                      ((1 + Cr * slowing / (a + b)) * change_factor / approach_factor - 1);
    return core_ntu + gain * logrel(gain * (1 - Cr));
  }
};

/// Returns the NTU at which counterflow without conduction has the same effectiveness. R is the
/// conductance on stream 1's side over that on stream 2's. Lambda is the wall's k A / L over the
/// smaller capacity rate.
///
/// The function that a proof bounds is N / (equivalent NTU) - 1, plus a margin for rounding,
/// because its logarithm is nearly linear in the logarithms of the arguments. The bound on its
/// curvature is not derived: it is at least three times the largest value that a numerical search
/// finds.
inline Real conducting_counterflow_ntu(const Real& N, const Real& R, const Real& Cr,
                                       const Real& lambda) {
  static constexpr double kMargin = 1e-4;
  // x is {N, R, lambda}, and `ratio` is Cr.
  const auto loss = [](const GridFunction::Arguments& x, const Real& ratio) {
    const ConductionSolution flow{x[0], x[0] * (1 + x[1]), x[0] * (1 + 1 / x[1]), ratio, x[2]};
    return max(x[0] / flow.equivalent_ntu() - 1, 0) + kMargin;
  };
  const GridFunction curve{
      .function = loss,
      .max_curvature = [](double ratio) { return 4 + (4 / std::sqrt(ratio)); },
      .error = 1e-8,
      .low = {1e-2, 1e-3, 1e-31},
      .high = {1e3, 1e3, 1e2},
      .lower_bound = kMargin,
      .refusal =
          "conduction along the wall while a mass flow or a specific heat is "
          "searched; fix them, or set model.wall_conduction = \"ignored\"",
      .assumption =
          "a bound on the curvature of counterflow with conduction along the wall, "
          "which was found by sampling and not derived"};
  return N / (1 - kMargin + with_hint(curve, {N, R, max(lambda, 1e-30)}, Cr));
}

}  // namespace hxopt::effectiveness
