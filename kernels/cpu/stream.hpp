// The random stream, for the replicates of a tile. docs/backends.md defines the mapping.
#pragma once

#include <algorithm>

#include "instructions.hpp"
#include "math.hpp"
#include "words.hpp"

namespace gpurel {
namespace {

// Several blocks are drawn at once, so `out` needs room up to a multiple of 32 rows.
template <class Row>
class Stream {
  using T = typename Row::Scalar;
  static constexpr int kSpread = sizeof(T) / 4;  // vectors of values from a vector of words
  using Values = Pack<T, Words::kVectors * kSpread>;
  using Bits = typename Values::Bits;
  // A row that is wider than the words is drawn in parts.
  static constexpr int kColumns = std::min(Row::kVectors, Values::kVectors);
  static constexpr int kParts = Row::kVectors / kColumns, kLanes = Row::kLanes / kParts;
  static constexpr int kBlocks = Values::kVectors / kColumns;  // side by side in the words

 public:
  explicit Stream(u64 seed)
      : lanes_(each_lane<Words>([](int word) { return lane_of(word) % kLanes; })) {
    for (int round = 0; round < kPhiloxRounds; ++round)
      keys_[round][0] = round_key0(seed, round), keys_[round][1] = round_key1(seed, round);
  }

  // `first` is a multiple of the lanes, so the whole tile shares the counter's top word.
  void move_to(u64 first) { first_ = first; }

  __attribute__((noinline, flatten)) void uniforms(Row* out, Index begin, Index count,
                                                   u32 word) const {
    for_blocks<2>(begin, count, word, [out](Index i, int part, const Counter<Words>& c) {
      put<2>(out + i, part, uniform(c.w0, c.w1));
      put<2>(out + i + 1, part, uniform(c.w2, c.w3));
    });
  }

  __attribute__((noinline, flatten)) void integers(typename Row::Bits* out, Index begin,
                                                   Index count, u32 word, u32 bound) const {
    for_integers(begin, count, word, bound, [out](auto per_block, Index i, int part, auto x) {
      if constexpr (kIsDouble<T>)
        put<per_block>(out + i, part, join(0, x));
      else
        put<per_block>(out + i, part, x);
    });
  }

  // Of a wide row, with the lanes of each two vectors of words interleaved.
  using Shorts = Pack<short, (Row::kVectors + 2 * kSpread - 1) / (2 * kSpread)>;
  __attribute__((noinline, flatten)) void short_integers(Shorts* out, Index count, u32 word,
                                                         u32 bound) const {
    using Pairs = Pack<short, Words::kVectors / 2>;
    for_integers(0, count, word, bound, [out](auto per_block, Index i, int part, auto x) {
      put<per_block>(out + i, part,
                     Pairs::from([&](int v) { return x.v[2 * v] | x.v[2 * v + 1] << 16; }));
    });
  }

  static GPUREL_INLINE typename Row::Bits widen(const Shorts& x) {
    return Row::Bits::from([&](int v) {
      const Vector<u32> pairs = (Vector<u32>)x.v[v / kSpread / 2];
      const Vector<u32> words = v / kSpread % 2 ? pairs >> 16 : pairs & 0xFFFF, zero{};
      if constexpr (kIsDouble<T>)
        return v % 2 ? interleave<1>(words, zero) : interleave<0>(words, zero);
      else
        return words;
    });
  }

  // Calls `use` with every integer of one replicate, in no particular order.
  template <class F>
  GPUREL_INLINE void each_integer(int lane, Index size, u32 word, u32 bound, F use) const {
    using Many = Pack<u32, 4>;  // `use` would keep two turns of the loop from overlapping
    const Index per_block = bound > kOneWordBound ? 2 : 4;
    const Many offsets = each_lane<Many>([](int k) { return k; });
    for (Index i = 0; i < size; i += per_block * Many::kLanes) {
      const Counter<Many> c = rounds_from<0, Many>(
          {offsets + u32(i / per_block), word, u32(first_) + lane, u32(first_ >> 32)}, keys_);
      const auto hand_over = [&](Index position, const Many& drawn) {
        const Index left = (size - position + per_block - 1) / per_block;
#pragma GCC unroll 4
        for (Index k = 0; k < (left < Many::kLanes ? left : Many::kLanes); ++k)
          use(drawn.lanes()[k]);
      };
      if (per_block == 2) {
        hand_over(i, below(bound, c.w0, c.w1));
        hand_over(i + 1, below(bound, c.w2, c.w3));
      } else {
        hand_over(i, below(bound, c.w0));
        hand_over(i + 1, below(bound, c.w1));
        hand_over(i + 2, below(bound, c.w2));
        hand_over(i + 3, below(bound, c.w3));
      }
    }
  }

 private:
  // Which lane of the values a word ends in, once `join` has interleaved it.
  static int lane_of(int word) {
    const int vector = word / Words::kPerVector, four = word % Words::kPerVector / 4;
    return kIsDouble<T> ? (2 * vector + word % 4 / 2) * Row::kPerVector + 2 * four + word % 2
                        : word;
  }

  static GPUREL_INLINE Bits join(const Words& high, const Words& low) {
    return Bits::from([&](int i) {
      return i % 2 ? interleave<1>(low.v[i / 2], high.v[i / 2])
                   : interleave<0>(low.v[i / 2], high.v[i / 2]);
    });
  }

  template <int kPerBlock, class Into, class From>
  static GPUREL_INLINE void put(Into* out, int part, const From& x) {
#pragma GCC unroll 8
    for (int i = 0; i < From::kVectors; ++i)
      out[i / Into::kVectors * kPerBlock].v[part * From::kVectors + i % Into::kVectors] = x.v[i];
  }

  // Gives each word the number of its own block.
  static GPUREL_INLINE Words by_block(const u32 (&numbers)[kBlocks]) {
    return Words::from([&](int v) {
      const Vector<u32> first = Vector<u32>{} + numbers[v * kSpread / kColumns % kBlocks];
      if constexpr (kColumns >= kSpread) return first;
      const Vector<u32> both = interleave<0>(first, Vector<u32>{} + numbers[(2 * v + 1) % kBlocks]);
      return interleave<0>(both, both);
    });
  }

  template <int kPerBlock, class F>
  GPUREL_INLINE void for_blocks(Index begin, Index count, u32 word, F use) const {
#pragma GCC unroll 1
    for (int part = 0; part < kParts; ++part) for_part<kPerBlock>(part, begin, count, word, use);
  }

  // In the first two rounds each product depends on the block or on the lane, never on both, so
  // one is a scalar and the other is the same for every block.
  template <int kPerBlock, class F>
  GPUREL_INLINE void for_part(int part, Index begin, Index count, u32 word, F use) const {
    const u32 top = u32(first_ >> 32) ^ keys_[0][1];
    const Product<Words> first = multiply(lanes_ + u32(first_ + part * kLanes), kPhiloxFactor1);
    const Product<Words> second = multiply(first.high ^ (keys_[0][0] ^ word), kPhiloxFactor0);
    const Words lane0 = first.low ^ keys_[1][0], lane2 = second.high ^ keys_[1][1];
    const Words lane3 = crossed(second.low);
    u32 block = u32(begin / kPerBlock);
    for (Index i = 0; i < count; i += kPerBlock * kBlocks) {
      u32 of0[kBlocks], of1[kBlocks], of2[kBlocks];
#pragma GCC unroll 8
      for (int k = 0; k < kBlocks; ++k) {
        const Product<u32> p0 = gpurel::multiply(block++, kPhiloxFactor0);
        const Product<u32> p1 = gpurel::multiply(p0.high ^ top, kPhiloxFactor1);
        of0[k] = p1.high, of1[k] = p1.low, of2[k] = p0.low;
      }
      const Words block1 = kColumns >= kSpread ? by_block(of1) : crossed(by_block(of1));
      use(i, part,
          rounds_from<2>({lane0 ^ by_block(of0), block1, lane2 ^ by_block(of2), lane3}, keys_));
    }
  }

  template <class F>
  GPUREL_INLINE void for_integers(Index begin, Index count, u32 word, u32 bound, F use) const {
    constexpr std::integral_constant<int, 2> two;
    constexpr std::integral_constant<int, 4> four;
    if (bound > kOneWordBound)
      return for_blocks<2>(begin, count, word, [&](Index i, int part, const Counter<Words>& c) {
        use(two, i, part, below(bound, c.w0, c.w1));
        use(two, i + 1, part, below(bound, c.w2, c.w3));
      });
    for_blocks<4>(begin, count, word, [&](Index i, int part, const Counter<Words>& c) {
      use(four, i, part, below(bound, c.w0));
      use(four, i + 1, part, below(bound, c.w1));
      use(four, i + 2, part, below(bound, c.w2));
      use(four, i + 3, part, below(bound, c.w3));
    });
  }

  // In float32, a u above 1/2 comes as u - 1.
  static GPUREL_INLINE Values uniform(const Words& high, const Words& low) {
    using M = Math<Values>;
    if constexpr (kIsDouble<T>)
      return M::value((join(high, low) >> 12) | M::kOne) - (1 - 0x1p-53);
    else
      return fma(M::from_integers(high), Values(0x1p-32f),
                 M::from_integers((low >> 11) | 1u) * 0x1p-53f);
  }

  Words lanes_;
  Keys keys_;
  u64 first_ = 0;
};

}  // namespace
}  // namespace gpurel
