// Operations whose addresses differ from lane to lane.
#pragma once

#include <utility>

#include "instructions.hpp"
#include "math.hpp"

namespace gpurel {
namespace {

// Reads lanes back from memory, because scalar loads beat extracting them from a vector.
template <class Bits>
class Stored {
 public:
  GPUREL_INLINE explicit Stored(const Bits& x) : numbers_(x) { asm("" : "+m"(numbers_)); }
  GPUREL_INLINE Index operator[](int lane) const { return numbers_.lanes()[lane]; }

 private:
  Bits numbers_;
};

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

  // `source` is a table for all lanes if kStride is 0, and else has rows of kStride lanes.
  template <int kStride>
  static GPUREL_INLINE Row take(const T* source, const Bits& where) {
    const Stored<Bits> positions(where);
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

#if defined(__AVX512F__)
  // From a table of at most kVectors vectors, which are all read. Each two take one permutation.
  template <int kVectors>
  static GPUREL_INLINE Row take_in_registers(const T* table, const Bits& where) {
    return in_parts<Row, 1>([&](int v) { return permuted<kVectors>(table, part<1>(where, v)); });
  }

  template <int kVectors, class One = Pack<T, 1>>
  static GPUREL_INLINE One permuted(const T* table, const typename One::Bits& where) {
    constexpr int kHalf = kVectors / 2 * One::kLanes;
    const __m512i at = (__m512i)where.v[0];
    return One::from([&](int) {
      if constexpr (kVectors > 2) {
        const One low = permuted<kVectors / 2>(table, where);
        const One high = permuted<kVectors / 2>(table + kHalf, where);
        return (where.v[0] & kHalf) != 0 ? high.v[0] : low.v[0];
      } else if constexpr (kIsDouble<T>) {
        return _mm512_permutex2var_pd(_mm512_loadu_pd(table), at, _mm512_loadu_pd(table + kHalf));
      } else {
        return _mm512_permutex2var_ps(_mm512_loadu_ps(table), at, _mm512_loadu_ps(table + kHalf));
      }
    });
  }
#endif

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
};

}  // namespace
}  // namespace gpurel
