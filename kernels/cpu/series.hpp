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

// The forms for few registers are AVX2's. They also rely on its fused multiply-add.
template <class P>
class Series {
  using T = typename P::Scalar;
  using Bits = typename P::Bits;
  using M = Math<P>;
  using F = Format<T>;
  using Terms = SeriesTerms<T>;

 public:
  static GPUREL_INLINE bool suits_log(const P& x) { return M::is_moderate_and_positive(x); }
  static GPUREL_INLINE P ordinary_log(const P& x) { return log_of(split(x), kBiased); }

  static P log(const P& x) {
    const auto subnormal = x < M::kSmallestNormal;
    const Split parts = split(select(subnormal, x * M::kWhole, x));
    const P inside = log_of(parts, M::indicator(subnormal) * T(F::kFraction) + kBiased);
    const P outside = select(x == T(0), P(-M::kInfinity), P(M::kNaN));
    return select(x <= T(0), outside, select(x < M::kInfinity, inside, x));
  }

  // -log(2^-j (1 + f)) = j log 2 + 2 atanh(s), with s = -f / (2 + f). No j is negative, so it needs
  // no bias.
  static GPUREL_INLINE P minus_log_of_uniform(const P& u) {
    const Bits x = (kIsDouble<T> ? u : u + M::indicator(u < T(0))).bits();
    const Bits below = Bits(Terms::kRootHalf + M::kFractionMask) - x;
    const Bits halvings = below & ~M::kFractionMask;
    P f = M::value(x + halvings) - T(1);
    if constexpr (!kIsDouble<T>) f = select(M::value(halvings) == T(0), u, f);
    const P s = f / (T(-2) - f), z = s * s;
    const P series = fma(z, polynomial(Terms::kLog, z), P(2));
    const P j = exponent_field(below);
    if constexpr (P::kFewRegisters) return fma(s, series, fma(j, P(M::kLn2), P(-kWholeLn2)));
    return fma(s, series, (j - M::kWhole) * M::kLn2);
  }

  // The logarithm as a sum of two floats, to about 1/50 ulp of 1. It needs a fused multiply-add.
  static GPUREL_INLINE std::pair<P, P> extended_log(const P& x) {
    const Split parts = split(x);
    const P sum = parts.f + T(2), s = parts.f / sum, z = s * s;
    const P remainder = fma(-s, parts.f - (sum - T(2)), fma(-s, sum, parts.f));
    const P k = exponent_field(parts.shifted) - kBiased;
    const P whole = k * F::kLn2High, large = whole + (s + s);
    const P rest = fma(k, P(F::kLn2Low), fma(remainder, T(1) - s, (s + s) - (large - whole)));
    const P small = fma(s * z, polynomial(Terms::kLog, z), rest), high = large + small;
    return {high, small - (high - large)};
  }

  static GPUREL_INLINE bool suits_exp(const P& x) { return M::is_within(F::kExpOrdinary, x); }

  static GPUREL_INLINE P ordinary_exp(const P& x) {
    const Reduced e = reduce(x);
    return M::value(exp_of_reduced(e.r).bits() + (e.k_bits << F::kFraction));
  }

  // Scales in two steps, so that overflow and gradual underflow round as they should.
  static P exp(const P& x) {
    const Reduced e = reduce(M::clamp(F::kExpSaturated, x));
    const Bits half = e.k_bits >> 1;
    return exp_of_reduced(e.r) * two_to(half) * two_to(e.k_bits - half);
  }

  static GPUREL_INLINE P ordinary_expm1(const P& x) {
    const Reduced e = reduce(x);
    const P p = expm1_of_reduced(e.r), scale = two_to(e.k_bits);
    return fma(scale, p, scale - T(1));
  }

 private:
  static constexpr T kBiased = M::kWhole + F::kBias, kWholeLn2 = M::kWhole * M::kLn2;

  // With few registers, four vectors go through Horner's rule side by side. Otherwise the rule
  // runs in x^2 over pairs of terms, which halves its chain but holds more values.
  template <int kCount>
  static GPUREL_INLINE P polynomial(const T (&terms)[kCount], const P& x) {
    if constexpr (P::kFewRegisters) {
      P sum = terms[0];
#pragma GCC unroll 16
      for (int i = 1; i < kCount; ++i) sum = fma(sum, x, P(terms[i]));
      return sum;
    }
    const P square = x * x;
    const auto pair = [&](int i) { return fma(P(terms[i]), x, P(terms[i + 1])); };
    P sum = kCount % 2 ? P(terms[0]) : pair(0);
#pragma GCC unroll 8
    for (int i = 2 - kCount % 2; i < kCount; i += 2) sum = fma(sum, square, pair(i));
    return sum;
  }

  // kWhole plus the bits above the fraction.
  static GPUREL_INLINE P exponent_field(const Bits& x) {
    return M::value((x >> F::kFraction) | P(M::kWhole).bits());
  }

  // x = 2^k (1 + f), with 1 + f between the square roots of 1/2 and of 2. The exponent field of
  // `shifted` holds k.
  struct Split {
    Bits shifted;
    P f;
  };
  static GPUREL_INLINE Split split(const P& x) {
    const Bits shifted = x.bits() + (M::kOne - Terms::kRootHalf);
    return {shifted, M::value((shifted & M::kFractionMask) + Terms::kRootHalf) - T(1)};
  }

  // log(1 + f) = 2 atanh(s) = f - s f + s^3 p(s^2), with s = f / (2 + f). The large terms are
  // added last.
  static GPUREL_INLINE P log_of(const Split& x, const P& bias) {
    const P s = x.f / (x.f + T(2)), z = s * s;
    const P rest = fma(z, polynomial(Terms::kLog, z), -x.f), k = exponent_field(x.shifted) - bias;
    if constexpr (P::kFewRegisters) return fma(k, P(M::kLn2), fma(s, rest, x.f));
    return fma(k, P(F::kLn2High), x.f) + fma(s, rest, k * F::kLn2Low);
  }

  // e^x = 2^k e^r. The low bits of `k_bits` hold k.
  struct Reduced {
    Bits k_bits;
    P r;
  };
  static GPUREL_INLINE Reduced reduce(const P& x) {
    constexpr T kShift = T(1.5) * M::kWhole;
    const P shifted = fma(x, P(M::kLog2E), P(kShift)), k = shifted - kShift;
    return {shifted.bits(), fma(k, P(-F::kLn2Low), fma(k, P(-F::kLn2High), x))};
  }
  static GPUREL_INLINE P exp_of_reduced(const P& r) {
    if constexpr (P::kFewRegisters) return fma(fma(polynomial(Terms::kExp, r), r, P(1)), r, P(1));
    return expm1_of_reduced(r) + T(1);
  }
  static GPUREL_INLINE P expm1_of_reduced(const P& r) {
    const P rest = polynomial(Terms::kExp, r);
    return fma(r * r, rest, r);
  }
  static GPUREL_INLINE P two_to(const Bits& k) { return M::value((k << F::kFraction) + M::kOne); }
};

}  // namespace
}  // namespace gpurel
