// The layout of floats, and the functions that need no polynomial.
#pragma once

#include <limits>

#include "pack.hpp"

namespace gpurel {
namespace {

template <class T>
struct Format;

template <>
struct Format<double> {
  static constexpr int kFraction = 52, kBias = 1023;
  static constexpr double kLn2High = 0x1.62e42feep-1, kLn2Low = 0x1.a39ef35793c76p-33;
  static constexpr double kExpOrdinary = 708, kExpSaturated = 750;
};

template <>
struct Format<float> {
  static constexpr int kFraction = 23, kBias = 127;
  static constexpr float kLn2High = 0x1.62e4p-1f, kLn2Low = 0x1.7f7d1cp-20f;
  static constexpr float kExpOrdinary = 87, kExpSaturated = 105;
};

template <class P>
struct Math {
  using T = typename P::Scalar;
  using U = Unsigned<T>;
  using Bits = typename P::Bits;
  using F = Format<T>;

  static constexpr T kInfinity = std::numeric_limits<T>::infinity();
  static constexpr T kNaN = std::numeric_limits<T>::quiet_NaN();
  static constexpr T kSmallestNormal = std::numeric_limits<T>::min();
  static constexpr U kOne = U(F::kBias) << F::kFraction, kFractionMask = (U(1) << F::kFraction) - 1;
  static constexpr U kSign = ~(~U(0) >> 1);
  // From kWhole up, floats are whole numbers, and their low bits are the number itself.
  static constexpr T kWhole = T(U(1) << F::kFraction);
  static constexpr T kLn2 = T(0.6931471805599453), kLog2E = T(1.4426950408889634);

  static GPUREL_INLINE P value(const Bits& bits) { return bits.template as<T>(); }
  static GPUREL_INLINE P abs(const P& x) { return value(x.bits() & ~kSign); }
  template <class Mask>
  static GPUREL_INLINE P indicator(const Mask& mask) {
    return only_where(mask, P(1));
  }

  // Conversions for whole numbers from 0 to kWhole.
  static GPUREL_INLINE P to_float(const Bits& n) { return value(n | P(kWhole).bits()) - kWhole; }

  // In float32 these are any signed 32-bit integers.
  static GPUREL_INLINE P from_integers(const Bits& n) {
    if constexpr (kIsDouble<T>)
      return to_float(n);
    else
      return P::from(
          [&](int i) { return __builtin_convertvector((Vector<int>)n.v[i], Vector<T>); });
  }

  static GPUREL_INLINE P floor(const P& x) {
    const P shift = value((x.bits() & kSign) | P(kWhole).bits());
    const P nearest = (x + shift) - shift;
    return select(abs(x) < kWhole, nearest - indicator(x < nearest), x);
  }

  // y, made negative where x is.
  static GPUREL_INLINE P negative_if(const P& x, const P& y) {
    return value(y.bits() | (x.bits() & kSign));
  }

  // NaN stays NaN.
  static GPUREL_INLINE P clamp(T limit, const P& x) {
    return greater(P(-limit), lesser(P(limit), x));
  }

  // These three are true if they hold in every lane, and false for NaN.
  static GPUREL_INLINE bool is_within(T limit, const P& x) {
    return !any_bits(P(limit).bits() - abs(x).bits(), kSign);
  }
  // A moderate magnitude has its exponent in the middle half: 2^-511 to 2^513, or 2^-63 to 2^65.
  static GPUREL_INLINE bool is_moderate(const P& x) {
    return !any_bits(x.bits() - (kSign >> 2), kSign >> 1);
  }
  static GPUREL_INLINE bool is_moderate_and_positive(const P& x) {
    return !any_bits(x.bits() - (kSign >> 2), kSign | kSign >> 1);
  }

  // As in NumPy, a NaN on either side is the result.
  static GPUREL_INLINE P minimum(const P& a, const P& b) { return select(a != a, a, lesser(a, b)); }
  static GPUREL_INLINE P maximum(const P& a, const P& b) {
    return select(a != a, a, greater(a, b));
  }
};

}  // namespace
}  // namespace gpurel
