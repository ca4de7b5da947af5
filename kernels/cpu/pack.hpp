// Pack<T, N>: N SIMD vectors that act as one, so that N independent chains are always in flight.
// Everything has internal linkage, because each instruction set compiles its own copy.
#pragma once

#include <cstdint>
#include <type_traits>

#if defined(__SSE2__)
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

#include "../philox.hpp"

namespace gpurel {
namespace {

#if defined(__AVX512F__)
constexpr int kVectorBytes = 64;
#define GPUREL_X86(name) _mm512_##name
#elif defined(__AVX2__)
constexpr int kVectorBytes = 32;
#define GPUREL_X86(name) _mm256_##name
#elif defined(__SSE2__)
constexpr int kVectorBytes = 16;
#define GPUREL_X86(name) _mm_##name
#else
constexpr int kVectorBytes = 16;
#endif

template <class T>
struct Native {
  typedef T type __attribute__((vector_size(kVectorBytes)));
};
template <class T>
using Vector = typename Native<T>::type;
template <class T>
using Unsigned = std::conditional_t<sizeof(T) == 8, u64, u32>;
template <class T>
constexpr bool kIsDouble = std::is_same_v<T, double>;

template <class T, int N>
struct Pack {
  using Scalar = T;
  using Bits = Pack<Unsigned<T>, N>;  // also the type of a comparison: all ones or all zeros
  static constexpr int kVectors = N, kPerVector = kVectorBytes / sizeof(T), kLanes = N * kPerVector;

  static constexpr bool kHasCells = kVectorBytes == 64;      // see `cells.hpp`
  static constexpr bool kFewRegisters = kVectorBytes == 32;  // see `series.hpp`

  Vector<T> v[N];

  template <class F>
  static GPUREL_INLINE Pack from(F vector_at) {
    Pack result;
#pragma GCC unroll 8
    for (int i = 0; i < N; ++i) result.v[i] = (Vector<T>)vector_at(i);
    return result;
  }

  Pack() = default;
  // Left to itself, GCC would copy a pack through memory in small pieces.
  GPUREL_INLINE Pack(const Pack& other) { *this = other; }
  GPUREL_INLINE Pack& operator=(const Pack& other) {
#pragma GCC unroll 8
    for (int i = 0; i < N; ++i) v[i] = other.v[i];
    return *this;
  }
  GPUREL_INLINE Pack(T x) : Pack(from([x](int) { return x - Vector<T>{}; })) {}

  T* lanes() { return reinterpret_cast<T*>(v); }
  const T* lanes() const { return reinterpret_cast<const T*>(v); }

#define GPUREL_OPERATOR(Result, op)                                       \
  friend GPUREL_INLINE Result operator op(const Pack& a, const Pack& b) { \
    return Result::from([&](int i) { return a.v[i] op b.v[i]; });         \
  }
  GPUREL_OPERATOR(Pack, +)
  GPUREL_OPERATOR(Pack, -)
  GPUREL_OPERATOR(Pack, *)
  GPUREL_OPERATOR(Pack, /)
  GPUREL_OPERATOR(Pack, &)
  GPUREL_OPERATOR(Pack, |)
  GPUREL_OPERATOR(Pack, ^)
  GPUREL_OPERATOR(Bits, <)
  GPUREL_OPERATOR(Bits, <=)
  GPUREL_OPERATOR(Bits, ==)
  GPUREL_OPERATOR(Bits, !=)
#undef GPUREL_OPERATOR

  GPUREL_INLINE Pack operator-() const {
    return from([&](int i) { return -v[i]; });
  }
  GPUREL_INLINE Pack operator~() const {
    return from([&](int i) { return ~v[i]; });
  }
  GPUREL_INLINE Pack operator<<(int n) const {
    return from([&](int i) { return v[i] << n; });
  }
  GPUREL_INLINE Pack operator>>(int n) const {
    return from([&](int i) { return v[i] >> n; });
  }

  template <class U>
  GPUREL_INLINE Pack<U, N> as() const {
    return Pack<U, N>::from([&](int i) { return v[i]; });
  }
  GPUREL_INLINE Bits bits() const { return as<Unsigned<T>>(); }
};

template <class P>
GPUREL_INLINE P select(const typename P::Bits& mask, const P& a, const P& b) {
  using Signed = Vector<std::make_signed_t<Unsigned<typename P::Scalar>>>;
  if constexpr (kVectorBytes == 16)
    return ((mask & a.bits()) | (~mask & b.bits())).template as<typename P::Scalar>();
  return P::from([&](int i) { return (Signed)mask.v[i] < 0 ? a.v[i] : b.v[i]; });
}

// x where the comparison holds, and 0 elsewhere.
template <class P>
GPUREL_INLINE P only_where(const typename P::Bits& mask, const P& x) {
  return (mask & x.bits()).template as<typename P::Scalar>();
}

// Whether any lane has any of these bits set.
template <class T, int N>
GPUREL_INLINE bool any_bits(const Pack<T, N>& x, T bits) {
  Vector<T> merged = x.v[0];
  for (int i = 1; i < N; ++i) merged |= x.v[i];
#if defined(__AVX512F__)
  return _mm512_test_epi64_mask((__m512i)merged, (__m512i)(Vector<T>{} + bits));
#elif defined(__AVX2__)
  return !_mm256_testz_si256((__m256i)merged, (__m256i)(Vector<T>{} + bits));
#else
  const Vector<u64> halves = (Vector<u64>)(merged & bits);
  return halves[0] | halves[1];
#endif
}

template <class T, int N>
GPUREL_INLINE bool any(const Pack<T, N>& mask) {
  return any_bits(mask, ~T(0));
}

// a * b + c, fused where the processor can. Nothing else is: the build turns contraction off.
template <class T, int N>
GPUREL_INLINE Pack<T, N> fma(const Pack<T, N>& a, const Pack<T, N>& b, const Pack<T, N>& c) {
  return Pack<T, N>::from([&](int i) {
#if defined(__FMA__)
    if constexpr (kIsDouble<T>)
      return GPUREL_X86(fmadd_pd)(a.v[i], b.v[i], c.v[i]);
    else
      return GPUREL_X86(fmadd_ps)(a.v[i], b.v[i], c.v[i]);
#elif defined(__aarch64__)
    if constexpr (kIsDouble<T>)
      return vfmaq_f64(c.v[i], a.v[i], b.v[i]);
    else
      return vfmaq_f32(c.v[i], a.v[i], b.v[i]);
#else
    return a.v[i] * b.v[i] + c.v[i];
#endif
  });
}

// a < b ? a : b and a > b ? a : b. With a NaN on either side both give b.
template <class T, int N>
GPUREL_INLINE Pack<T, N> lesser(const Pack<T, N>& a, const Pack<T, N>& b) {
  return Pack<T, N>::from([&](int i) {
#ifdef GPUREL_X86
    if constexpr (kIsDouble<T>)
      return GPUREL_X86(min_pd)(a.v[i], b.v[i]);
    else if constexpr (std::is_same_v<T, float>)
      return GPUREL_X86(min_ps)(a.v[i], b.v[i]);
    else
#endif
      return a.v[i] < b.v[i] ? a.v[i] : b.v[i];
  });
}

template <class T, int N>
GPUREL_INLINE Pack<T, N> greater(const Pack<T, N>& a, const Pack<T, N>& b) {
  return Pack<T, N>::from([&](int i) {
#ifdef GPUREL_X86
    if constexpr (kIsDouble<T>)
      return GPUREL_X86(max_pd)(a.v[i], b.v[i]);
    else if constexpr (std::is_same_v<T, float>)
      return GPUREL_X86(max_ps)(a.v[i], b.v[i]);
    else
#endif
      return a.v[i] > b.v[i] ? a.v[i] : b.v[i];
  });
}

template <class P, class F>
GPUREL_INLINE P each_lane(F scalar_at) {
  P result;
  for (int lane = 0; lane < P::kLanes; ++lane) result.lanes()[lane] = scalar_at(lane);
  return result;
}

template <class T, int N>
GPUREL_INLINE Pack<T, N> sqrt(const Pack<T, N>& x) {
#ifdef GPUREL_X86
  return Pack<T, N>::from([&](int i) {
    if constexpr (kIsDouble<T>)
      return GPUREL_X86(sqrt_pd)(x.v[i]);
    else
      return GPUREL_X86(sqrt_ps)(x.v[i]);
  });
#else
  return each_lane<Pack<T, N>>([&](int lane) { return T(__builtin_sqrt(x.lanes()[lane])); });
#endif
}

// kCount consecutive vectors of a pack.
template <int kCount, class T, int N>
GPUREL_INLINE Pack<T, kCount> part(const Pack<T, N>& x, int first) {
  return Pack<T, kCount>::from([&](int i) { return x.v[first + i]; });
}

// Builds a pack from parts of kCount vectors, one after another.
template <class P, int kCount, class F>
GPUREL_INLINE P in_parts(F part_from) {
  P result;
#pragma GCC unroll 8
  for (int first = 0; first < P::kVectors; first += kCount) {
    const Pack<typename P::Scalar, kCount> some = part_from(first);
#pragma GCC unroll 8
    for (int i = 0; i < kCount; ++i) result.v[first + i] = some.v[i];
  }
  return result;
}

}  // namespace
}  // namespace gpurel
