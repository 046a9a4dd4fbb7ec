// Effectiveness from the number of transfer units N >= 0 and the capacity ratio 0 <= Cr <= 1.
//
// Each formula is written with exprel(x) = (e^x - 1) / x, which removes its 0/0 at Cr = 0, Cr = 1
// or N = 0.
#pragma once

#include "engine/real.hpp"

namespace hxopt::effectiveness {

/// The usual fit for cross-flow with both fluids unmixed (Yousefi 2012, Eq. 1):
/// 1 - exp[N^0.22 (exp(-Cr N^0.78) - 1) / Cr].
inline Real crossflow_approximate(const Real& N, const Real& Cr) {
  return -expm1(-N * exprel(-Cr * pow(N, 0.78)));
}

}  // namespace hxopt::effectiveness
