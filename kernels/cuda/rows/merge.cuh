// Merges of two sorted runs, split among threads along the merge path (Odeh et al. 2012).
#pragma once

#include "../../cuda/rows/subnormals.cuh"
#include "../../cuda/rows/tile.cuh"

namespace gpurel {

// How many of the `rank` smallest keys of two runs are in the first.
__device__ inline int split(const Key* a, int a_size, const Key* b, int b_size, int rank) {
  int low = max(0, rank - b_size), high = min(rank, a_size);
  while (low < high) {
    const int probe = (low + high) / 2;
    if (a[probe] <= b[rank - 1 - probe])
      low = probe + 1;
    else
      high = probe;
  }
  return low;
}

// The same in global memory, where each probe is a long wait: a whole warp makes 32 at once.
__device__ inline long long split_by_warp(const real* a, long long a_size, const real* b,
                                          long long b_size, long long rank) {
  long long low = max(0LL, rank - b_size), high = min(rank, a_size);
  while (low < high) {
    const long long step = (high - low + kWarp - 1) / kWarp;
    const long long probe = low + threadIdx.x % kWarp * step;
    const bool is_among = probe < high && key_of(a[probe]) <= key_of(b[rank - 1 - probe]);
    const int among = __popc(__ballot_sync(~0u, is_among));
    high = min(high, low + among * step);
    if (among) low += (among - 1) * step + 1;
  }
  return low;
}

// The kItems keys from `rank` on in the merge of keys[0, middle) and keys[middle, end).
// A run that has ended reads as kLastKey. If that ties with a true key, either will do.
__device__ __forceinline__ void merge(const Key* keys, int middle, int end, int rank,
                                      Key (&own)[kItems]) {
  int i = split(keys, middle, keys + middle, end - middle, rank), j = middle + rank - i;
  Key a = i < middle ? keys[i] : kLastKey, b = j < end ? keys[j] : kLastKey;
#pragma unroll
  for (int k = 0; k < kItems; ++k) {
    const bool takes_a = a <= b;
    own[k] = takes_a ? a : b;
    i += takes_a, j += !takes_a;
    const int next = takes_a ? i : j;
    const Key fresh = next < (takes_a ? middle : end) ? keys[next] : kLastKey;
    a = takes_a ? fresh : a, b = takes_a ? b : fresh;
  }
}

}  // namespace gpurel
