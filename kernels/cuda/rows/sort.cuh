// A merge sort of rows: within threads, within tiles, and then a launch for each doubling of a
// long row's runs. The last launch can write spacings in place of the sorted values.
#pragma once

#include "../../cuda/rows/merge.cuh"

namespace gpurel {

enum Form { kValues, kSpacings, kNormalizedSpacings };  // as in `rows.py`

// What is written for a key that follows `previous` and has `remaining` values from it on.
__device__ inline real in_form(int form, Key key, Key previous, long long remaining) {
  if (form == kValues) return value_of(key);
  const real gap = minus(value_of(key), value_of(previous));
  return form == kSpacings ? gap : times(real(remaining), gap);
}

// Odd-even transposition. Every index is a constant, so the keys stay in registers.
__device__ __forceinline__ void sort_own(Key (&own)[kItems]) {
#pragma unroll
  for (int round = 0; round < kItems; ++round) {
#pragma unroll
    for (int k = round % 2; k + 1 < kItems; k += 2) {
      const Key a = own[k], b = own[k + 1];
      own[k] = a < b ? a : b, own[k + 1] = a < b ? b : a;
    }
  }
}

// Sorts each row of a tile.
extern "C" __global__ void __launch_bounds__(kThreads, kResidentBlocks)
    sort_tiles(const real* __restrict__ in, real* __restrict__ out, long long count, long long n,
               int form) {
  __shared__ Key keys[kTile];
  const Tile tile(count, n);
  Key own[kItems];
  load(tile, in, [](real x) { return key_of(x); }, kLastKey, keys, own);
  sort_own(own);
  publish(own, keys);
  const int place = tile.place_in_team();
  for (int run = 1; run < tile.team; run *= 2) {  // in threads
    const int in_pair = place & (2 * run - 1), left = tile.team - (place - in_pair);
    if (tile.has_row())
      merge(keys + (threadIdx.x - in_pair) * kItems, min(run, left) * kItems,
            min(2 * run, left) * kItems, in_pair * kItems, own);
    __syncthreads();  // the shorter runs have been read
    publish(own, keys);
  }
  side_by_side(tile.rows * tile.length, [&](int i) {
    const int slot = tile.slot(i), column = tile.place_in_row(i);
    const Key previous = form != kValues && column ? keys[slot - 1] : key_of(0);
    out[tile.first + i] = in_form(form, keys[slot], previous, tile.length - column);
  });
}

// Merges sorted runs in pairs. `run` is their length in tiles, a power of two. Each block finds
// the parts of its two runs that make one tile of the result.
extern "C" __global__ void __launch_bounds__(kThreads, kResidentBlocks)
    merge_runs(const real* __restrict__ in, real* __restrict__ out, long long count, long long n,
               long long run, int form) {
  __shared__ Key keys[kTile];
  __shared__ long long splits[2];
  const Tile tile(count, n);
  const long long rank = (tile.column / kTile & (2 * run - 1)) * kTile;
  const long long left = n - (tile.column - rank);
  const long long a_size = min(run * kTile, left), b_size = min(run * kTile, left - a_size);
  const real *a = in + tile.first - rank, *b = a + a_size;
  if (const int warp = threadIdx.x / kWarp; warp < 2) {
    const long long found = split_by_warp(a, a_size, b, b_size, rank + warp * tile.length);
    if (threadIdx.x % kWarp == 0) splits[warp] = found;
  }
  __syncthreads();  // both ends are known
  const long long a_first = splits[0], b_first = rank - a_first;
  const int middle = int(splits[1] - a_first);
  const real *a_part = a + a_first, *b_part = b + b_first;
  fetch(
      tile.length, [&](int i) { return i < middle ? a_part + i : b_part + (i - middle); },
      [&](int i, real x) { keys[i] = key_of(x); });
  Key before = key_of(0);  // what precedes the tile
  if (form != kValues && rank && threadIdx.x == 0)
    before = max(a_first ? key_of(a_part[-1]) : 0, b_first ? key_of(b_part[-1]) : 0);
  __syncthreads();  // both parts have arrived
  Key own[kItems];
  merge(keys, middle, tile.length, min(int(threadIdx.x) * kItems, tile.length), own);
  __syncthreads();  // both parts have been read
  publish(own, keys);
  side_by_side(tile.length, [&](int i) {
    const Key previous = form != kValues && i ? keys[i - 1] : before;
    out[tile.first + i] = in_form(form, keys[i], previous, n - tile.column - i);
  });
}

}  // namespace gpurel
