// The random stream, a row of replicates at a time. docs/backends.md defines the mapping.
#pragma once

#include "sort.hpp"

namespace gpurel {
namespace {

template <class Row>
class Draws {
  using T = typename Row::Scalar;
  using M = Math<Row>;
  using Bits = typename Row::Bits;
  using Words = Pack<u64, Row::kVectors>;
  // A float32 row has twice the lanes of a row of words: its even lanes are one half, its odd
  // lanes the other.
  static constexpr int kHalves = kIsDouble<T> ? 1 : 2;
  static constexpr u64 kLowHalf = 0xFFFFFFFFu;

 public:
  explicit Draws(u64 seed) : seed_(seed) {
    for (int round = 0; round < kPhiloxRounds; ++round) {
      keys_[round][0] = Vector<u64>{} + round_key0(seed, round);
      keys_[round][1] = Vector<u64>{} + round_key1(seed, round);
    }
    for (int half = 0; half < kHalves; ++half)
      lanes_[half] = each_lane<Words>([&](int lane) { return lane * kHalves + half; });
  }

  // `first` is a multiple of the lanes, so the whole tile shares the counter's top word.
  void move_to(u64 first) { first_ = first; }

  void exponential(Row* out, Index size, u32 word) const {
    if constexpr (kIsDouble<T>) {
      for_blocks(0, size, 2, word, 0,
                 [&](Index i, const Counter<Words>& c) __attribute__((always_inline)) {
                   out[i] = uniform(c.w0, c.w1);
                   if (i + 1 < size) out[i + 1] = uniform(c.w2, c.w3);
                 });
      for (Index i = 0; i < size; ++i) out[i] = M::minus_log(M::split(out[i]));
    } else {
      exponential_singles(out, size, word);
    }
  }

  // `spare` has room for `bound` 32-bit counts, and for `size` rows of 16-bit indices.
  void integers(Row* out, Index size, u32 word, u32 bound, bool sorted, Row* spare) const {
    if (sorted && Row::kVectors == 4 && bound <= kOneWordBound)
      return short_integers(out, size, word, bound, reinterpret_cast<Shorts*>(spare));
    Bits* indices = reinterpret_cast<Bits*>(out);
    for (int half = 0; half < kHalves; ++half)
      for_integers(size, word, bound, half, [&](Index i, const Words& x) {
        indices[i] =
            (half ? indices[i].template as<u64>() | (x << 32) : x).template as<Unsigned<T>>();
      });
    if (sorted) counting_sort(indices, size, bound, reinterpret_cast<u32*>(spare));
    for (Index i = 0; i < size; ++i) out[i] = to_row(indices[i]);
  }

 private:
  using Shorts = Pack<short, kHalves>;

  GPUREL_INLINE Words key(int round, int which) const {
    return Words::from([&](int) { return keys_[round][which]; });
  }

  // In the first two rounds each product depends on the block or on the lane, never on both, so
  // one is a scalar and the other is the same for every block.
  template <class F>
  GPUREL_INLINE void for_blocks(Index begin, Index end, int per_block, u32 word, int half,
                                F use) const {
    const Words first = multiply_wide(lanes_[half] + first_, kPhiloxFactor1);
    const Words second = multiply_wide(high_half(first) ^ key(0, 0) ^ u64(word), kPhiloxFactor0);
    const Words lane0 = first ^ key(1, 0), lane2 = high_half(second) ^ key(1, 1);
    const u64 top = (first_ >> 32) ^ round_key1(seed_, 0);
    for (Index i = begin, block = begin / per_block; i < end; i += per_block, ++block) {
      const u64 p0 = gpurel::multiply_wide(block, kPhiloxFactor0);
      const u64 p1 = gpurel::multiply_wide((p0 >> 32) ^ top, kPhiloxFactor1);
      Counter<Words> c{lane0 ^ (p1 >> 32), p1, lane2 ^ p0, second};
#pragma GCC unroll 8
      for (int round = 2; round < kPhiloxRounds; ++round)
        c = philox_round(c, key(round, 0), key(round, 1));
      use(i, c);
    }
  }

  static GPUREL_INLINE Row uniform(const Words& high, const Words& low) {
    return M::value((((high << 32) | (low & kLowHalf)) >> 12) | M::kOne) - (1 - 0x1p-53);
  }

  static GPUREL_INLINE Row to_row(const Bits& whole) {
    if constexpr (kIsDouble<T>)
      return M::to_float(whole);
    else
      return Row::from(
          [&](int i) { return __builtin_convertvector((Vector<int>)whole.v[i], Vector<T>); });
  }

  void exponential_singles(Row* out, Index size, u32 word) const {
    constexpr Index kRun = 16;  // positions whose words wait for their other half
    Words waiting[kHalves][kRun][2];
    for (Index start = 0; start < size; start += kRun) {
      const Index count = size - start < kRun ? size - start : kRun;
      for (int half = 0; half < kHalves; ++half)
        for_blocks(start, start + count, 2, word, half,
                   [&](Index i, const Counter<Words>& c) __attribute__((always_inline)) {
                     Words(*slot)[2] = waiting[half] + (i - start);
                     slot[0][0] = c.w0, slot[0][1] = c.w1, slot[1][0] = c.w2, slot[1][1] = c.w3;
                   });
      for (Index i = 0; i < count; ++i) {
        const auto merged = [&](int which) {
          return ((waiting[0][i][which] & kLowHalf) | (waiting[1][i][which] << 32))
              .template as<u32>();
        };
        out[start + i] = signed_distance(merged(0), merged(1));
      }
    }
    for (Index i = 0; i < size; ++i) {
      const Row distance = out[i];
      typename M::Split u = M::split(distance + M::indicator(distance < T(0)));
      u.f = select(u.k == T(0), distance, u.f);
      out[i] = M::minus_log(u);
    }
  }

  // u below 1/2 and u - 1 above it: float32 could not hold u near 1, where small draws come from.
  static GPUREL_INLINE Row signed_distance(const Bits& high, const Bits& low) {
    return fma(to_row(high), Row(0x1p-32f), to_row((low >> 11) | 1u) * 0x1p-53f);
  }

  template <class F>
  GPUREL_INLINE void for_integers(Index size, u32 word, u32 bound, int half, F use) const {
    const bool one_word = bound <= kOneWordBound;
    for_blocks(0, size, one_word ? 4 : 2, word, half,
               [&](Index i, const Counter<Words>& c) __attribute__((always_inline)) {
                 use(i, one_word ? below(bound, c.w0) : below(bound, c.w0, c.w1));
                 if (i + 1 < size)
                   use(i + 1, one_word ? below(bound, c.w1) : below(bound, c.w2, c.w3));
                 if (one_word && i + 2 < size) use(i + 2, below(bound, c.w2));
                 if (one_word && i + 3 < size) use(i + 3, below(bound, c.w3));
               });
  }

  // Four vectors of indices fit in one of 16-bit lanes, which sorts several times faster.
  void short_integers(Row* out, Index size, u32 word, u32 bound, Shorts* packed) const {
    for (int half = 0; half < kHalves; ++half)
      for_integers(size, word, bound, half,
                   [&](Index i, const Words& x) __attribute__((always_inline)) {
                     Vector<u64> fields = x.v[0];
                     for (int v = 1; v < Row::kVectors; ++v) fields |= x.v[v] << 16 * v;
                     packed[i].v[half] = (Vector<short>)fields;
                   });
    Network<PlainRows<short, kHalves>>::sort({packed}, size);
    for (Index i = 0; i < size; ++i)
      out[i] = to_row(Bits::from([&](int v) {
        const auto field = [&](int half) {
          return ((Vector<u64>)packed[i].v[half] >> 16 * v) & 0xFFFF;
        };
        return kHalves == 1 ? field(0) : field(0) | field(kHalves - 1) << 32;
      }));
  }

  // Each value is written where its run starts, and a running maximum fills the runs: no branch.
  static void counting_sort(Bits* rows, Index size, u32 bound, u32* counts) {
    for (int lane = 0; lane < Row::kLanes; ++lane) {
      __builtin_memset(counts, 0, bound * sizeof(u32));
      for (Index i = 0; i < size; ++i) {
        ++counts[rows[i].lanes()[lane]];
        rows[i].lanes()[lane] = 0;
      }
      for (Index value = 0, start = 0; start < size; start += counts[value++])
        rows[start].lanes()[lane] = Unsigned<T>(value);
    }
    for (Index i = 1; i < size; ++i)
      rows[i] = greater(rows[i - 1].template as<int>(), rows[i].template as<int>())
                    .template as<Unsigned<T>>();
  }

  Vector<u64> keys_[kPhiloxRounds][2];
  Words lanes_[kHalves];
  u64 seed_, first_ = 0;
};

}  // namespace
}  // namespace gpurel
