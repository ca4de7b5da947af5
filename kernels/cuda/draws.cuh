// The random stream, on the device.
#pragma once

#include "../philox.hpp"

namespace gpurel {

// Four words of one part (`word`) of one replicate's stream. Block k holds the exponential draws
// 2k, from w0 and w1, and 2k + 1, from w2 and w3.
GPUREL_INLINE Counter<u32> philox_block(u64 seed, u64 replicate, u32 word, u32 block) {
  Counter<u32> c{block, word, u32(replicate), u32(replicate >> 32)};
#pragma unroll
  for (int round = 0; round < kPhiloxRounds; ++round)
    c = philox_round(c, round_key0(seed, round), round_key1(seed, round));
  return c;
}

// The standard exponential draw that two words give.
template <class T>
GPUREL_INLINE T exponential_of(u32 high, u32 low) {
  const long long odd = (long long)((u64(high) << 21) | (low >> 11) | 1);  // the uniform times 2^53
  if constexpr (sizeof(T) == 8) return -log(T(odd) * T(0x1p-53));
  // float32 cannot hold a uniform near 1, where small draws come from.
  else
    return high >> 31 ? -log1p(T(odd - (1LL << 53)) * T(0x1p-53)) : -log(T(odd) * T(0x1p-53));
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

  template <class T>
  GPUREL_INLINE T integers(int position, u32 bound) {
    if (bound > kOneWordBound) {
      next_pair(position);
      return T(below(bound, w0, w1));
    }
    if (position & 3)
      w0 = w1, w1 = w2, w2 = w3;
    else
      refill(position >> 2);
    return T(below(bound, w0));
  }
};

}  // namespace gpurel
