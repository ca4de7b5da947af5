// The threads that compute one replicate together: one warp, or all the warps of a block.
//
// Every lane must make the same calls. The order of each sum is fixed by kWarps alone.
#pragma once

#include "../cuda/team_values.cuh"

namespace gpurel {

template <int kWarps>
class Team {
 public:
  static constexpr int kLanes = 32 * kWarps, kTile = 4 * kLanes;
  const int lane;

  // The warps talk through `board`, which is 2 * kWarps values of shared memory.
  GPUREL_INLINE Team(int lane, real* board) : lane(lane), board(board) {}

  // A pass is `for (int i = first(); reaches(i, size); i += kTile)`. All lanes leave it together.
  GPUREL_INLINE int first() const { return 4 * lane; }
  GPUREL_INLINE bool reaches(int i, int size) const { return i - first() < size; }

  GPUREL_INLINE void sync() const {
    if constexpr (kWarps == 1)
      __syncwarp();
    else
      __syncthreads();
  }

  // Every lane gets the same bits, even of a zero's sign, so that all take the same branches.
  template <class F>
  GPUREL_INLINE real reduce(real x, F combine) {
#pragma unroll
    for (int by = 16; by > 0; by /= 2) x = combine(x, __shfl_down_sync(~0u, x, by));
    if constexpr (kWarps == 1) {
      return __shfl_sync(~0u, x, 0);
    } else {
      const real* parts = post(x, 0);
      x = parts[0];
#pragma unroll
      for (int w = 1; w < kWarps; ++w) x = combine(x, parts[w]);
      return x;
    }
  }

  // The `x` of the lane that holds a position in every pass.
  GPUREL_INLINE real from_holder(real x, int position) {
    const int holder = position / 4 % kLanes;
    if constexpr (kWarps == 1)
      return __shfl_sync(~0u, x, holder);
    else
      return post(x, holder % 32)[holder / 32];
  }

  // The running totals of one tile, after `carry`, which becomes the last of them.
  //
  // Each value of a right half is combined with the last result of its left half (Sklansky 1960).
  // Rounding is monotone, so sums of non-negative terms then never fall, and a term of 0 repeats
  // the sum before it. Adding one offset to each lane's values would be cheaper, and ensure
  // neither.
  template <class T, class F>
  GPUREL_INLINE Four<T> scan(Four<T> x, T& carry, F combine) {
#pragma unroll
    for (int k = 1; k < 4; ++k) x.at[k] = combine(x.at[k - 1], x.at[k]);
#pragma unroll
    for (int half = 1; half < 32; half *= 2) {
      const T left = __shfl_sync(~0u, x.at[3], ((lane & -half) - 1) & 31);
      if (lane & half) x = following(left, x, combine);
    }
    T before = carry;
    if constexpr (kWarps == 1) {
      carry = combine(carry, __shfl_sync(~0u, x.at[3], 31));
    } else {
      const T* totals = post(x.at[3], 31);
#pragma unroll
      for (int w = 0; w < kWarps; ++w) {
        if (w == lane / 32) before = carry;
        carry = combine(carry, totals[w]);
      }
    }
    return following(before, x, combine);
  }

  // As `scan`, for the running products of a vector of kSize values.
  //
  // A scan multiplies runs of factors, which may overflow or underflow where the running product
  // does not, or the reverse. A run is the ratio of two running products, so it is safe if those
  // are moderate. Otherwise the lanes take turns, and multiply in NumPy's order.
  template <int kSize>
  GPUREL_INLINE Quad products(const Quad& x, int i, real& carry) {
    real turn = carry, doubts = !is_moderate(carry);
    Quad running = scan(x, carry, Times{});
#pragma unroll
    for (int k = 0; k < 4; ++k) {
      const bool ended = x.at[k] == 0 && running.at[k] == 0;
      if (i + k < kSize && !is_moderate(running.at[k]) && !ended) doubts = 1;
    }
    if (reduce(doubts, Plus{}) == 0) return running;
#pragma unroll 1
    for (int position = 0; position < kTile; position += 4) {
      if (position == first()) {
#pragma unroll
        for (int k = 0; k < 4; ++k) running.at[k] = turn *= x.at[k];
      }
      turn = from_holder(turn, position);
    }
    carry = turn;
    return running;
  }

  // The gaps of one tile. Lane 0 keeps the last value of the tile before in `carry`.
  GPUREL_INLINE Quad spacings(const Quad& x, real& carry) {
    real previous = __shfl_sync(~0u, x.at[3], (lane - 1) & 31);
    if constexpr (kWarps > 1) {
      const real* lasts = post(x.at[3], 31);
      if (lane % 32 == 0) previous = lasts[(lane / 32 + kWarps - 1) % kWarps];
    }
    const real before = lane == 0 ? carry : previous;
    carry = previous;
    return {{x.at[0] - before, x.at[1] - x.at[0], x.at[2] - x.at[1], x.at[3] - x.at[2]}};
  }

  GPUREL_INLINE void copy(real* target, const real* source, int size) const {
    for (int i = lane; i < size; i += kLanes) target[i] = source[i];
  }

  template <class T>
  GPUREL_INLINE void clear(T* target, int size) const {
    for (int i = lane; i < size; i += kLanes) target[i] = 0;
  }

 private:
  real* const board;
  int side = 0;

  // The `x` of one lane of each warp. The board's two sides take turns, which saves a barrier:
  // no lane can come back to a side before all have read it and met at the other.
  template <class T>
  GPUREL_INLINE const T* post(T x, int sender) {
    T* notes = reinterpret_cast<T*>(board + side);
    side = kWarps - side;
    if (lane % 32 == sender) notes[lane / 32] = x;
    sync();
    return notes;
  }

  static GPUREL_INLINE bool is_moderate(real x) {
    constexpr real kMost = sizeof(real) == 8 ? 0x1p500 : 0x1p60;
    return fabs(x) < kMost && fabs(x) > 1 / kMost;
  }

  template <class T, class F>
  static GPUREL_INLINE Four<T> following(T before, Four<T> x, F combine) {
#pragma unroll
    for (int k = 0; k < 4; ++k) x.at[k] = combine(before, x.at[k]);
    return x;
  }
};

}  // namespace gpurel
