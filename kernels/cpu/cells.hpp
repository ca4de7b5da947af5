// Logarithms and exponentials for AVX-512, which looks 16 cells up in its registers (the method is
// Tang's 1989, 1990). Its instructions on exponents deal with the special values themselves.
#pragma once

#include "cell_tables.hpp"
#include "math.hpp"

namespace gpurel {
namespace {

#if defined(__AVX512F__)
// The low four bits of each lane of `cell` choose.
template <class T, int N>
GPUREL_INLINE Pack<T, N> look_up(const T (&table)[16], const Pack<T, N>& cell) {
  return Pack<T, N>::from([&](int i) {
    if constexpr (kIsDouble<T>)
      return _mm512_permutex2var_pd(_mm512_load_pd(table), (__m512i)cell.v[i],
                                    _mm512_load_pd(table + 8));
    else
      return _mm512_permutexvar_ps((__m512i)cell.v[i], _mm512_load_ps(table));
  });
}

// x 2^floor(k)
template <class T, int N>
GPUREL_INLINE Pack<T, N> scale(const Pack<T, N>& x, const Pack<T, N>& k) {
  return Pack<T, N>::from([&](int i) {
    if constexpr (kIsDouble<T>)
      return _mm512_scalef_pd(x.v[i], k.v[i]);
    else
      return _mm512_scalef_ps(x.v[i], k.v[i]);
  });
}

template <class T, int N>
GPUREL_INLINE Pack<T, N> exponent_of(const Pack<T, N>& x) {
  return Pack<T, N>::from([&](int i) {
    if constexpr (kIsDouble<T>)
      return _mm512_getexp_pd(x.v[i]);
    else
      return _mm512_getexp_ps(x.v[i]);
  });
}

// From 1 to 2, or NaN if x is negative.
template <class T, int N>
GPUREL_INLINE Pack<T, N> fraction_of(const Pack<T, N>& x) {
  return Pack<T, N>::from([&](int i) {
    if constexpr (kIsDouble<T>)
      return _mm512_getmant_pd(x.v[i], _MM_MANT_NORM_1_2, _MM_MANT_SIGN_nan);
    else
      return _mm512_getmant_ps(x.v[i], _MM_MANT_NORM_1_2, _MM_MANT_SIGN_nan);
  });
}
#endif

template <class P>
class Cells {
  using T = typename P::Scalar;
  using M = Math<P>;
  using F = Format<T>;
  using Tables = CellTables<T>;

 public:
  static GPUREL_INLINE bool suits_log(const P&) { return true; }
  static GPUREL_INLINE P ordinary_log(const P& x) { return log(x); }

  static GPUREL_INLINE P log(const P& x) {
    const Split parts = split(x);
    const P r = fma(parts.fraction, parts.inverse, P(-1));
    return fma(parts.exponent, P(M::kLn2), parts.logarithm) + series(Tables::kLog, r);
  }

  static GPUREL_INLINE P minus_log_of_uniform(const P& u) {
    const auto minus_log = [](const Split& parts, const P& r) __attribute__((always_inline)) {
      return fma(parts.exponent, P(-M::kLn2), -parts.logarithm) - series(Tables::kLog, r);
    };
    if constexpr (kIsDouble<T>) {
      const Split parts = split(u);
      return minus_log(parts, fma(parts.fraction, parts.inverse, P(-1)));
    } else {
      const P lacking = M::indicator(u < T(0));
      const Split parts = split(u + lacking);
      const P inverse = scale(parts.inverse, -parts.exponent);
      return minus_log(parts, fma(u, inverse, fma(lacking, inverse, P(-1))));
    }
  }

  static GPUREL_INLINE bool suits_exp(const P&) { return true; }
  static GPUREL_INLINE P ordinary_exp(const P& x) { return exp(x); }

  static GPUREL_INLINE P exp(const P& x) {
    const Reduced e = reduce(M::clamp(F::kExpSaturated, x));
    const P power = look_up(Tables::kPowers, e.cell);
    return scale(fma(power, series(Tables::kExp, e.r), power), e.k);
  }

  static GPUREL_INLINE P ordinary_expm1(const P& x) {
    const Reduced e = reduce(x);
    const P power = scale(look_up(Tables::kPowers, e.cell), e.k);
    return fma(power, series(Tables::kExpm1, e.r + look_up(Tables::kRests, e.cell)), power - T(1));
  }

 private:
  // r + r^2 q(r)
  template <int kCount>
  static GPUREL_INLINE P series(const T (&terms)[kCount], const P& r) {
    P sum = terms[0];
#pragma GCC unroll 8
    for (int i = 1; i < kCount; ++i) sum = fma(sum, r, P(terms[i]));
    return fma(r * r, sum, r);
  }

  // A fraction's cell is the nearest of 1 + j / 15.
  struct Split {
    P exponent, fraction, inverse, logarithm;
  };
  static GPUREL_INLINE Split split(const P& x) {
    const P exponent = exponent_of(x), fraction = fraction_of(x);
    const P cell = fma(fraction, P(15), P(T(1.5) * M::kWhole - 15));
    return {exponent, fraction, look_up(Tables::kInverses, cell),
            look_up(Tables::kLogarithms, cell)};
  }

  // x = k log 2 + r, where k is a whole number of sixteenths.
  struct Reduced {
    P cell, k, r;
  };
  static GPUREL_INLINE Reduced reduce(const P& x) {
    constexpr T kShift = T(1.5) * M::kWhole / 16;
    const P cell = fma(x, P(M::kLog2E), P(kShift)), k = cell - kShift;
    return {cell, k, fma(k, P(-F::kLn2Low), fma(k, P(-F::kLn2High), x))};
  }
};

}  // namespace
}  // namespace gpurel
