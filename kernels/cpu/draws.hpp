// The random stream, a row of replicates at a time. docs/backends.md defines the mapping.
#pragma once

#include "elementary.hpp"
#include "sort.hpp"

namespace gpurel {
namespace {

template <class Row>
class Draws {
  using T = typename Row::Scalar;
  using M = Math<Row>;
  using Bits = typename Row::Bits;
  // One word for each replicate of a row. A narrow row of doubles leaves half of them unused.
  using Words = Pack<u32, kIsDouble<T> ? (Row::kVectors + 1) / 2 : Row::kVectors>;
  using Shorts = Pack<short, (Words::kVectors + 1) / 2>;
  using Block = Counter<Words>;

 public:
  explicit Draws(u64 seed) : seed_(seed), lanes_(each_lane<Words>(replicate_of)) {
    for (int round = 0; round < kPhiloxRounds; ++round) {
      keys_[round][0] = Vector<u32>{} + round_key0(seed, round);
      keys_[round][1] = Vector<u32>{} + round_key1(seed, round);
    }
  }

  // `first` is a multiple of the lanes, so the whole tile shares the counter's top word.
  void move_to(u64 first) { first_ = first; }

  void exponential(Row* out, Index size, u32 word) const {
    uniforms(out, 0, size, word);
    for (Index i = 0; i < size; ++i) out[i] = Basic<Row>::minus_log_of_uniform(out[i]);
  }

  // `spare` has room for `bound` 32-bit counts, and for `size` rows of 16-bit indices.
  void integers(Bits* out, Index size, u32 word, u32 bound, bool sorted, Row* spare) const {
    if constexpr (Words::kVectors > 1)
      if (sorted && bound <= kShortBound)
        return short_integers(out, size, word, bound, reinterpret_cast<Shorts*>(spare));
    for_integers(size, word, bound, [&](Index i, const Words& x) { out[i] = widen(x); });
    if (sorted) counting_sort(out, size, bound, reinterpret_cast<u32*>(spare));
  }

  static GPUREL_INLINE Row to_row(const Bits& whole) {
    if constexpr (kIsDouble<T>)
      return M::to_float(whole);
    else
      return Row::from(
          [&](int i) { return __builtin_convertvector((Vector<int>)whole.v[i], Vector<T>); });
  }

 private:
  static constexpr u32 kShortBound = 16384;  // past this, counting beats a sorting network

  // Which lane of the row a word ends in, once `join` has interleaved it.
  static u32 replicate_of(int word) {
    const int vector = word / Words::kPerVector, group = word % Words::kPerVector / 4;
    return kIsDouble<T> ? (2 * vector + word % 4 / 2) * Row::kPerVector + 2 * group + word % 2
                        : word;
  }

  static GPUREL_INLINE Bits join(const Words& high, const Words& low) {
    return Bits::from([&](int i) {
      return i % 2 ? interleave<1>(low.v[i / 2], high.v[i / 2])
                   : interleave<0>(low.v[i / 2], high.v[i / 2]);
    });
  }

  static GPUREL_INLINE Bits widen(const Words& x) {
    if constexpr (kIsDouble<T>)
      return join(0, x);
    else
      return x;
  }

  GPUREL_INLINE Words key(int round, int which) const {
    return Words::from([&](int) { return keys_[round][which]; });
  }

  // In the first two rounds each product depends on the block or on the lane, never on both, so
  // one is a scalar and the other is the same for every block.
  template <class F>
  GPUREL_INLINE void for_blocks(Index begin, Index end, int per_block, u32 word, F use) const {
    const Product<Words> first = multiply(lanes_ + u32(first_), kPhiloxFactor1);
    const Product<Words> second = multiply(first.high ^ key(0, 0) ^ word, kPhiloxFactor0);
    const Words lane0 = first.low ^ key(1, 0), lane2 = second.high ^ key(1, 1);
    const u32 top = u32(first_ >> 32) ^ round_key1(seed_, 0);
    for (Index i = begin, block = begin / per_block; i < end; i += per_block, ++block) {
      const Product<u32> p0 = gpurel::multiply(u32(block), kPhiloxFactor0);
      const Product<u32> p1 = gpurel::multiply(p0.high ^ top, kPhiloxFactor1);
      Block c{lane0 ^ p1.high, p1.low, lane2 ^ p0.low, second.low};
#pragma GCC unroll 8
      for (int round = 2; round < kPhiloxRounds; ++round)
        c = philox_round(c, key(round, 0), key(round, 1));
      use(i, c);
    }
  }

  // float32 cannot hold a u near 1, where small draws come from, so above 1/2 it holds u - 1.
  static GPUREL_INLINE Row uniform(const Words& high, const Words& low) {
    if constexpr (kIsDouble<T>)
      return M::value((join(high, low) >> 12) | M::kOne) - (1 - 0x1p-53);
    else
      return fma(to_row(high), Row(0x1p-32f), to_row((low >> 11) | 1u) * 0x1p-53f);
  }

  __attribute__((noinline, flatten)) void uniforms(Row* out, Index begin, Index end,
                                                   u32 word) const {
    for_blocks(begin, end, 2, word, [&](Index i, const Block& c) {
      out[i] = uniform(c.w0, c.w1);
      if (i + 1 < end) out[i + 1] = uniform(c.w2, c.w3);
    });
  }

  template <class F>
  __attribute__((noinline, flatten)) void for_integers(Index size, u32 word, u32 bound,
                                                       F use) const {
    if (bound > kOneWordBound)
      return for_blocks(0, size, 2, word, [&](Index i, const Block& c) {
        use(i, below(bound, c.w0, c.w1));
        if (i + 1 < size) use(i + 1, below(bound, c.w2, c.w3));
      });
    for_blocks(0, size, 4, word, [&](Index i, const Block& c) {
      use(i, below(bound, c.w0));
      if (i + 1 < size) use(i + 1, below(bound, c.w1));
      if (i + 2 < size) use(i + 2, below(bound, c.w2));
      if (i + 3 < size) use(i + 3, below(bound, c.w3));
    });
  }

  // As 16-bit lanes, indices sort several times faster than the values that they point to.
  void short_integers(Bits* out, Index size, u32 word, u32 bound, Shorts* packed) const {
    for_integers(size, word, bound, [packed](Index i, const Words& x) {
      packed[i] = Shorts::from([&](int v) { return x.v[2 * v] | x.v[2 * v + 1] << 16; });
    });
    Network<PlainRows<short, Shorts::kVectors>>::sort({packed}, size);
    for (Index i = 0; i < size; ++i)
      out[i] = widen(Words::from([&](int v) {
        const Vector<u32> pairs = (Vector<u32>)packed[i].v[v / 2];
        return v % 2 ? pairs >> 16 : pairs & 0xFFFF;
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

  Vector<u32> keys_[kPhiloxRounds][2];
  u64 seed_, first_ = 0;
  Words lanes_;
};

}  // namespace
}  // namespace gpurel
