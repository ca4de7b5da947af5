// The device form of the operations that are more than one expression.
#pragma once

#include "../cuda/elementary.cuh"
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

GPUREL_INLINE u32 bits_of(float x) { return __float_as_uint(x); }
GPUREL_INLINE u64 bits_of(double x) { return __double_as_longlong(x); }
GPUREL_INLINE float from_bits(u32 word) { return __uint_as_float(word); }
GPUREL_INLINE double from_bits(u64 word) { return __longlong_as_double(word); }

// The exponent and the first `bits` bits of the fraction choose the piece. The other bits are the
// position within it.
template <class T>
GPUREL_INLINE T spline(T x, const T* table, int bits) {
  constexpr int kFractionBits = sizeof(T) == 8 ? 52 : 23;
  const T low = ldexp(T(1), kSplineFirstOctave);
  const T high = ldexp(T(1) - T(0x1p-24), kSplineFirstOctave + kSplineOctaves);
  const auto place = bits_of(x > low ? (x < high ? x : high) : low) - bits_of(low);
  const auto one = bits_of(T(1)), fraction = bits_of(T(2)) - one - 1;
  const T position = from_bits(one | (place << bits & fraction)) - T(1.5);
  const T* terms = table + int(place >> (kFractionBits - bits)) * kSplineTerms;
  T sum = terms[kSplineTerms - 1];
#pragma unroll
  for (int k = kSplineTerms - 2; k >= 0; --k) sum = fma(sum, position, terms[k]);
  return sum;
}

}  // namespace gpurel
