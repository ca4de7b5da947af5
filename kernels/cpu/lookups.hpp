// Operations whose addresses differ from lane to lane.
#pragma once

#include "../spline.hpp"
#include "math.hpp"
#include "plan.hpp"

namespace gpurel {
namespace {

template <class Row>
struct Lookups {
  using T = typename Row::Scalar;
  using M = Math<Row>;
  using Bits = typename Row::Bits;
  static constexpr int kLanes = Row::kLanes;

  static GPUREL_INLINE Bits positions(const Row& x, Index size) {
    const Row clamped = lesser(greater(x, Row(0)), Row(T(size - 1)));
    if constexpr (kIsDouble<T>)
      return (clamped + M::kWhole).bits() & M::kFractionMask;
    else
      return Bits::from([&](int i) { return __builtin_convertvector(clamped.v[i], Vector<int>); });
  }

  // `source` is a table for all lanes if kShared, else rows. Addresses are formed in a pass of
  // their own, since reading a lane back at once from a vector stalls the processor.
  template <bool kShared>
  static void take(Row* out, const T* source, Index source_size, const Row* at, Index size) {
    Bits* where = reinterpret_cast<Bits*>(out);
    for (Index i = 0; i < size; ++i) where[i] = positions(at[i], source_size);
    for (Index i = 0; i < size; ++i) {
#pragma GCC unroll 16
      for (int lane = 0; lane < kLanes; ++lane) {
        const Index position = where[i].lanes()[lane];
        out[i].lanes()[lane] = source[kShared ? position : position * kLanes + lane];
      }
    }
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
  static void spline(Row* out, const Row* x, Index size, const T* table, int bits) {
    using U = Unsigned<T>;
    constexpr int kFraction = Format<T>::kFraction;
    constexpr U kFirst = U(Format<T>::kBias + kSplineFirstOctave) << kFraction;
    constexpr U kLast = kFirst + (U(kSplineOctaves) << kFraction) - 1;
    const auto clamped = [&](Index i) {
      return lesser(greater(x[i], M::value(kFirst)), M::value(kLast)).bits();
    };
    Bits* starts = reinterpret_cast<Bits*>(out);
    for (Index i = 0; i < size; ++i) {
      const Bits piece = (clamped(i) - kFirst) >> (kFraction - bits);
      static_assert(kSplineTerms == 6);
      starts[i] = (piece << 2) + (piece << 1);
    }
    for (Index i = 0; i < size; ++i) {
      const Row t = M::value(((clamped(i) << bits) & M::kFractionMask) | M::kOne) - T(1.5);
      Row sum, even, odd;
#pragma GCC unroll 4
      for (int term = kSplineTerms - 2; term >= 0; term -= 2) {
        gather_pairs(table + term, starts[i], even, odd);
        sum = fma(term == kSplineTerms - 2 ? odd : fma(sum, t, odd), t, even);
      }
      out[i] = sum;
    }
  }

  static GPUREL_INLINE void gather_pairs(const T* table, const Bits& starts, Row& even, Row& odd) {
#pragma GCC unroll 4
    for (int v = 0; v < Row::kVectors; ++v) {
      const auto at = [&](int lane) { return table + starts.lanes()[v * Row::kPerVector + lane]; };
#if defined(__AVX2__) && !defined(__AVX512F__)
      if constexpr (kIsDouble<T>) {
        const auto two = [&](int lane) {
          const __m256d low = _mm256_castpd128_pd256(_mm_loadu_pd(at(lane)));
          return _mm256_insertf128_pd(low, _mm_loadu_pd(at(lane + 2)), 1);
        };
        even.v[v] = _mm256_unpacklo_pd(two(0), two(1));
        odd.v[v] = _mm256_unpackhi_pd(two(0), two(1));
        continue;
      }
#endif
      Vector<T> first{}, second{};
#pragma GCC unroll 16
      for (int lane = 0; lane < Row::kPerVector; ++lane)
        first[lane] = at(lane)[0], second[lane] = at(lane)[1];
      even.v[v] = first, odd.v[v] = second;
    }
  }
};

}  // namespace
}  // namespace gpurel
