// log, exp, expm1 and division in few float64 instructions, which most GPUs have few units for.
// Tables shorten the polynomials (Tang 1989, 1990), and tests of range look only at integers.
// Unusual arguments go to CUDA's own functions, and so does all of float32.
#pragma once

#include "../cuda/tables.cuh"
#include "../philox.hpp"

namespace gpurel {

template <int kCount, class T>
GPUREL_INLINE T polynomial(T x, const T* terms) {
  T sum = terms[0];
#pragma unroll
  for (int k = 1; k < kCount; ++k) sum = fma(sum, x, terms[k]);
  return sum;
}

// r + r^2 q(r). Only the last operation rounds by much.
template <class T, int kCount>
GPUREL_INLINE T near_identity(T r, const T (&terms)[kCount]) {
  return fma(r * r, polynomial<kCount>(r, terms), r);
}

// Whether 2^low <= x < 2^high, given the high word of x. It is false of a NaN.
GPUREL_INLINE bool within_octaves(u32 word, int low, int high) {
  return word - (u32(1023 + low) << 20) < u32(high - low) << 20;
}
GPUREL_INLINE bool magnitude_within(double x, int low, int high) {
  return within_octaves(__double2hiint(x) & 0x7FFFFFFF, low, high);
}

// x times 2^octaves, where both x and the result are normal.
GPUREL_INLINE double scaled(double x, int octaves) {
  return __hiloint2double(__double2hiint(x) + octaves * (1 << 20), __double2loint(x));
}

// The slow paths stay out of line, so that a long program holds one copy of each.
static __device__ __attribute__((noinline)) double unusual_log(double x) { return log(x); }
static __device__ __attribute__((noinline)) double unusual_exp(double x) { return exp(x); }
static __device__ __attribute__((noinline)) double unusual_expm1(double x) { return expm1(x); }
static __device__ __attribute__((noinline)) double unusual_quotient(double a, double b) {
  return a / b;
}

// For a positive, normal x = 2^k c (1 + r). The cell around 1 has c = 1, so nothing cancels there.
GPUREL_INLINE double log_of_normal(double x) {
  const int place = __double2hiint(x) - kFirstLogWord, k = place >> 20;
  const LogCell cell = kLogCells[(place & 0xFFFFF) >> (20 - kCellBits)];
  const double r = fma(scaled(x, -k), cell.inverse, -1.0);
  return fma(double(k), kLog2, cell.logarithm + near_identity(r, kLogTerms));
}

GPUREL_INLINE float log_of(float x) { return log(x); }
GPUREL_INLINE double log_of(double x) {
  return within_octaves(__double2hiint(x), -1022, 1024) ? log_of_normal(x) : unusual_log(x);
}

// For x below 2^9 in magnitude, exp(x) = power * exp(remainder + rest - steps * kExpStepRest).
struct ExpParts {
  double steps, remainder, power, rest;

  GPUREL_INLINE explicit ExpParts(double x) {
    constexpr double kRounder = 0x1.8p52;  // adding it leaves the nearest integer in the low word
    const double rounded = fma(x, 1 / kExpStep, kRounder);
    const int count = __double2loint(rounded);
    const ExpCell cell = kExpCells[count & ((1 << kCellBits) - 1)];
    steps = rounded - kRounder;
    remainder = fma(steps, -kExpStep, x);  // exact
    power = scaled(cell.power, count >> kCellBits);
    rest = cell.rest;
  }
};

GPUREL_INLINE float exp_of(float x) { return exp(x); }
GPUREL_INLINE double exp_of(double x) {
  if (!magnitude_within(x, -1023, 9)) return unusual_exp(x);
  const ExpParts parts(x);
  const double r = fma(parts.steps, -kExpStepRest, parts.remainder);
  return fma(parts.power, near_identity(r, kExpTerms), parts.power);
}

// Subtracting 1 magnifies the rounding of the table's power, so here its rest is needed.
GPUREL_INLINE float expm1_of(float x) { return expm1(x); }
GPUREL_INLINE double expm1_of(double x) {
  if (!magnitude_within(x, -1022, 9)) return unusual_expm1(x);  // which keeps the sign of a zero
  const ExpParts parts(x);
  const double r = parts.remainder + fma(parts.steps, -kExpStepRest, parts.rest);
  return fma(parts.power, near_identity(r, kExpTerms), parts.power - 1);
}

// Divides many numbers by one, with the bits of IEEE division.
template <class T>
struct Divisor {
  T value;

  GPUREL_INLINE explicit Divisor(T b) : value(b) {}
  GPUREL_INLINE T into(T a) const { return a / value; }
};

// One correction of the product with the rounded reciprocal rounds correctly (Markstein 1990;
// Brisebarre, Muller and Raina 2004), if nothing underflows or overflows on the way.
template <>
struct Divisor<double> {
  static constexpr int kOctaves = 400;
  double value, reciprocal;  // which is 0 if the value is out of range, so that no estimate passes

  GPUREL_INLINE explicit Divisor(double b)
      : value(b), reciprocal(magnitude_within(b, -kOctaves, kOctaves) ? 1 / b : 0) {}

  GPUREL_INLINE double into(double a) const {
    const double estimate = a * reciprocal;
    if (!magnitude_within(estimate, -kOctaves, kOctaves)) return unusual_quotient(a, value);
    return fma(fma(-value, estimate, a), reciprocal, estimate);
  }
};

}  // namespace gpurel
