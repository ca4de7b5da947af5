// Vectors of 32-bit words, and Philox's rounds on them.
#pragma once

#include <utility>

#include "pack.hpp"

namespace gpurel {
namespace {

// In each group of four lanes, a0 b0 a1 b1 if kHalf is 0, and a2 b2 a3 b3 if it is 1.
template <int kHalf>
GPUREL_INLINE Vector<u32> interleave(Vector<u32> a, Vector<u32> b) {
#ifdef GPUREL_X86
  using Integers = Vector<long long>;
  return (Vector<u32>)(kHalf ? GPUREL_X86(unpackhi_epi32)((Integers)a, (Integers)b)
                             : GPUREL_X86(unpacklo_epi32)((Integers)a, (Integers)b));
#else
  return Vector<u32>{a[2 * kHalf], b[2 * kHalf], a[2 * kHalf + 1], b[2 * kHalf + 1]};
#endif
}

#ifdef GPUREL_X86
// The 64-bit products of the even lanes, and those of the odd ones.
template <int N>
GPUREL_INLINE std::pair<Pack<u32, N>, Pack<u32, N>> alternate_products(const Pack<u32, N>& x,
                                                                       u32 factor) {
  const auto times = [factor](const Pack<u64, N>& pairs) {
    return Pack<u32, N>::from([&](int i) {
      return GPUREL_X86(mul_epu32)((Vector<long long>)pairs.v[i], Vector<long long>{} + factor);
    });
  };
  const Pack<u64, N> pairs = x.template as<u64>();
  return {times(pairs), times(pairs >> 32)};
}
#endif

template <int N>
GPUREL_INLINE Product<Pack<u32, N>> multiply(const Pack<u32, N>& x, u32 factor) {
  using P = Pack<u32, N>;
#if defined(__AVX512F__)
  const auto [even, odd] = alternate_products(x, factor);
  const auto merge = [](const P& kept, __mmask16 places, const P& swapped) {
    return P::from([&](int i) {
      return _mm512_mask_shuffle_epi32((__m512i)kept.v[i], places, (__m512i)swapped.v[i],
                                       _MM_PERM_CDAB);
    });
  };
  return {merge(odd, 0x5555, even), merge(even, 0xAAAA, odd)};
#elif defined(GPUREL_X86)
  const auto wide = [factor](const P& spread) {
    return Pack<float, N>::from([&](int i) {
      return GPUREL_X86(mul_epu32)((Vector<long long>)spread.v[i], Vector<long long>{} + factor);
    });
  };
  const P first = P::from([&](int i) { return interleave<0>(x.v[i], x.v[i]); });
  const P second = P::from([&](int i) { return interleave<1>(x.v[i], x.v[i]); });
  const auto a = wide(first), b = wide(second);
  return {P::from([&](int i) { return GPUREL_X86(shuffle_ps)(a.v[i], b.v[i], 0xDD); }),
          P::from([&](int i) { return GPUREL_X86(shuffle_ps)(a.v[i], b.v[i], 0x88); })};
#elif defined(__aarch64__)
  const P a = P::from([&](int i) { return vmull_n_u32(vget_low_u32(x.v[i]), factor); });
  const P b = P::from([&](int i) { return vmull_high_n_u32(x.v[i], factor); });
  return {P::from([&](int i) { return vuzp2q_u32(a.v[i], b.v[i]); }),
          P::from([&](int i) { return vuzp1q_u32(a.v[i], b.v[i]); })};
#else
  return {each_lane<P>([&](int i) { return u64(x.lanes()[i]) * factor >> 32; }), x * factor};
#endif
}

// AVX2 saves a shuffle if the high words may come crossed: with the middle two of each four lanes
// exchanged. On other processors nothing is crossed.
#if defined(__AVX2__) && !defined(__AVX512F__)
template <int N>
GPUREL_INLINE Pack<u32, N> crossed(const Pack<u32, N>& x) {
  return Pack<u32, N>::from([&](int i) { return _mm256_shuffle_epi32((__m256i)x.v[i], 0xD8); });
}

template <int N>
GPUREL_INLINE Product<Pack<u32, N>> multiply_crossed(const Pack<u32, N>& x, u32 factor) {
  const auto products = alternate_products(x, factor);
  const auto high = [&](int i) {
    return _mm256_shuffle_ps((__m256)products.first.v[i], (__m256)products.second.v[i], 0xDD);
  };
  const auto low = [&](int i) {
    return _mm256_mullo_epi32((__m256i)x.v[i], _mm256_set1_epi32(factor));
  };
  return {Pack<u32, N>::from(high), Pack<u32, N>::from(low)};
}
#else
template <int N>
GPUREL_INLINE Pack<u32, N> crossed(const Pack<u32, N>& x) {
  return x;
}

template <int N>
GPUREL_INLINE Product<Pack<u32, N>> multiply_crossed(const Pack<u32, N>& x, u32 factor) {
  return multiply(x, factor);
}
#endif

// Four vectors in flight hide the latency of a round. AVX2's registers hold two, and spilling the
// others costs half as much again whenever the core's other thread is busy.
using Words = Pack<u32, kVectorBytes == 32 ? 2 : 4>;
using Keys = u32[kPhiloxRounds][2];

// The rounds from kFirst on. Words 1 and 3 come in crossed, and stay so until the end.
template <int kFirst, class W = Words>
GPUREL_INLINE Counter<W> rounds_from(Counter<W> c, const Keys& keys) {
#pragma GCC unroll 10
  for (int round = kFirst; round < kPhiloxRounds; ++round) {
    const Product<W> p0 = multiply_crossed(c.w0, kPhiloxFactor0);
    const Product<W> p1 = multiply_crossed(c.w2, kPhiloxFactor1);
    c = {c.w1 ^ keys[round][0] ^ p1.high, p1.low, c.w3 ^ keys[round][1] ^ p0.high, p0.low};
  }
  return {c.w0, crossed(c.w1), c.w2, crossed(c.w3)};
}

}  // namespace
}  // namespace gpurel
