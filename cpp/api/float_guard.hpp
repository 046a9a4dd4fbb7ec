// `FloatGuard` isolates the core from the floating-point settings of the program that calls it.
#pragma once

#if defined(__x86_64__) || defined(_M_X64)
#include <xmmintrin.h>
#define HXOPT_MXCSR
#else
#include <cfenv>
#endif

namespace hxopt {

/// A scope guard that masks floating-point traps and rounds to nearest, then restores the caller's
/// settings and flags. The kernels compute NaNs on purpose, and Fortran and Delphi hosts turn traps
/// on.
class FloatGuard {
 public:
  FloatGuard(const FloatGuard&) = delete;
  FloatGuard& operator=(const FloatGuard&) = delete;

#ifdef HXOPT_MXCSR
  // <cfenv> would also save the unused x87 state, which costs a third of a one-point evaluation.
  FloatGuard() : saved_(_mm_getcsr()) {
    if ((saved_ & ~kFlags) != kDefault) {
      _mm_setcsr(kDefault);
    }
  }
  ~FloatGuard() {
    if (_mm_getcsr() != saved_) {
      _mm_setcsr(saved_);
    }
  }

 private:
  static constexpr unsigned kDefault = 0x1f80;  ///< all traps masked, and rounding to nearest
  static constexpr unsigned kFlags = 0x3f;      ///< the sticky exception flags
  unsigned saved_;
#else
  FloatGuard() {
    std::fegetenv(&saved_);
    std::fesetenv(FE_DFL_ENV);
  }
  ~FloatGuard() { std::fesetenv(&saved_); }

 private:
  std::fenv_t saved_{};
#endif
};

}  // namespace hxopt
