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

}  // namespace gpurel
