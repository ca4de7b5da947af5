// What one lane of a team holds at a time: the values at four consecutive positions of a vector.
//
// The last lanes of a team run past the vector's end. They compute on whatever they find there,
// and the functions here keep that from memory and from every result.
#pragma once

#include "../cuda/draws.cuh"
#include "../cuda/operations.cuh"

namespace gpurel {

template <class T>
struct alignas(16) Four {
  T at[4];
};
using Quad = Four<real>;

// For a vector that starts at a multiple of four values and is padded to one. Neighbouring lanes
// then move neighbouring pieces of memory, 16 bytes an instruction.
template <int kSize, class T>
GPUREL_INLINE Four<T> load_aligned(const T* vector, int i) {
  return i < kSize ? *reinterpret_cast<const Four<T>*>(vector + i) : Four<T>{};
}
template <int kSize, class T>
GPUREL_INLINE void store_aligned(T* vector, int i, const Four<T>& x) {
  if (i < kSize) *reinterpret_cast<Four<T>*>(vector + i) = x;
}

template <int kSize>
GPUREL_INLINE Quad load(const real* vector, int i) {
  Quad x;
#pragma unroll
  for (int k = 0; k < 4; ++k) x.at[k] = i + k < kSize ? vector[i + k] : 0;
  return x;
}
template <int kSize>
GPUREL_INLINE void store(real* vector, int i, const Quad& x, long long stride = 1) {
#pragma unroll
  for (int k = 0; k < 4; ++k)
    if (i + k < kSize) vector[(i + k) * stride] = x.at[k];
}

template <int kSize>
GPUREL_INLINE void add_to(real* vector, int i, const Quad& x) {
  Quad total = load_aligned<kSize>(vector, i);
#pragma unroll
  for (int k = 0; k < 4; ++k) total.at[k] += x.at[k];
  store_aligned<kSize>(vector, i, total);
}

// One part of one replicate's stream. Four draws from a multiple of four use whole Philox blocks.
struct Stream {
  u64 seed, replicate;
  u32 word;

  GPUREL_INLINE Counter<u32> block(int number) const {
    return philox_block(seed, replicate, word, number);
  }

  GPUREL_INLINE Quad exponentials(int i) const {
    const Counter<u32> a = block(i >> 1), b = block((i >> 1) + 1);
    return {{exponential_of<real>(a.w0, a.w1), exponential_of<real>(a.w2, a.w3),
             exponential_of<real>(b.w0, b.w1), exponential_of<real>(b.w2, b.w3)}};
  }

  template <class T, u32 kBound>
  GPUREL_INLINE Four<T> integers(int i) const {
    if constexpr (kBound > kOneWordBound) {
      const Counter<u32> a = block(i >> 1), b = block((i >> 1) + 1);
      return {{T(below(kBound, a.w0, a.w1)), T(below(kBound, a.w2, a.w3)),
               T(below(kBound, b.w0, b.w1)), T(below(kBound, b.w2, b.w3))}};
    } else {
      const Counter<u32> a = block(i >> 2);
      return {{T(below(kBound, a.w0)), T(below(kBound, a.w1)), T(below(kBound, a.w2)),
               T(below(kBound, a.w3))}};
    }
  }
};

struct Plus {
  template <class T>
  GPUREL_INLINE T operator()(T a, T b) const {
    return a + b;
  }
};
struct Times {
  GPUREL_INLINE real operator()(real a, real b) const { return a * b; }
};
struct Least {
  GPUREL_INLINE real operator()(real a, real b) const { return minimum(a, b); }
};
struct Greatest {
  GPUREL_INLINE real operator()(real a, real b) const { return maximum(a, b); }
};

template <int kSize, class F>
GPUREL_INLINE real fold(real state, int i, const Quad& x, F combine) {
#pragma unroll
  for (int k = 0; k < 4; ++k)
    if (i + k < kSize) state = combine(state, x.at[k]);
  return state;
}

// A lane's share of a sum, which may have thousands of terms. In float32 it adds them four at a
// time, and keeps what each addition rounds away (Kahan 1965).
class Sum {
 public:
  GPUREL_INLINE void add(real term) {
    const real next = total + term;
    if constexpr (kCompensated) lost += (total - next) + term;
    total = next;
  }

  template <int kSize>
  GPUREL_INLINE void add(int i, const Quad& x) {
    absorb(fold<kSize>(start(), i, x, Plus{}));
  }

  template <int kSize>
  GPUREL_INLINE void add(int i, const Quad& x, const Quad& y) {
    real part = start();
#pragma unroll
    for (int k = 0; k < 4; ++k)
      if (i + k < kSize) part = fma(x.at[k], y.at[k], part);
    absorb(part);
  }

  // An infinite total has made `lost` a NaN.
  GPUREL_INLINE real value() const {
    return kCompensated && fabs(lost) < infinity<real>() ? total + lost : total;
  }

 private:
  static constexpr bool kCompensated = sizeof(real) == 4;
  real total = 0, lost = 0;

  GPUREL_INLINE real start() const { return kCompensated ? 0 : total; }
  GPUREL_INLINE void absorb(real part) {
    if constexpr (kCompensated)
      add(part);
    else
      total = part;
  }
};

}  // namespace gpurel
