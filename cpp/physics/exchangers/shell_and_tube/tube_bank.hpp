// This header gives the Colburn factor j and the friction factor f of an ideal tube bank in
// cross-flow.
//
// Source: Taborek, Heat Exchanger Design Handbook, 3.3.7. Both are c1 (1.33 d / p)^c Re^c2, with
// c = c3 / (1 + 0.14 Re^c4), and with c1 and c2 given in five bands of Re. d is the tube's outer
// diameter and p the pitch. At the printed edges of the bands, j jumps by up to 5%. To avoid that,
// each band ends where its curve crosses the next.
// Example: the 30 degree layout at Re 20695 and p / d = 1.3 has j 0.006829 and f 0.1103.
#pragma once

#include <array>
#include <cmath>

#include "physics/exchangers/shell_and_tube/bundle.hpp"

namespace hxopt::shell_and_tube {

/// The constants of j or of f for one tube layout.
struct BankFit {
  static constexpr std::size_t kBands = 5;

  std::array<double, kBands> factor;    ///< c1 in each band
  std::array<double, kBands> exponent;  ///< c2 in each band
  double c3;
  double c4;

  /// Returns the change of the exponent from the previous band to this one.
  [[nodiscard]] double exponent_change(std::size_t band) const {
    return exponent[band] - exponent[band - 1];
  }

  /// Returns ln Re where a band's curve crosses the previous band's, or 0 if the curves are the
  /// same.
  [[nodiscard]] double start(std::size_t band) const {
    return exponent_change(band) == 0
               ? 0
               : std::log(factor[band - 1] / factor[band]) / exponent_change(band);
  }
};

/// One fit for each layout: 30, 90 and 45 degrees.
using BankFits = std::array<BankFit, 3>;

/// The constants of j. The 1.498 of the 45 degree layout is misprinted as 0.498 in the literature.
constexpr BankFits kBankJ = {{
    {{1.400, 1.360, 0.593, 0.321, 0.321}, {-0.667, -0.657, -0.477, -0.388, -0.388}, 1.450, 0.519},
    {{0.970, 0.900, 0.408, 0.107, 0.370}, {-0.667, -0.631, -0.460, -0.266, -0.395}, 1.187, 0.370},
    {{1.550, 1.498, 0.730, 0.370, 0.370}, {-0.667, -0.656, -0.500, -0.396, -0.396}, 1.930, 0.500},
}};

/// The constants of f.
constexpr BankFits kBankF = {{
    {{48.0, 45.1, 4.57, 0.486, 0.372}, {-1, -0.973, -0.476, -0.152, -0.123}, 7.00, 0.500},
    {{35.0, 32.1, 6.09, 0.0815, 0.391}, {-1, -0.963, -0.602, 0.022, -0.148}, 6.30, 0.378},
    {{32.0, 26.2, 3.50, 0.333, 0.303}, {-1, -0.913, -0.476, -0.136, -0.126}, 6.59, 0.520},
}};

/// Returns j for `kBankJ`, or f for `kBankF`. Re is based on the tube's outer diameter.
inline Real tube_bank(const BankFits& fits, const Bundle& bundle, const Real& Re) {
  const auto constant = [&](auto of) {
    return bundle.by_layout(of(fits[0]), of(fits[1]), of(fits[2]));
  };
  // ln(c1 Re^c2) is piecewise linear in ln Re, with a kink at the start of each band.
  const Real x = log(Re);
  Real y = constant([](const BankFit& fit) { return std::log(fit.factor[0]); }) +
           constant([](const BankFit& fit) { return fit.exponent[0]; }) * x;
  for (std::size_t band = 1; band < BankFit::kBands; ++band) {
    const Real start = constant([&](const BankFit& fit) { return fit.start(band); });
    y = y +
        constant([&](const BankFit& fit) { return fit.exponent_change(band); }) * max(x - start, 0);
  }
  const Real c = constant([](const BankFit& fit) { return fit.c3; }) /
                 (1 + 0.14 * pow(Re, constant([](const BankFit& fit) { return fit.c4; })));
  return exp(y + c * log(1.33 / bundle.pitch_ratio));
}

}  // namespace hxopt::shell_and_tube
