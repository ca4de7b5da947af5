// Logarithms and exponentials by series alone, for processors that cannot look a table up in
// their registers. `elementary.hpp` says what the functions promise.
#pragma once

#include <utility>

#include "math.hpp"

namespace gpurel {
namespace {

// The polynomials are Chebyshev fits, highest power first:
//   log:  (2 atanh(s) - 2 s) / s^3 in s^2, for |s| <= 0.1716
//   exp:  (e^r - 1 - r) / r^2, for |r| <= log(2) / 2
template <class T>
struct SeriesTerms;

template <>
struct SeriesTerms<double> {
  static constexpr u64 kRootHalf = 0x3FE6A09E667F3BCD;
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
struct SeriesTerms<float> {
  static constexpr u32 kRootHalf = 0x3F3504F3;
  static constexpr float kLog[] = {0.295800462f, 0.399887784f, 0.66666685f};
  static constexpr float kExp[] = {0.00139262508f, 0.00836323288f, 0.0416665542f, 0.166665767f,
                                   0.5f};
};

template <class P>
class Series {
  using T = typename P::Scalar;
  using Bits = typename P::Bits;
  using M = Math<P>;
  using F = Format<T>;
  using Terms = SeriesTerms<T>;

 public:
  static GPUREL_INLINE bool suits_log(const P& x) { return M::is_moderate_and_positive(x); }
  static GPUREL_INLINE P ordinary_log(const P& x) { return log_of(split(x)); }

  static P log(const P& x) {
    const auto subnormal = x < M::kSmallestNormal;
    Split parts = split(select(subnormal, x * M::kWhole, x));
    parts.k = parts.k - M::indicator(subnormal) * T(F::kFraction);
    const P outside = select(x == T(0), P(-M::kInfinity), P(M::kNaN));
    return select(x <= T(0), outside, select(x < M::kInfinity, log_of(parts), x));
  }

  // -log(2^k (1 + f)) = -k log 2 + 2 atanh(s), with s = -f / (2 + f).
  static GPUREL_INLINE P minus_log_of_uniform(const P& u) {
    Split x = split(kIsDouble<T> ? u : u + M::indicator(u < T(0)));
    if constexpr (!kIsDouble<T>) x.f = select(x.k == T(0), u, x.f);
    const P s = x.f / (T(-2) - x.f), z = s * s;
    return fma(s, fma(z, polynomial(Terms::kLog, z, z * z), P(2)), x.k * -M::kLn2);
  }

  // The logarithm as a sum of two floats, to about 1/50 ulp of 1. It needs a fused multiply-add.
  static GPUREL_INLINE std::pair<P, P> extended_log(const P& x) {
    const Split parts = split(x);
    const P sum = parts.f + T(2), s = parts.f / sum, z = s * s;
    const P remainder = fma(-s, parts.f - (sum - T(2)), fma(-s, sum, parts.f));
    const P whole = parts.k * F::kLn2High, large = whole + (s + s);
    const P rest = fma(parts.k, P(F::kLn2Low), fma(remainder, T(1) - s, (s + s) - (large - whole)));
    const P small = fma(s * z, polynomial(Terms::kLog, z, z * z), rest), high = large + small;
    return {high, small - (high - large)};
  }

  static GPUREL_INLINE bool suits_exp(const P& x) { return M::is_within(F::kExpOrdinary, x); }

  static GPUREL_INLINE P ordinary_exp(const P& x) {
    const Reduced e = reduce(x);
    return M::value((e.p + T(1)).bits() + (e.k_bits << F::kFraction));
  }

  // Scales in two steps, so that overflow and gradual underflow round as they should.
  static P exp(const P& x) {
    const Reduced e = reduce(M::clamp(F::kExpSaturated, x));
    const Bits half = e.k_bits >> 1;
    return (e.p + T(1)) * two_to(half) * two_to(e.k_bits - half);
  }

  static GPUREL_INLINE P ordinary_expm1(const P& x) {
    const Reduced e = reduce(x);
    const P scale = two_to(e.k_bits);
    return fma(scale, e.p, scale - T(1));
  }

 private:
  // Horner's rule in x^2 over pairs of terms: half the chain of the plain rule.
  template <int kCount>
  static GPUREL_INLINE P polynomial(const T (&terms)[kCount], const P& x, const P& square) {
    const auto pair = [&](int i) { return fma(P(terms[i]), x, P(terms[i + 1])); };
    P sum = kCount % 2 ? P(terms[0]) : pair(0);
#pragma GCC unroll 8
    for (int i = 2 - kCount % 2; i < kCount; i += 2) sum = fma(sum, square, pair(i));
    return sum;
  }

  // x = 2^k (1 + f), with 1 + f between the square roots of 1/2 and of 2.
  struct Split {
    P k, f;
  };
  static GPUREL_INLINE Split split(const P& x) {
    const Bits shifted = x.bits() + (M::kOne - Terms::kRootHalf);
    const P k = M::value((shifted >> F::kFraction) | P(M::kWhole).bits()) - (M::kWhole + F::kBias);
    return {k, M::value((shifted & M::kFractionMask) + Terms::kRootHalf) - T(1)};
  }

  // log(1 + f) = 2 atanh(s) = f - s f + s^3 p(s^2), with s = f / (2 + f). The large terms are
  // added last, and everything but the polynomial lies off the longest chain of dependence.
  static GPUREL_INLINE P log_of(const Split& x) {
    const P s = x.f / (x.f + T(2)), z = s * s;
    const P large = fma(x.k, P(F::kLn2High), x.f), small = fma(-s, x.f, x.k * F::kLn2Low);
    return large + fma(s * z, polynomial(Terms::kLog, z, z * z), small);
  }

  // e^x = 2^k (1 + p). The low bits of `k_bits` hold k.
  struct Reduced {
    Bits k_bits;
    P p;
  };
  static GPUREL_INLINE Reduced reduce(const P& x) {
    constexpr T kShift = T(1.5) * M::kWhole;
    const P shifted = fma(x, P(M::kLog2E), P(kShift)), k = shifted - kShift;
    const P r = fma(k, P(-F::kLn2Low), fma(k, P(-F::kLn2High), x));
    const P square = r * r;
    return {shifted.bits(), fma(square, polynomial(Terms::kExp, r, square), r)};
  }
  static GPUREL_INLINE P two_to(const Bits& k) { return M::value((k << F::kFraction) + M::kOne); }
};

}  // namespace
}  // namespace gpurel
