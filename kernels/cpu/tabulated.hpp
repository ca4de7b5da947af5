// The `spline` operation: a polynomial of six terms, whose coefficients differ from lane to lane.
// Each lane's terms are loaded together and then transposed, which beats gathering them.
#pragma once

#include "../spline.hpp"
#include "instructions.hpp"
#include "math.hpp"

namespace gpurel {
namespace {

static_assert(kSplineTerms == 6);

// For each lane's own terms c: c0 + c1 u, c2 + c3 u and c4 + c5 u.
template <class T>
struct Lines {
  Pack<T, 1> of[3];
};

#if defined(__AVX2__)
// 16 bytes from term `first` on: of this lane, and of every kStep-th after it.
template <int kStep, class Terms>
GPUREL_INLINE Vector<float> side_by_side(Terms terms_of, int lane, int first) {
  const auto two = [&](int k) {
    return _mm256_loadu2_m128(reinterpret_cast<const float*>(terms_of(k + kStep) + first),
                              reinterpret_cast<const float*>(terms_of(k) + first));
  };
#if defined(__AVX512F__)
  return _mm512_insertf32x8(_mm512_castps256_ps512(two(lane)), two(lane + 2 * kStep), 1);
#else
  return two(lane);
#endif
}

template <class Terms>
GPUREL_INLINE Lines<double> lines(Terms terms_of, const Pack<double, 1>& u) {
  const auto line = [&](int first) {
    const auto a = (Vector<double>)side_by_side<2>(terms_of, 0, first);
    const auto b = (Vector<double>)side_by_side<2>(terms_of, 1, first);
    return Pack<double, 1>::from([&](int) {
      return GPUREL_X86(fmadd_pd)(GPUREL_X86(unpackhi_pd)(a, b), u.v[0],
                                  GPUREL_X86(unpacklo_pd)(a, b));
    });
  };
  return {{line(0), line(2), line(4)}};
}

template <class Terms>
GPUREL_INLINE Lines<float> lines(Terms terms_of, const Pack<float, 1>& u) {
  const auto load = [&](int lane, int first) { return side_by_side<4>(terms_of, lane, first); };
  const auto line = [&](int first, auto unpack) {
    const auto a = unpack(load(0, first), load(1, first)),
               b = unpack(load(2, first), load(3, first));
    return Pack<float, 1>::from([&](int) {
      return GPUREL_X86(fmadd_ps)(GPUREL_X86(shuffle_ps)(a, b, 0xEE), u.v[0],
                                  GPUREL_X86(shuffle_ps)(a, b, 0x44));
    });
  };
  const auto low = [](auto a, auto b) { return GPUREL_X86(unpacklo_ps)(a, b); };
  const auto high = [](auto a, auto b) { return GPUREL_X86(unpackhi_ps)(a, b); };
  return {{line(0, low), line(0, high), line(4, low)}};
}
#else
template <class T, class Terms>
GPUREL_INLINE Lines<T> lines(Terms terms_of, const Pack<T, 1>& u) {
  const auto line = [&](int first) {
    Pack<T, 1> even = 0, odd = 0;
#pragma GCC unroll 4
    for (int lane = 0; lane < Pack<T, 1>::kLanes; ++lane)
      even.v[0][lane] = terms_of(lane)[first], odd.v[0][lane] = terms_of(lane)[first + 1];
    return fma(odd, u, even);
  };
  return {{line(0), line(2), line(4)}};
}
#endif

// A float's leading bits are the number of its piece, and the rest its position within it. The
// pieces come from a loop of their own, so that their terms can be loaded well ahead.
template <class T, int N>
__attribute__((noinline, flatten)) void tabulated(Pack<T, N>* out, const Pack<T, N>* x, Index count,
                                                  const T* table, int bits) {
  using One = Pack<T, 1>;
  using M = Math<One>;
  using U = Unsigned<T>;
  constexpr int kFraction = Format<T>::kFraction;
  constexpr U kFirst = U(Format<T>::kBias + kSplineFirstOctave) << kFraction;
  constexpr U kLast = kFirst + (U(kSplineOctaves) << kFraction) - 1;
  Pack<U, 1> starts[kRun * N];
  One* result = reinterpret_cast<One*>(out);
  for (Index v = 0; v < count * N; ++v) {
    const One given = reinterpret_cast<const One*>(x)[v];
    const Pack<U, 1> clamped = lesser(greater(given, M::value(kFirst)), M::value(kLast)).bits();
    const Pack<U, 1> piece = (clamped - kFirst) >> (kFraction - bits);
    starts[v] = (piece << 2) + (piece << 1);
    result[v] = M::value(((clamped << bits) & M::kFractionMask) | M::kOne) - T(1.5);
  }
  for (Index v = 0; v < count * N; ++v) {
    const T* terms[One::kLanes];
    const volatile U* start = starts[v].lanes();
#pragma GCC unroll 16
    for (int lane = 0; lane < One::kLanes; ++lane) terms[lane] = table + start[lane];
    const One u = result[v], square = u * u;
    const Lines<T> line = lines([&](int lane) { return terms[lane]; }, u);
    result[v] = fma(fma(line.of[2], square, line.of[1]), square, line.of[0]);
  }
}

}  // namespace
}  // namespace gpurel
