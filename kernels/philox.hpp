// Philox4x32-10 (Salmon, Moraes, Dror and Shaw 2011), shared by the CPU and CUDA code.
// NVRTC has no standard headers, so this file includes none.
#pragma once

#ifdef __CUDACC__
#define GPUREL_INLINE __device__ __forceinline__
#else
#define GPUREL_INLINE inline __attribute__((always_inline))
#endif

namespace gpurel {

using u32 = unsigned int;
using u64 = unsigned long long;

// Bounds up to this take one 32-bit word a draw; the bias is then below one part in a million.
constexpr u32 kOneWordBound = 4096;

// A Word is u32, or a vector of it that has its own `multiply`.
template <class Word>
struct Counter {
  Word w0, w1, w2, w3;
};

template <class Word>
struct Product {
  Word high, low;
};

static GPUREL_INLINE Product<u32> multiply(u32 word, u32 factor) {
  return {u32(u64(word) * factor >> 32), word * factor};
}

constexpr int kPhiloxRounds = 10;
constexpr u32 kPhiloxFactor0 = 0xD2511F53u, kPhiloxFactor1 = 0xCD9E8D57u;

static GPUREL_INLINE u32 round_key0(u64 seed, int round) { return u32(seed) + round * 0x9E3779B9u; }
static GPUREL_INLINE u32 round_key1(u64 seed, int round) {
  return u32(seed >> 32) + round * 0xBB67AE85u;
}

template <class Word>
static GPUREL_INLINE Counter<Word> philox_round(const Counter<Word>& c, const Word& key0,
                                                const Word& key1) {
  const Word mask0 = c.w1 ^ key0, mask1 = c.w3 ^ key1;
  const Product<Word> p0 = multiply(c.w0, kPhiloxFactor0), p1 = multiply(c.w2, kPhiloxFactor1);
  return {p1.high ^ mask0, p1.low, p0.high ^ mask1, p0.low};
}

// floor(bound * x / 2^32) for one word x, and floor(bound * x / 2^64) for two.
template <class Word>
static GPUREL_INLINE Word below(u32 bound, const Word& word) {
  return multiply(word, bound).high;
}
template <class Word>
static GPUREL_INLINE Word below(u32 bound, const Word& high, const Word& low) {
  const Product<Word> upper = multiply(high, bound);
  return upper.high + ((upper.low + below(bound, low) < upper.low) & 1u);
}

}  // namespace gpurel
