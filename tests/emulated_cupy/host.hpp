// Lets unchanged CUDA source compile as host C++, and runs its kernel over a grid, thread by
// thread. Arguments arrive on standard input, each as a kind, a size and its bytes, and every array
// gets a heap block of exactly its size, so that the sanitizers see any overrun. Arrays are written
// back.
#pragma once

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <type_traits>

#define __global__

struct Dimension {
  unsigned x;
};
static Dimension threadIdx, blockIdx, blockDim, gridDim;

inline float __int_as_float(int bits) { return __builtin_bit_cast(float, bits); }
inline long long __double_as_longlong(double x) { return __builtin_bit_cast(long long, x); }
inline void atomicAdd(unsigned long long* total, unsigned long long more) { *total += more; }
inline void atomicMin(long long* least, long long x) { *least = x < *least ? x : *least; }
inline void atomicMax(long long* most, long long x) { *most = x > *most ? x : *most; }

namespace host {

struct Header {
  long long is_pointer, kind, item_size, bytes;
};

struct Block {
  void* data;
  long long bytes;
};
static Block blocks[32];
static int block_count;

inline void require(bool condition, const char* message) {
  if (condition) return;
  fprintf(stderr, "%s\n", message);
  exit(3);
}

template <class Parameter>
Parameter argument() {
  using Item = std::remove_cv_t<std::remove_pointer_t<Parameter>>;
  constexpr char kind = std::is_floating_point_v<Item> ? 'f' : std::is_signed_v<Item> ? 'i' : 'u';
  Header header;
  require(fread(&header, sizeof header, 1, stdin) == 1, "too few arguments");
  require(header.is_pointer == std::is_pointer_v<Parameter> && header.kind == kind &&
              header.item_size == sizeof(Item),
          "an argument has the wrong type");
  void* data = malloc(header.bytes);
  require(fread(data, 1, header.bytes, stdin) == size_t(header.bytes), "short input");
  blocks[block_count++] = {data, header.bytes};
  if constexpr (std::is_pointer_v<Parameter>)
    return static_cast<Parameter>(data);
  else
    return *static_cast<Item*>(data);
}

template <class... Parameters>
int run(void (*kernel)(Parameters...), char** words) {
  gridDim.x = atoi(words[1]), blockDim.x = atoi(words[2]);
  struct Launch {  // braces evaluate their arguments in order
    Launch(void (*kernel)(Parameters...), Parameters... arguments) {
      require(getchar() == EOF, "too many arguments");
      for (blockIdx.x = 0; blockIdx.x < gridDim.x; ++blockIdx.x)
        for (threadIdx.x = 0; threadIdx.x < blockDim.x; ++threadIdx.x) kernel(arguments...);
    }
  };
  Launch{kernel, argument<Parameters>()...};
  for (int i = 0; i < block_count; ++i) fwrite(blocks[i].data, 1, blocks[i].bytes, stdout);
  return 0;
}

}  // namespace host
