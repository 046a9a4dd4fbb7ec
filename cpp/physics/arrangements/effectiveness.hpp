// These are the effectiveness-NTU relations, for a number of transfer units N >= 0 and a capacity
// ratio 0 <= Cr <= 1.
//
// The formulas are written with expm1, exprel(x) = (e^x - 1) / x and logrel(x) = ln(1 + x) / x,
// which remove their 0/0 at Cr = 0, Cr = 1 and N = 0.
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

/// Counterflow: (1 - x) / (1 - Cr x), with x = exp(-N (1 - Cr)).
inline Real counterflow(const Real& N, const Real& Cr) {
  const Real g = N * exprel(-N * (1 - Cr));
  return g / (1 + Cr * g);
}

/// The inverse of `counterflow`: N = ln[(1 - e Cr) / (1 - e)] / (1 - Cr). It takes the
/// effectiveness e in the form of its odds, e / (1 - e).
inline Real counterflow_ntu(const Real& odds, const Real& Cr) {
  return odds * logrel(odds * (1 - Cr));
}

/// Returns e / (1 - e), kept finite where the effectiveness e rounds to 1.
inline Real odds_of(const Real& e) { return e / max(1 - e, 1e-14); }

/// Parallel flow: (1 - exp(-N (1 + Cr))) / (1 + Cr).
inline Real parallel(const Real& N, const Real& Cr) { return -expm1(-N * (1 + Cr)) / (1 + Cr); }

/// One shell pass with an even number of tube passes (a TEMA E shell). Its effectiveness is
/// 2 / (1 + Cr + S coth(N S / 2)), with S = sqrt(1 + Cr^2).
///
/// It is computed as gained / (gained + missed), where `gained` is proportional to the
/// effectiveness e and `missed` to 1 - e. That avoids cancellation in 1 - e.
struct OneShell {
  Real N;
  Real Cr;

  [[nodiscard]] Real S() const { return sqrt(1 + square(Cr)); }
  [[nodiscard]] Real gained_per_ntu() const { return 2 * S() * exprel(-N * S()); }
  /// Returns the limit of `missed` as N grows, which is Cr + S - 1.
  [[nodiscard]] Real missed_at_best() const { return Cr + square(Cr) / (1 + S()); }
  [[nodiscard]] Real missed() const { return missed_at_best() + exp(-N * S()) * (1 + S() - Cr); }

  [[nodiscard]] Real effectiveness() const {
    const Real gained = -2 * expm1(-N * S());
    return gained / (gained + missed());
  }

  /// Returns the limit of the effectiveness as N grows.
  [[nodiscard]] Real max_effectiveness() const { return 2 / (2 + missed_at_best()); }

  /// Returns F: the NTU at which counterflow has the same effectiveness e, divided by N. That NTU
  /// is ln[(1 - e Cr) / (1 - e)] / (1 - Cr).
  [[nodiscard]] Real lmtd_correction() const {
    const Real odds_per_ntu = gained_per_ntu() / missed();  // e / (1 - e) / N
    return odds_per_ntu * logrel(N * odds_per_ntu * (1 - Cr));
  }
};

inline Real one_shell(const Real& N, const Real& Cr) { return OneShell{N, Cr}.effectiveness(); }

/// Identical shells in series, in overall counterflow. N is the total of all the shells. Each shell
/// acts as a counterflow exchanger with F times its NTU, so the series has the same F as one shell.
struct ShellsInSeries {
  Real N;
  Real Cr;
  Real shells;

  [[nodiscard]] bool single() const { return is_same(shells, 1); }
  [[nodiscard]] Real lmtd_correction() const { return OneShell{N / shells, Cr}.lmtd_correction(); }

  [[nodiscard]] Real effectiveness() const {
    return single() ? one_shell(N, Cr) : counterflow(N * lmtd_correction(), Cr);
  }

  /// Returns the limit of the effectiveness as N grows.
  [[nodiscard]] Real max_effectiveness() const {
    const OneShell one{N, Cr};
    return single() ? one.max_effectiveness()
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
