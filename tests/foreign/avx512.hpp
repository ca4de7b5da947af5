// Compiles the AVX-512 kernels for a processor without it: SIMDe supplies the intrinsics, and GCC
// splits the 64-byte vectors.
#pragma once

#include <immintrin.h>
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>

#define __AVX512F__ 1

// Those that SIMDe may lack, from Intel's descriptions.
#include <cmath>

namespace foreign {

template <class V, class F>
V each(V x, F f) {
  for (unsigned i = 0; i < sizeof x / sizeof x[0]; ++i) x[i] = f(x[i], i);
  return x;
}

template <class V>
V getexp(V x) {
  return each(x, [](auto value, int) { return std::logb(value); });
}

template <class V>
V getmant(V x) {
  return each(x, [](auto value, int) -> decltype(value) {
    if (value < 0 || value != value) return NAN;
    int exponent;
    return value == 0 || std::isinf(value) ? std::copysign(1, value)
                                           : 2 * std::frexp(value, &exponent);
  });
}

template <class V>
V scalef(V x, V k) {
  return each(x, [k](auto value, int i) {
    return k[i] != k[i] ? k[i] : std::ldexp(value, int(std::floor(k[i])));
  });
}

inline __m512i swap_pairs_into(__m512i kept, int places, __m512i swapped) {
  return (__m512i)each((__v16si)kept, [&](int value, int i) {
    return places >> i & 1 ? ((__v16si)swapped)[i ^ 1] : value;
  });
}

}  // namespace foreign

#undef _mm512_getexp_pd
#undef _mm512_getexp_ps
#undef _mm512_getmant_pd
#undef _mm512_getmant_ps
#undef _mm512_scalef_pd
#undef _mm512_scalef_ps
#undef _mm512_mask_shuffle_epi32
#define _mm512_getexp_pd foreign::getexp
#define _mm512_getexp_ps foreign::getexp
#define _mm512_getmant_pd(x, interval, sign) foreign::getmant(x)
#define _mm512_getmant_ps(x, interval, sign) foreign::getmant(x)
#define _mm512_scalef_pd foreign::scalef
#define _mm512_scalef_ps foreign::scalef
#define _mm512_mask_shuffle_epi32(kept, places, x, order) foreign::swap_pairs_into(kept, places, x)
