// Running sums of rows, level by level: in a thread, in kGroup threads, in a tile, in a row.
//
// At each level a part's offset is the sum, from left to right, of the last values of the parts
// before it, and is added to each of the part's own running sums. The offset is thus, to the bit,
// the result just before the part. Rounding is monotone, so a value that is not negative never
// lowers the sum, and a zero never changes it. A tree of partial sums would promise neither.
#pragma once

#include "../../cuda/rows/subnormals.cuh"
#include "../../cuda/rows/tile.cuh"

namespace gpurel {

constexpr int kGroup = 16;
constexpr real kNothing = -0.0;  // adding +0 would change the sign of -0

// Gives each thread its running sums within the tile. `ends` has a place for each thread.
__device__ __forceinline__ void sum_tile(const Tile& tile, const real* in, real* slots, real* ends,
                                         real (&own)[kItems]) {
  load(tile, in, [](real x) { return x; }, kNothing, slots, own);
#pragma unroll
  for (int k = 1; k < kItems; ++k) own[k] = plus(own[k - 1], own[k]);
  const int place = tile.place_in_team();
  for (int part = 1; part < tile.team; part *= kGroup) {  // in threads
    ends[threadIdx.x] = own[kItems - 1];
    __syncthreads();  // every part's end is known
    const int thread = threadIdx.x, first = thread - (place & (kGroup * part - 1));
    real offset = kNothing;
    for (int last = first + part - 1; last < thread; last += part)
      offset = plus(offset, ends[last]);
    __syncthreads();  // the ends have been read
#pragma unroll
    for (int k = 0; k < kItems; ++k) own[k] = plus(offset, own[k]);
  }
}

// The last running sum of each tile of long rows.
extern "C" __global__ void __launch_bounds__(kThreads, kResidentBlocks)
    total_tiles(const real* __restrict__ in, real* __restrict__ totals, long long count,
                long long n) {
  __shared__ real slots[kTile], ends[kThreads];
  const Tile tile(count, n);
  real own[kItems];
  sum_tile(tile, in, slots, ends, own);
  if (int(threadIdx.x) == tile.team - 1) totals[blockIdx.x] = own[kItems - 1];
}

// Turns the totals of a row's tiles into their offsets. A block is one warp, and has one row.
extern "C" __global__ void __launch_bounds__(kWarp) offset_tiles(real* totals, long long tiles) {
  real* row = totals + blockIdx.x * tiles;
  const int lane = threadIdx.x;
  real sum = kNothing, next = lane < tiles ? row[lane] : kNothing;
  for (long long tile = lane; tile - lane < tiles; tile += kWarp) {
    const real total = next;
    next = tile + kWarp < tiles ? row[tile + kWarp] : kNothing;  // arrives during the additions
    real offset = kNothing;
#pragma unroll
    for (int k = 0; k < kWarp; ++k) {
      if (k == lane) offset = sum;
      sum = plus(sum, __shfl_sync(~0u, total, k));
    }
    if (tile < tiles) row[tile] = offset;
  }
}

// `offsets` is read for long rows alone.
extern "C" __global__ void __launch_bounds__(kThreads, kResidentBlocks)
    cumsum_tiles(const real* __restrict__ in, const real* __restrict__ offsets,
                 real* __restrict__ out, long long count, long long n) {
  __shared__ real slots[kTile], ends[kThreads];
  const Tile tile(count, n);
  real own[kItems];
  sum_tile(tile, in, slots, ends, own);
  if (n > kTile) {
    const real offset = offsets[blockIdx.x];
#pragma unroll
    for (int k = 0; k < kItems; ++k) own[k] = plus(offset, own[k]);
  }
  publish(own, slots);
  side_by_side(tile.rows * tile.length, [&](int i) { out[tile.first + i] = slots[tile.slot(i)]; });
}

}  // namespace gpurel
