// HXOPT_INLINE makes the compiler inline a function, whatever its size.
#pragma once

#ifdef _MSC_VER
#define HXOPT_INLINE __forceinline
#else
#define HXOPT_INLINE inline __attribute__((always_inline))
#endif
