// Integer draws in ascending order. Sorting them takes no float64 instruction.
// Positions must be asked for in order, from 0.
#pragma once

#include "../cuda/draws.cuh"
#include "../cuda/network.cuh"

namespace gpurel {

// For few draws, below at most 256. Registers cannot be indexed by a variable, so the sorted draws
// wait in a queue of bytes, and the loop that reads them need not be unrolled.
template <int kSize, u32 kBound>
struct SortedInRegisters {
  static_assert(kBound <= 256);
  static constexpr int kWords = (kSize + 3) / 4;
  u32 queue[kWords] = {};

  GPUREL_INLINE explicit SortedInRegisters(Draws draws) {
    // The draws are compared as float32, in the low bits of 1. NVRTC takes many seconds to study
    // so long a chain of integer minima.
    constexpr u32 kOne = 0x3F800000;
    float x[kSize];
#pragma unroll
    for (int i = 0; i < kSize; ++i) x[i] = __uint_as_float(kOne + draws.integer(i, kBound));
    unrolled_merge_exchange<kSize>([&x](int i, int j) {
      const float a = x[i], b = x[j];
      x[i] = fminf(a, b), x[j] = fmaxf(a, b);
    });
#pragma unroll
    for (int i = 0; i < kSize; ++i) queue[i / 4] += (__float_as_uint(x[i]) - kOne) << i % 4 * 8;
  }

  GPUREL_INLINE u32 integer(int position) {
    const u32 word = queue[0];
    if (position % 4 == 3) {
#pragma unroll
      for (int k = 1; k < kWords; ++k) queue[k - 1] = queue[k];
    }
    return word >> position % 4 * 8 & 255;
  }
};

template <int kSize, u32 kBound>
struct SortedInMemory {
  u32 x[kSize];

  GPUREL_INLINE explicit SortedInMemory(Draws draws) {
#pragma unroll 4
    for (int i = 0; i < kSize; ++i) x[i] = draws.integer(i, kBound);
    merge_exchange<kSize>([this](int i, int j) {
      const u32 a = x[i], b = x[j];
      x[i] = min(a, b), x[j] = max(a, b);
    });
  }

  GPUREL_INLINE u32 integer(int position) const { return x[position]; }
};

}  // namespace gpurel
