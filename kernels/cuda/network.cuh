// Sorts within one thread.
#pragma once

#include "../cuda/operations.cuh"

namespace gpurel {

// Batcher's merge exchange (Knuth 1973, algorithm 5.2.2M). Its comparisons do not depend on the
// data, so a warp never diverges and its accesses to local memory coalesce. Left to itself,
// NVRTC unrolls it for sm_100 and later into code that takes many seconds to compile.
template <int kSize, class F>
GPUREL_INLINE void merge_exchange(F order) {
  int top = 1;
  while (2 * top < kSize) top *= 2;
  for (int p = top; p > 0; p /= 2)
    for (int q = top, r = 0, d = p; d > 0; d = q - p, q /= 2, r = p)
#pragma unroll 1
      for (int block = r; block + d < kSize; block += 2 * p)
#pragma unroll 4
        for (int i = block; i < block + p && i + d < kSize; ++i) order(i, i + d);
}

constexpr int power_of_two_below(int size) {
  return size > 2 ? 2 * power_of_two_below((size + 1) / 2) : 1;
}

// The same comparisons with every index a constant, so that the values can stay in registers.
template <int kSize, int kP = power_of_two_below(kSize), int kQ = power_of_two_below(kSize),
          int kR = 0, int kD = kP, class F>
GPUREL_INLINE void unrolled_merge_exchange(F order) {
#pragma unroll
  for (int i = 0; i + kD < kSize; ++i)
    if ((i & kP) == kR) order(i, i + kD);
  if constexpr (kQ > kP)
    unrolled_merge_exchange<kSize, kP, kQ / 2, kP, kQ - kP>(order);
  else if constexpr (kP > 1)
    unrolled_merge_exchange<kSize, kP / 2>(order);
}

template <int kSize, class T>
GPUREL_INLINE void sort(T* x) {
  merge_exchange<kSize>([x](int i, int j) {
    const T a = x[i], b = x[j];
    const bool swap = b < a || a != a;
    x[i] = swap ? b : a;
    x[j] = swap ? a : b;
  });
}

// kSize keys, followed by their values.
template <int kSize, class T>
GPUREL_INLINE void sort_by(T* x) {
  for (int i = 0; i < kSize; ++i) x[i] = x[i] == x[i] ? x[i] : infinity<T>();
  merge_exchange<kSize>([x](int i, int j) {
    const T a = x[i], b = x[j], u = x[kSize + i], v = x[kSize + j];
    const bool swap = b < a || (b == a && v < u);
    x[i] = swap ? b : a, x[kSize + i] = swap ? v : u;
    x[j] = swap ? a : b, x[kSize + j] = swap ? u : v;
  });
}

}  // namespace gpurel
