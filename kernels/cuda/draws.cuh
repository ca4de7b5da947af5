// The random stream, on the device.
#pragma once

#include "../cuda/elementary.cuh"
#include "../philox.hpp"

namespace gpurel {

// Four words of one part (`word`) of one replicate's stream. Block k holds the exponential draws
// 2k, from w0 and w1, and 2k + 1, from w2 and w3.
// The rounds are `philox_round`, in the form in which both halves of a product take one
// instruction.
GPUREL_INLINE Counter<u32> philox_block(u64 seed, u64 replicate, u32 word, u32 block) {
  Counter<u32> c{block, word, u32(replicate), u32(replicate >> 32)};
#pragma unroll
  for (int round = 0; round < kPhiloxRounds; ++round)
    c = {__umulhi(c.w2, kPhiloxFactor1) ^ c.w1 ^ round_key0(seed, round), c.w2 * kPhiloxFactor1,
         __umulhi(c.w0, kPhiloxFactor0) ^ c.w3 ^ round_key1(seed, round), c.w0 * kPhiloxFactor0};
  return c;
}

GPUREL_INLINE double double_exponential(u32 high, u32 low) {
  const double above_one = __hiloint2double(0x3FF00000 | high >> 12, high << 20 | low >> 12);
  return -log_of_normal(above_one - (1 - 0x1p-53));  // the difference is the uniform, exactly
}

// float32 cannot hold a uniform near 1, where small draws come from. So the uniform is kept as
// base + offset, with base the nearer of 0 and 1, until it has become 2^k (1 + r).
GPUREL_INLINE float float_exponential(u32 high, u32 low) {
  constexpr int kOne = 0x3F800000, kRootOfHalf = 0x3F3504F3;
  const u32 upper = int(high) >> 31;  // all ones above 1/2, where inverting u gives 1 - u
  const u32 first = (high ^ upper) >> 8, second = (((high << 24 | low >> 8) ^ upper) & ~15u) | 8;
  const float unit = __uint_as_float(__float_as_uint(0x1p-24f) | (high & 0x80000000));
  const float base = __uint_as_float(upper & kOne);
  const float offset = fma(float(second), 0x1p-32f, float(first)) * unit;
  const int k = (__float_as_int(base + offset) - kRootOfHalf) >> 23;
  const float scale = __int_as_float(kOne - k * (1 << 23));
  const float r = fma(offset, scale, fma(base, scale, -1.0f));
  return -fma(float(k), float(kLog2), near_identity(r, kFloatLogTerms));
}

// The standard exponential draw that two words give.
template <class T>
GPUREL_INLINE T exponential_of(u32 high, u32 low) {
  if constexpr (sizeof(T) == 8)
    return double_exponential(high, low);
  else
    return float_exponential(high, low);
}

// One part of one replicate's stream. Positions must be asked for in order, from 0.
struct Draws {
  u64 seed, replicate;
  u32 word;
  u32 w0 = 0, w1 = 0, w2 = 0, w3 = 0;  // the words not yet used, first in w0

  GPUREL_INLINE void refill(int block) {
    const Counter<u32> c = philox_block(seed, replicate, word, block);
    w0 = c.w0, w1 = c.w1, w2 = c.w2, w3 = c.w3;
  }

  GPUREL_INLINE void next_pair(int position) {
    if (position & 1)
      w0 = w2, w1 = w3;
    else
      refill(position >> 1);
  }

  template <class T>
  GPUREL_INLINE T exponential(int position) {
    next_pair(position);
    return exponential_of<T>(w0, w1);
  }

  GPUREL_INLINE u32 integer(int position, u32 bound) {
    if (bound > kOneWordBound) {
      next_pair(position);
      return below(bound, w0, w1);
    }
    if (position & 3)
      w0 = w1, w1 = w2, w2 = w3;
    else
      refill(position >> 2);
    return below(bound, w0);
  }
};

}  // namespace gpurel
