// Effectiveness from the number of transfer units N >= 0 and the capacity ratio 0 <= Cr <= 1.
//
// The formulas are written with expm1 and exprel(x) = (e^x - 1) / x, which remove their 0/0 at
// Cr = 0, Cr = 1 and N = 0.
#pragma once

#include <string>
#include <vector>

#include "ir/real.hpp"
#include "physics/arrangements/crossflow.hpp"

namespace hxopt::effectiveness {

/// The usual fit for cross-flow with both fluids unmixed (Yousefi 2012, Eq. 1):
/// 1 - exp[N^0.22 (exp(-Cr N^0.78) - 1) / Cr].
inline Real crossflow_approximate(const Real& N, const Real& Cr) {
  return -expm1(-N * exprel(-Cr * pow(N, 0.78)));
}

/// (1 - x) / (1 - Cr x), with x = exp(-N (1 - Cr)).
inline Real counterflow(const Real& N, const Real& Cr) {
  const Real g = N * exprel(-N * (1 - Cr));
  return g / (1 + Cr * g);
}

/// Its inverse, from the odds e / (1 - e): ln[(1 - e Cr) / (1 - e)] / (1 - Cr).
inline Real counterflow_ntu(const Real& odds, const Real& Cr) {
  return odds * logrel(odds * (1 - Cr));
}

/// The odds of an effectiveness, kept finite where it rounds to 1.
inline Real odds_of(const Real& e) { return e / max(1 - e, 1e-14); }

/// (1 - exp(-N (1 + Cr))) / (1 + Cr).
inline Real parallel(const Real& N, const Real& Cr) { return -expm1(-N * (1 + Cr)) / (1 + Cr); }

/// One shell pass with an even number of tube passes: 2 / (1 + Cr + S coth(N S / 2)), with
/// S = sqrt(1 + Cr^2). It is kept as gained / (gained + missed), so that 1 - effectiveness has all
/// its digits.
struct OneShell {
  Real N;
  Real Cr;

  [[nodiscard]] Real S() const { return sqrt(1 + square(Cr)); }
  [[nodiscard]] Real gained_per_ntu() const { return 2 * S() * exprel(-N * S()); }
  [[nodiscard]] Real missed_at_best() const { return Cr + square(Cr) / (1 + S()); }
  [[nodiscard]] Real missed() const { return missed_at_best() + exp(-N * S()) * (1 + S() - Cr); }

  [[nodiscard]] Real effectiveness() const {
    const Real gained = -2 * expm1(-N * S());
    return gained / (gained + missed());
  }

  /// What the effectiveness tends to as N grows.
  [[nodiscard]] Real greatest() const { return 2 / (2 + missed_at_best()); }

  /// F: the NTU at which counterflow has the same effectiveness e, over N. That NTU is
  /// ln[(1 - e Cr) / (1 - e)] / (1 - Cr).
  [[nodiscard]] Real lmtd_correction() const {
    const Real odds_per_ntu = gained_per_ntu() / missed();  // e / (1 - e) / N
    return odds_per_ntu * logrel(N * odds_per_ntu * (1 - Cr));
  }
};

inline Real one_shell(const Real& N, const Real& Cr) { return OneShell{N, Cr}.effectiveness(); }

/// Several like shells, with the streams passing from one to the next in opposite directions. N is
/// that of them all. Each does what a counterflow exchanger of F times its size would, and so they
/// all do together.
struct ShellsInSeries {
  Real N;
  Real Cr;
  Real shells;

  [[nodiscard]] bool single() const { return is_same(shells, 1); }
  [[nodiscard]] Real lmtd_correction() const { return OneShell{N / shells, Cr}.lmtd_correction(); }

  [[nodiscard]] Real effectiveness() const {
    return single() ? one_shell(N, Cr) : counterflow(N * lmtd_correction(), Cr);
  }

  [[nodiscard]] Real greatest() const {
    const OneShell one{N, Cr};
    return single() ? one.greatest()
                    : counterflow(shells * counterflow_ntu(2 / one.missed_at_best(), Cr), Cr);
  }
};

/// The formulas that `hxopt.effectiveness` offers.
struct NamedFormula {
  std::string name;
  Real (*effectiveness)(const Real& N, const Real& Cr);
};

inline std::vector<NamedFormula> named_formulas() {
  return {{"crossflow", crossflow},
          {"crossflow-approximate", crossflow_approximate},
          {"counterflow", counterflow},
          {"parallel", parallel},
          {"shell-and-tube", one_shell}};
}

}  // namespace hxopt::effectiveness
