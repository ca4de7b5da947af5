// How rows are shared among blocks and threads. Only the length of a row decides.
#pragma once

namespace gpurel {

// `rows.py` has the same numbers.
constexpr int kThreads = 256;
constexpr int kItems = 11;  // odd, so that threads which step through their own meet in no bank
constexpr int kTile = kThreads * kItems;
constexpr int kWarp = 32;
// To leave registers for. If the compiler is left to aim higher, it spills some.
constexpr int kResidentBlocks = 3;

// What a block works on: several whole rows, or one stretch of a row that is longer than kTile.
// Either is contiguous in global memory. In shared memory each row is padded to whole threads, so
// that thread t has the slots from t * kItems.
struct Tile {
  long long first;   // of its values, in the whole array
  long long column;  // of its first value
  int rows, length;  // the length is that of a row's share in this tile
  int team;          // the number of threads that a row has

  __device__ Tile(long long count, long long n) {
    const unsigned tiles = unsigned((n + kTile - 1) / kTile);
    column = (long long)(blockIdx.x % tiles) * kTile;
    length = int(min(n - column, (long long)kTile));
    team = (length + kItems - 1) / kItems;
    const int most = tiles > 1 ? 1 : kThreads / team;
    const long long row = (long long)(blockIdx.x / tiles) * most;
    rows = int(min(count - row, (long long)most));
    first = row * n + column;
  }

  // Of value i of the tile.
  __device__ int place_in_row(int i) const { return unsigned(i) % unsigned(length); }
  __device__ int slot(int i) const {
    return int(unsigned(i) / unsigned(length)) * team * kItems + place_in_row(i);
  }

  // Of this thread.
  __device__ bool has_row() const { return int(threadIdx.x) < rows * team; }
  __device__ int place_in_team() const { return threadIdx.x % unsigned(team); }
};

// Calls visit(i) for each i below `size`, with neighbouring threads on neighbouring values.
template <class Visit>
__device__ __forceinline__ void side_by_side(int size, Visit visit) {
#pragma unroll
  for (int k = 0; k < kItems; ++k)
    if (const int i = k * kThreads + threadIdx.x; i < size) visit(i);
}

// Calls keep(i, *address(i)) likewise, but starts every load before it waits for the first.
template <class Address, class Keep>
__device__ __forceinline__ void fetch(int size, Address address, Keep keep) {
  real fetched[kItems];
#pragma unroll
  for (int k = 0; k < kItems; ++k) {
    const int i = k * kThreads + threadIdx.x;
    fetched[k] = i < size ? *address(i) : real(0);
  }
#pragma unroll
  for (int k = 0; k < kItems; ++k)
    if (const int i = k * kThreads + threadIdx.x; i < size) keep(i, fetched[k]);
}

// Gives each thread its consecutive values, converted, and `padding` beyond the end of its row.
template <class T, class Convert>
__device__ __forceinline__ void load(const Tile& tile, const real* in, Convert convert, T padding,
                                     T* slots, T (&own)[kItems]) {
  fetch(
      tile.rows * tile.length, [&](int i) { return in + tile.first + i; },
      [&](int i, real x) { slots[tile.slot(i)] = convert(x); });
  __syncthreads();  // the tile has arrived
  const int held = tile.has_row() ? tile.length - tile.place_in_team() * kItems : 0;
#pragma unroll
  for (int k = 0; k < kItems; ++k) own[k] = k < held ? slots[threadIdx.x * kItems + k] : padding;
}

// Puts each thread's values in its own slots, for the whole block to read.
template <class T>
__device__ __forceinline__ void publish(const T (&own)[kItems], T* slots) {
#pragma unroll
  for (int k = 0; k < kItems; ++k) slots[threadIdx.x * kItems + k] = own[k];
  __syncthreads();  // all have published
}

}  // namespace gpurel
