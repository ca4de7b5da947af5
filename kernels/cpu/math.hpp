// Vector log and exp within 2 ulp, with NumPy's treatment of 0, infinities, NaN and subnormals.
// Each has a short path for ordinary arguments, which gives the same bits as its general path,
// and a test that sets the top bit for the others.
#pragma once

#include <limits>

#include "pack.hpp"

namespace gpurel {
namespace {

// The polynomials are Chebyshev fits, highest power first:
//   log:  (2 atanh(s) - 2 s) / s^3 in s^2, for |s| <= 0.1716
//   exp:  (e^r - 1 - r) / r^2, for |r| <= log(2) / 2
template <class T>
struct Format;

template <>
struct Format<double> {
  static constexpr int kFraction = 52, kBias = 1023;
  static constexpr u64 kRootHalf = 0x3FE6A09E667F3BCD;
  static constexpr double kLn2High = 0x1.62e42feep-1, kLn2Low = 0x1.a39ef35793c76p-33;
  static constexpr double kExpOrdinary = 708, kExpSaturated = 750;
  static constexpr double kLog[] = {0.14616576421644387, 0.15331711346672997, 0.18182889433757515,
                                    0.22222211130560726, 0.28571428626001427, 0.3999999999989945,
                                    0.666666666666667};
  static constexpr double kExp[] = {2.5100472505694996e-08, 2.7620201591031547e-07,
                                    2.7557268276905696e-06, 2.4801521057868204e-05,
                                    0.00019841269863171557, 0.0013888888917367081,
                                    0.008333333333330039,   0.041666666666623824,
                                    0.16666666666666669,    0.5000000000000001};
};

template <>
struct Format<float> {
  static constexpr int kFraction = 23, kBias = 127;
  static constexpr u32 kRootHalf = 0x3F3504F3;
  static constexpr float kLn2High = 0x1.62e4p-1f, kLn2Low = 0x1.7f7d1cp-20f;
  static constexpr float kExpOrdinary = 87, kExpSaturated = 105;
  static constexpr float kLog[] = {0.295800462f, 0.399887784f, 0.66666685f};
  static constexpr float kExp[] = {0.00139262508f, 0.00836323288f, 0.0416665542f, 0.166665767f,
                                   0.5f};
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
  // From kWhole up, floats are whole numbers, and their low bits are the number itself.
  static constexpr T kWhole = T(U(1) << F::kFraction);
  static constexpr T kLn2 = T(0.6931471805599453), kLog2E = T(1.4426950408889634);

  static GPUREL_INLINE P value(const Bits& bits) { return bits.template as<T>(); }
  static GPUREL_INLINE P abs(const P& x) { return value(x.bits() & (~U(0) >> 1)); }
  static GPUREL_INLINE P indicator(const Bits& mask) { return value(mask & kOne); }

  // Conversions for whole numbers from 0 to kWhole.
  static GPUREL_INLINE P to_float(const Bits& n) { return value(n | P(kWhole).bits()) - kWhole; }

  static GPUREL_INLINE P floor(const P& x) {
    const P shift = value((x.bits() & ~(~U(0) >> 1)) | P(kWhole).bits());
    const P nearest = (x + shift) - shift;
    return select(abs(x) < kWhole, nearest - indicator(x < nearest), x);
  }

  template <int Terms>
  static GPUREL_INLINE P polynomial(const T (&coefficients)[Terms], const P& x) {
    // Horner's rule in x^2 over pairs of terms: half the chain of the plain rule.
    const auto pair = [&](int i) { return fma(P(coefficients[i]), x, P(coefficients[i + 1])); };
    const P square = x * x;
    P sum = Terms % 2 ? P(coefficients[0]) : pair(0);
#pragma GCC unroll 8
    for (int i = 2 - Terms % 2; i < Terms; i += 2) sum = fma(sum, square, pair(i));
    return sum;
  }

  // x = 2^k (1 + f), with 1 + f between the square roots of 1/2 and of 2.
  struct Split {
    P k, f;
  };
  static GPUREL_INLINE Split split(const P& x) {
    const Bits shifted = x.bits() + (kOne - F::kRootHalf);
    const P k = value((shifted >> F::kFraction) | P(kWhole).bits()) - (kWhole + F::kBias);
    return {k, value((shifted & kFractionMask) + F::kRootHalf) - T(1)};
  }

  // log(1 + f) = 2 atanh(s) = f - s f + s^3 p(s^2), with s = f / (2 + f). The large terms are
  // added last, and everything but the polynomial lies off the longest chain of dependence.
  static GPUREL_INLINE P log_of(const Split& x) {
    const P s = x.f / (x.f + T(2)), z = s * s;
    const P large = fma(x.k, P(F::kLn2High), x.f), small = fma(-s, x.f, x.k * F::kLn2Low);
    return large + fma(s * z, polynomial(F::kLog, z), small);
  }

  static GPUREL_INLINE Bits unusual_for_log(const P& x) {
    return (x.bits() - P(kSmallestNormal).bits()) |
           (P(std::numeric_limits<T>::max()).bits() - x.bits());
  }
  static GPUREL_INLINE P ordinary_log(const P& x) { return log_of(split(x)); }

  static P log(const P& x) {
    const Bits subnormal = x < kSmallestNormal;
    Split parts = split(select(subnormal, x * kWhole, x));
    parts.k = parts.k - indicator(subnormal) * T(F::kFraction);
    const P special = select(x == T(0), P(-kInfinity), select(x < T(0), P(kNaN), x));
    return select((P(0) < x) & (x < kInfinity), log_of(parts), special);
  }

  // What rounding takes from 1 + x is put back through the derivative.
  static GPUREL_INLINE P lost(const P& x) { return (x - ((x + T(1)) - T(1))) / (x + T(1)); }
  static GPUREL_INLINE Bits unusual_for_log1p(const P& x) { return unusual_for_log(x + T(1)); }
  static GPUREL_INLINE P ordinary_log1p(const P& x) { return ordinary_log(x + T(1)) + lost(x); }
  static P log1p(const P& x) { return log(x + T(1)) + select(lost(x) == lost(x), lost(x), P(0)); }

  // e^x = 2^k (1 + p). The low bits of `k_bits` hold k.
  struct Reduced {
    Bits k_bits;
    P p;
  };
  static GPUREL_INLINE Reduced reduce(const P& x) {
    const P shifted = fma(x, P(kLog2E), P(T(1.5) * kWhole)), k = shifted - T(1.5) * kWhole;
    const P r = fma(k, P(-F::kLn2Low), fma(k, P(-F::kLn2High), x));
    return {shifted.bits(), fma(r * r, polynomial(F::kExp, r), r)};
  }
  static GPUREL_INLINE P two_to(const Bits& k) { return value((k << F::kFraction) + kOne); }

  static GPUREL_INLINE Bits unusual_for_exp(const P& x) {
    return P(F::kExpOrdinary).bits() - abs(x).bits();
  }
  static GPUREL_INLINE P ordinary_exp(const P& x) {
    const Reduced e = reduce(x);
    return value((e.p + T(1)).bits() + (e.k_bits << F::kFraction));
  }

  // Scales in two steps, so that overflow and gradual underflow round as they should.
  static P exp(const P& x) {
    const Reduced e = reduce(greater(P(-F::kExpSaturated), lesser(P(F::kExpSaturated), x)));
    const Bits half = e.k_bits >> 1;
    return (e.p + T(1)) * two_to(half) * two_to(e.k_bits - half);
  }

  static GPUREL_INLINE P ordinary_expm1(const P& x) {
    const Reduced e = reduce(x);
    const P scale = two_to(e.k_bits);
    return fma(scale, e.p, scale - T(1));
  }

  static P expm1(const P& x) {
    return select(abs(x) <= F::kExpOrdinary, ordinary_expm1(x), exp(x) - T(1));
  }

  static P power(const P& x, const P& y) {
    return each_lane<P>([&](int i) { return T(__builtin_pow(x.lanes()[i], y.lanes()[i])); });
  }

  // As in NumPy, a NaN on either side is the result.
  static GPUREL_INLINE P minimum(const P& a, const P& b) { return select(a != a, a, lesser(a, b)); }
  static GPUREL_INLINE P maximum(const P& a, const P& b) {
    return select(a != a, a, greater(a, b));
  }
};

}  // namespace
}  // namespace gpurel
