// Operations whose addresses differ from lane to lane.
#pragma once

#include <utility>

#include "instructions.hpp"
#include "math.hpp"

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

  // `source` is a table for all lanes if kShared, else rows. Positions come from a loop of their
  // own and are read as volatile, because scalar loads beat extracting lanes from a vector.
  template <bool kShared>
  static void take(Row* out, const T* source, const Bits* where, Index size) {
    for (Index i = 0; i < size; ++i) {
      const volatile Unsigned<T>* row = where[i].lanes();
      out[i] = Row::from([&](int v) __attribute__((always_inline)) {
        const auto at = [&](int lane) {
          return source[kShared ? row[lane] : Index(row[lane]) * kLanes + lane];
        };
        return gather(at, v * Row::kPerVector, std::make_integer_sequence<int, Row::kPerVector>{});
      });
    }
  }

  static void take_from_table(Row* out, const T* table, [[maybe_unused]] Index length,
                              const Bits* where, Index size) {
#if defined(__AVX512F__)
    const Index bytes = length * sizeof(T);
    if (bytes <= 4 * 64) return take_in_registers<4>(out, table, where, size);
    if (bytes <= 8 * 64) return take_in_registers<8>(out, table, where, size);
    if (bytes <= kPadding) return take_in_registers<kPadding / 64>(out, table, where, size);
#endif
    take<true>(out, table, where, size);
  }

#if defined(__AVX512F__)
  // From a table of at most kVectors vectors, which are all read. Each two take one permutation.
  template <int kVectors>
  static __attribute__((flatten)) void take_in_registers(Row* out, const T* table,
                                                         const Bits* where, Index size) {
    Vector<T> held[kVectors];
#pragma GCC unroll 16
    for (int k = 0; k < kVectors; ++k) __builtin_memcpy(&held[k], table + k * Row::kPerVector, 64);
    for (Index i = 0; i < size; ++i)
      out[i] = Row::from([&](int v) { return permuted<kVectors>(held, where[i].v[v]); });
  }

  template <int kVectors>
  static GPUREL_INLINE Vector<T> permuted(const Vector<T>* table, Vector<Unsigned<T>> where) {
    if constexpr (kVectors > 2) {
      const Vector<T> low = permuted<kVectors / 2>(table, where);
      const Vector<T> high = permuted<kVectors / 2>(table + kVectors / 2, where);
      return (where & (kVectors / 2 * Row::kPerVector)) != 0 ? high : low;
    } else if constexpr (kIsDouble<T>) {
      return _mm512_permutex2var_pd(table[0], (__m512i)where, table[1]);
    } else {
      return _mm512_permutex2var_ps(table[0], (__m512i)where, table[1]);
    }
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
