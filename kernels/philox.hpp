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

// Each word sits in the low half of 64 bits, and the high half is ignored. A vector of them then
// feeds the widening multiply with no shuffle. Word is u64 or a vector of it.
template <class Word>
struct Counter {
  Word w0, w1, w2, w3;
};

static GPUREL_INLINE u64 multiply_wide(u64 word, u32 factor) { return u64(u32(word)) * factor; }
static GPUREL_INLINE u64 high_half(u64 word) { return word >> 32; }

constexpr int kPhiloxRounds = 10;
constexpr u32 kPhiloxFactor0 = 0xD2511F53u, kPhiloxFactor1 = 0xCD9E8D57u;

static GPUREL_INLINE u32 round_key0(u64 seed, int round) { return u32(seed) + round * 0x9E3779B9u; }
static GPUREL_INLINE u32 round_key1(u64 seed, int round) {
  return u32(seed >> 32) + round * 0xBB67AE85u;
}

template <class Word, class Key>
static GPUREL_INLINE Counter<Word> philox_round(const Counter<Word>& c, Key key0, Key key1) {
  const Word p0 = multiply_wide(c.w0, kPhiloxFactor0), p1 = multiply_wide(c.w2, kPhiloxFactor1);
  return {high_half(p1) ^ (c.w1 ^ key0), p1, high_half(p0) ^ (c.w3 ^ key1), p0};
}

// floor(bound * x / 2^32) for one word x, and floor(bound * x / 2^64) for two.
template <class Word>
static GPUREL_INLINE Word below(u32 bound, const Word& word) {
  return multiply_wide(word, bound) >> 32;
}
template <class Word>
static GPUREL_INLINE Word below(u32 bound, const Word& high, const Word& low) {
  return (multiply_wide(high, bound) + below(bound, low)) >> 32;
}

}  // namespace gpurel
