// The device form of the operations that are more than one expression.
#pragma once

#include "../philox.hpp"
#include "../spline.hpp"

namespace gpurel {

template <class T>
GPUREL_INLINE T infinity() {
  return T(__int_as_float(0x7F800000));
}

// As in NumPy, a NaN on either side is the result.
template <class T>
GPUREL_INLINE T minimum(T a, T b) {
  return a < b || a != a ? a : b;
}
template <class T>
GPUREL_INLINE T maximum(T a, T b) {
  return a > b || a != a ? a : b;
}

template <class T>
GPUREL_INLINE T advance(T& previous, T x) {
  const T gap = x - previous;
  previous = x;
  return gap;
}

// One part of one replicate's stream. Positions must be asked for in order, from 0.
struct Draws {
  u64 seed, replicate;
  u32 word;
  u32 w0 = 0, w1 = 0, w2 = 0, w3 = 0;  // the words not yet used, first in w0

  GPUREL_INLINE void refill(int block) {
    Counter<u32> c{u32(block), word, u32(replicate), u32(replicate >> 32)};
#pragma unroll
    for (int round = 0; round < kPhiloxRounds; ++round)
      c = philox_round(c, round_key0(seed, round), round_key1(seed, round));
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
    const long long odd = (long long)((u64(w0) << 21) | (w1 >> 11) | 1);  // the uniform times 2^53
    if constexpr (sizeof(T) == 8) return -log(T(odd) * T(0x1p-53));
    // float32 cannot hold a uniform near 1, where small draws come from.
    else
      return w0 >> 31 ? -log1p(T(odd - (1LL << 53)) * T(0x1p-53)) : -log(T(odd) * T(0x1p-53));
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

// Batcher's merge exchange (Knuth 1973, algorithm 5.2.2M). Its comparisons do not depend on the
// data, so a warp never diverges and its accesses to local memory coalesce.
template <int kSize, class F>
GPUREL_INLINE void merge_exchange(F order) {
  int top = 1;
  while (2 * top < kSize) top *= 2;
  for (int p = top; p > 0; p /= 2)
    for (int q = top, r = 0, d = p; d > 0; d = q - p, q /= 2, r = p)
      for (int block = r; block + d < kSize; block += 2 * p)
        for (int i = block; i < block + p && i + d < kSize; ++i) order(i, i + d);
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

template <class T>
GPUREL_INLINE T take(const T* source, int size, T position) {
  return source[position > 0 ? (position < T(size - 1) ? int(position) : size - 1) : 0];
}

template <bool kInclusive, class T>
GPUREL_INLINE T rank(const T* ordered, int size, T query) {
  int first = 0;
  const auto passes = [&](int i) { return kInclusive ? ordered[i] <= query : ordered[i] < query; };
  for (; size > 1; size -= size / 2) first += passes(first + size / 2 - 1) ? size / 2 : 0;
  return T(first + passes(first));
}

template <class T>
GPUREL_INLINE T spline(T x, const T* table, int bits) {
  const T low = ldexp(T(1), kSplineFirstOctave);
  const T high = ldexp(T(1) - T(0x1p-24), kSplineFirstOctave + kSplineOctaves);
  int exponent;
  const T fraction = frexp(x > low ? (x < high ? x : high) : low, &exponent);
  const T position = (2 * fraction - 1) * T(1 << bits), piece = floor(position);
  const T* terms =
      table + (((exponent - 1 - kSplineFirstOctave) << bits) + int(piece)) * kSplineTerms;
  T sum = 0;
#pragma unroll
  for (int k = kSplineTerms - 1; k >= 0; --k) sum = fma(sum, position - piece - T(0.5), terms[k]);
  return sum;
}

template <int kCount, class T>
GPUREL_INLINE T polynomial(T x, const T* terms) {
  T sum = terms[0];
#pragma unroll
  for (int k = 1; k < kCount; ++k) sum = fma(sum, x, terms[k]);
  return sum;
}

}  // namespace gpurel
