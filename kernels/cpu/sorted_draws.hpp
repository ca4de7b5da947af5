// Integer draws in ascending order: the positions of a sorted bootstrap resample.
#pragma once

#include "sort.hpp"
#include "stream.hpp"

namespace gpurel {
namespace {

template <class Row>
class SortedDraws {
  using Bits = typename Row::Bits;
  using Shorts = typename Stream<Row>::Shorts;
  static constexpr u32 kShortBound = 16384;  // past this, counting beats a sorting network

 public:
  const Stream<Row>& stream;
  Index size;
  u32 word, bound;
  void* network;  // machine code that sorts one vector of each row of 16-bit indices, or null

  // Lanes outside `begin` to `end` may be left at 0. `spare` has room for a 16-bit copy of the
  // draws, and for a byte for each lane and value.
  void fill(Bits* out, Row* spare, Index begin, Index end) const {
    if constexpr (Row::kVectors > 1)
      if (bound <= kShortBound) return by_network(out, reinterpret_cast<Shorts*>(spare));
    by_counting(out, reinterpret_cast<unsigned char*>(spare), begin, end);
  }

 private:
  // As 16-bit lanes, indices sort several times faster than the values that they point to.
  void by_network(Bits* out, Shorts* packed) const {
    stream.short_integers(packed, size, word, bound);
    if (network)
      for (Vector<short>& column : packed->v) reinterpret_cast<void (*)(void*)>(network)(&column);
    else
      Network<PlainRows<short, Shorts::kVectors>>::sort({packed}, size);
    for (Index i = 0, count = size; i < count; ++i) out[i] = Stream<Row>::widen(packed[i]);
  }

  // `build.integers` keeps the mean count to 16, at which a byte overflows once in 10^200 values.
  void by_counting(Bits* out, unsigned char* counts, Index begin, Index end) const {
    for (Index lane = begin; lane < end; ++lane) {
      unsigned char* own = counts + lane * bound;
      __builtin_memset(own, 0, bound);
      stream.each_integer(int(lane), size, word, bound, [own](u32 value) { ++own[value]; });
    }
    spell_out(out, counts, begin, end);
  }

  // Each value is written where its repeats start, and a running maximum fills them in: there is
  // no branch. A stretch of rows is finished while it is in the cache.
  void spell_out(Bits* out, const unsigned char* counts, Index begin, Index end) const {
    constexpr Index kStretch = 32768 / sizeof(Row);
    Index values[Row::kLanes] = {}, starts[Row::kLanes] = {};
    Pack<int, Row::kVectors> last = 0;
    for (Index first = 0; first < size; first += kStretch) {
      const Index stop = first + kStretch < size ? first + kStretch : size;
      for (Index i = first; i < stop; ++i) out[i] = 0;
      for (Index lane = begin; lane < end; ++lane) {
        const unsigned char* own = counts + lane * bound;
        Index value = values[lane], start = starts[lane];
        for (; start < stop; start += own[value++]) out[start].lanes()[lane] = value;
        values[lane] = value, starts[lane] = start;
      }
      for (Index i = first; i < stop; ++i) {
        last = greater(last, out[i].template as<int>());
        out[i] = last.template as<typename Bits::Scalar>();
      }
    }
  }
};

}  // namespace
}  // namespace gpurel
