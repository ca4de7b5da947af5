// Operations whose addresses differ from lane to lane.
#pragma once

#include <utility>

#include "../spline.hpp"
#include "instructions.hpp"
#include "math.hpp"

namespace gpurel {
namespace {

template <class Row>
struct Lookups {
  using T = typename Row::Scalar;
  using M = Math<Row>;
  using Bits = typename Row::Bits;
  using One = Pack<T, 1>;
  static constexpr int kLanes = Row::kLanes;

  // Reads lanes back from memory, because scalar loads beat extracting them from a vector.
  struct Stored {
    Bits numbers;
    GPUREL_INLINE explicit Stored(const Bits& x) : numbers(x) { asm("" : "+m"(numbers)); }
    GPUREL_INLINE Index operator[](int lane) const { return numbers.lanes()[lane]; }
  };

  static GPUREL_INLINE Bits positions(const Row& x, Index size) {
    const Row clamped = lesser(greater(x, Row(0)), Row(T(size - 1)));
    if constexpr (kIsDouble<T>)
      return (clamped + M::kWhole).bits() & M::kFractionMask;
    else
      return Bits::from([&](int i) { return __builtin_convertvector(clamped.v[i], Vector<int>); });
  }

  // `source` is a table for all lanes if kStride is 0, and else has rows of kStride lanes.
  template <int kStride>
  static GPUREL_INLINE Row take(const T* source, const Bits& where) {
    const Stored positions(where);
    const auto at = [&](int lane) {
      if constexpr (kStride == 0)
        return source[positions[lane]];
      else
        return source[positions[lane] * kStride + lane % kStride];
    };
    return Row::from([&](int v) __attribute__((always_inline)) {
      return gather(at, v * Row::kPerVector, std::make_integer_sequence<int, Row::kPerVector>{});
    });
  }

  template <class F, int... kOffsets>
  static GPUREL_INLINE Vector<T> gather(F at, int first, std::integer_sequence<int, kOffsets...>) {
    return Vector<T>{at(first + kOffsets)...};
  }

  // Counts every stride-th row with vector compares, then bisects what is left lane by lane.
  template <bool kInclusive>
  static void rank(Row* out, const Row* ordered, Index length, const Row* queries, Index size) {
    const auto below = [](const auto& a, const auto& b) { return kInclusive ? a <= b : a < b; };
    Index stride = 1;
    while (length > 64 && length > 16 * stride) stride *= 2;
    for (Index i = 0; i < size; ++i) {
      const Row query = queries[i];
      Bits count = 0;
      for (Index j = stride - 1; j < length; j += stride) count = count - below(ordered[j], query);
      if (stride == 1) {
        out[i] = M::to_float(count);
        continue;
      }
      Index found[kLanes];
      for (int lane = 0; lane < kLanes; ++lane) found[lane] = count.lanes()[lane] * stride;
      for (Index step = stride / 2; step; step /= 2)
        for (int lane = 0; lane < kLanes; ++lane) {
          const Index next = found[lane] + step < length ? found[lane] + step : length;
          const bool passes = below(ordered[next - 1].lanes()[lane], queries[i].lanes()[lane]);
          found[lane] += (next - found[lane]) & -Index(passes);
        }
      out[i] = each_lane<Row>([&](int lane) { return T(found[lane]); });
    }
  }

  // A float's leading bits are the number of its piece, and the rest its position within it.
  static GPUREL_INLINE Row spline(const Row& x, const T* table, int bits) {
    using U = Unsigned<T>;
    constexpr int kFraction = Format<T>::kFraction;
    constexpr U kFirst = U(Format<T>::kBias + kSplineFirstOctave) << kFraction;
    constexpr U kLast = kFirst + (U(kSplineOctaves) << kFraction) - 1;
    const Bits clamped = lesser(greater(x, M::value(kFirst)), M::value(kLast)).bits();
    const Bits piece = (clamped - kFirst) >> (kFraction - bits);
    static_assert(kSplineTerms == 6);
    const Stored starts((piece << 2) + (piece << 1));
    const Row t = M::value(((clamped << bits) & M::kFractionMask) | M::kOne) - T(1.5);
    return Row::from([&](int v) __attribute__((always_inline)) {
      const T* terms[Row::kPerVector];
      for (int lane = 0; lane < Row::kPerVector; ++lane)
        terms[lane] = table + starts[v * Row::kPerVector + lane];
      const One u = part<1>(t, v), square = u * u;
      return fma(fma(line(terms, 4, u), square, line(terms, 2, u)), square, line(terms, 0, u)).v[0];
    });
  }

  // terms[first] + terms[first + 1] u, for each lane's own terms.
  static GPUREL_INLINE One line(const T* const* terms, int first, const One& u) {
    One even = 0, odd = 0;
#if defined(__AVX2__)
    if constexpr (kIsDouble<T>) {
      const auto two = [&](int lane) {
        return _mm256_loadu2_m128d(terms[lane + 2] + first, terms[lane] + first);
      };
#if defined(__AVX512F__)
      const auto all = [&](int lane) {
        return _mm512_insertf64x4(_mm512_castpd256_pd512(two(lane)), two(lane + 4), 1);
      };
#else
      const auto& all = two;
#endif
      even.v[0] = GPUREL_X86(unpacklo_pd)(all(0), all(1));
      odd.v[0] = GPUREL_X86(unpackhi_pd)(all(0), all(1));
      return fma(odd, u, even);
    }
#endif
#pragma GCC unroll 16
    for (int lane = 0; lane < One::kLanes; ++lane)
      even.v[0][lane] = terms[lane][first], odd.v[0][lane] = terms[lane][first + 1];
    return fma(odd, u, even);
  }
};

}  // namespace
}  // namespace gpurel
