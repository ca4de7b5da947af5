// x^y for an exponent that differs between replicates, as the shape of a fitted Weibull law does.
#pragma once

#include "elementary.hpp"

namespace gpurel {
namespace {

#if defined(__FMA__) || defined(__aarch64__)
constexpr bool kHasFma = true;
#else
constexpr bool kHasFma = false;
#endif

// Lanes take exp(y log x), within 3 ulp, unless they need the C library: for special values, for
// large exponents, and for multiples of 1/16, whose powers may be exact.
template <class P>
P power(const P& x, const P& y) {
  using T = typename P::Scalar;
  using M = Math<P>;
  P result = 0;
  typename P::Bits done = 0;
  if constexpr (kHasFma) {
    const auto [high, low] = Series<P>::extended_log(x);
    const P exponent = y * high, leading = Exp::ordinary(exponent);
    const P sixteenths = y * T(16),
            nearest = (sixteenths + T(1.5) * M::kWhole) - T(1.5) * M::kWhole;
    done = (P(M::kSmallestNormal) <= x) & (x < M::kInfinity) & (M::abs(y) <= T(32)) &
           (M::abs(exponent) <= Format<T>::kExpOrdinary) & (sixteenths != nearest);
    result = select(y == T(1), x, fma(leading, fma(y, low, fma(y, high, -exponent)), leading));
    done = done | (y == T(1));  // where iterations often start
  }
  if (any(~done))
    for (int i = 0; i < P::kLanes; ++i)
      if (!done.lanes()[i]) result.lanes()[i] = T(__builtin_pow(x.lanes()[i], y.lanes()[i]));
  return result;
}

}  // namespace
}  // namespace gpurel
