// Sorts by a whole team. Each ends at a barrier.
#pragma once

#include "../cuda/team.cuh"

namespace gpurel {

// Draws below kBound, in ascending order: count them, and write each as often as it came. Integer
// atomics commute, so the order of the lanes does not matter. `counts` is aligned and padded.
template <int kSize, int kBound, class Lanes>
GPUREL_INLINE void sorted_integers(Lanes& team, const Stream& stream, int* counts, real* sorted) {
  team.clear(counts, (kBound + 3) / 4 * 4);
  team.sync();
#pragma unroll 1
  for (int i = team.first(); i < kSize; i += team.kTile) {
    const Four<int> drawn = stream.integers<int, kBound>(i);
#pragma unroll
    for (int k = 0; k < 4; ++k)
      if (i + k < kSize) atomicAdd(counts + drawn.at[k], 1);
  }
  team.sync();
  int carry = 0;
#pragma unroll 1
  for (int i = team.first(); team.reaches(i, kBound); i += team.kTile) {
    const Four<int> times = load_aligned<kBound>(counts, i), ends = team.scan(times, carry, Plus{});
#pragma unroll
    for (int k = 0; k < 4; ++k) {
      const real value = real(i + k);
#pragma unroll 1
      for (int place = ends.at[k] - times.at[k]; place < ends.at[k]; ++place) sorted[place] = value;
    }
  }
  team.sync();
}

GPUREL_INLINE bool precedes(real a, real b) { return a < b || (b != b && a == a); }

// An item of `sort`, from a vector.
template <int kSize>
struct Single {
  real key;

  static GPUREL_INLINE Single read(const real* x, int i) { return {x[i]}; }
  GPUREL_INLINE void write(real* x, int i) const { x[i] = key; }
  GPUREL_INLINE bool operator<(const Single& other) const { return precedes(key, other.key); }
};

// An item of `sort_by`, from kSize keys that are followed by their values. No key is NaN.
template <int kSize>
struct Keyed {
  real key, value;

  static GPUREL_INLINE Keyed read(const real* x, int i) { return {x[i], x[kSize + i]}; }
  GPUREL_INLINE void write(real* x, int i) const { x[i] = key, x[kSize + i] = value; }
  GPUREL_INLINE bool operator<(const Keyed& other) const {
    return key < other.key || (key == other.key && precedes(value, other.value));
  }
};

template <int kSize>
GPUREL_INLINE void store_keyed(real* x, int i, Quad keys, const Quad& values) {
#pragma unroll
  for (int k = 0; k < 4; ++k) keys.at[k] = keys.at[k] == keys.at[k] ? keys.at[k] : infinity<real>();
  store<kSize>(x, i, keys);
  store<kSize>(x + kSize, i, values);
}

// Positions `first` to `last` of the merger of the runs that are `left` to `right` and `right` to
// `end`. A bisection finds how much of each run comes before them: the merge path (Odeh et al.
// 2012).
template <class Item>
GPUREL_INLINE void merge_piece(const real* from, real* to, int left, int right, int end, int first,
                               int last) {
  int a = max(left, first - (end - right));
  for (int high = min(right, first); a < high;) {
    const int middle = (a + high) / 2;
    if (Item::read(from, right + first - middle - 1) < Item::read(from, middle))
      high = middle;
    else
      a = middle + 1;
  }
  int b = right + first - a;
  Item x = Item::read(from, min(a, end - 1)), y = Item::read(from, min(b, end - 1));
#pragma unroll 1
  for (int i = first; i < last; ++i) {
    const bool second = a == right || (b < end && y < x);
    (second ? Item(y) : Item(x)).write(to, i);
    a += !second, b += second;
    const Item next = Item::read(from, min(second ? b : a, end - 1));
    if (second)
      y = next;
    else
      x = next;
  }
}

// A stable merge sort. Each of its ceil(log2 kSize) rounds moves the items to the other buffer.
template <int kSize, template <int> class Item, class Lanes>
GPUREL_INLINE void merge_sort(Lanes& team, real* from, real* to) {
  constexpr int kPiece = 16;  // repays a bisection, and keeps a warp within a few KB of each run
#pragma unroll 1
  for (int run = 1; run < kSize; run *= 2) {
    const int piece = min(2 * run, kPiece);
#pragma unroll 1
    for (int first = team.lane * piece; first < kSize; first += team.kLanes * piece) {
      const int left = first & -(2 * run), end = min(left + 2 * run, kSize);
      merge_piece<Item<kSize>>(from, to, left, min(left + run, end), end, first,
                               min(first + piece, end));
    }
    team.sync();
    real* const emptied = from;
    from = to, to = emptied;
  }
}

}  // namespace gpurel
