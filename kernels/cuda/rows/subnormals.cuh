// Order and arithmetic that keep float32 subnormals. CuPy compiles with -ftz=true whatever it is
// asked, and C++'s own operators then take them for zero.
#pragma once

namespace gpurel {

__device__ inline unsigned bits_of(float x) { return __float_as_uint(x); }
__device__ inline unsigned long long bits_of(double x) { return __double_as_longlong(x); }
__device__ inline float from_bits(unsigned bits) { return __uint_as_float(bits); }
__device__ inline double from_bits(unsigned long long bits) { return __longlong_as_double(bits); }

// Integers in the order of NumPy's sort, one for each pattern of bits.
using Key = decltype(bits_of(real()));
constexpr Key kLastKey = ~Key(0), kSignBit = ~(kLastKey >> 1);
// NaNs with the sign set would come first. Subtracting their number wraps them round to the end.
constexpr Key kNegativeNans = (Key(1) << (sizeof(real) == 4 ? 23 : 52)) - 1;

__device__ inline Key key_of(real x) {
  const Key bits = bits_of(x);
  return (bits & kSignBit ? ~bits : bits | kSignBit) - kNegativeNans;
}

__device__ inline real value_of(Key key) {
  key += kNegativeNans;
  return from_bits(key & kSignBit ? key ^ kSignBit : ~key);
}

__device__ inline double plus(double a, double b) { return a + b; }
__device__ inline double minus(double a, double b) { return a - b; }
__device__ inline double times(double a, double b) { return a * b; }

#ifdef __CUDA_ARCH__
// The option does not reach instructions that are spelt out.
__device__ inline float plus(float a, float b) {
  asm("add.rn.f32 %0, %0, %1;" : "+f"(a) : "f"(b));
  return a;
}
__device__ inline float minus(float a, float b) {
  asm("sub.rn.f32 %0, %0, %1;" : "+f"(a) : "f"(b));
  return a;
}
__device__ inline float times(float a, float b) {
  asm("mul.rn.f32 %0, %0, %1;" : "+f"(a) : "f"(b));
  return a;
}
#else
// A host that flushes floats spares long doubles, which are wide enough to round alike.
inline long double widened(float x) {
  const volatile long double wide = x;  // or the compiler would narrow the operation again
  return wide;
}
inline float plus(float a, float b) { return float(widened(a) + widened(b)); }
inline float minus(float a, float b) { return float(widened(a) - widened(b)); }
inline float times(float a, float b) { return float(widened(a) * widened(b)); }
#endif

}  // namespace gpurel
