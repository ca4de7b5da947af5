// Lets unchanged CUDA source compile as host C++, and launches its kernels. Arguments arrive on
// standard input, each as a kind, a size and its bytes. Every array gets a heap block of exactly
// its size, so that the sanitizers see any overrun, and is sent back if the kernel may write to it.
#pragma once

#ifdef __SSE__
#include <xmmintrin.h>
#endif

#include "blocks.hpp"
#include "intrinsics.hpp"

#define __global__
#define __device__
#define __constant__
#define __forceinline__ inline
#define __launch_bounds__(...)

namespace host {

struct Header {
  long long is_pointer, kind, item_size, bytes;
};

struct Written {
  void* data;
  long long bytes;
};
static Written written[32];
static int argument_count;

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
  written[argument_count++] = {data, std::is_same_v<Parameter, Item*> ? header.bytes : 0};
  if constexpr (std::is_pointer_v<Parameter>)
    return static_cast<Parameter>(data);
  else
    return *static_cast<Item*>(data);
}

// CuPy compiles with -ftz=true, under which float32 arithmetic takes subnormals for zero.
inline void flush_subnormals() {
#ifdef __SSE__
  _mm_setcsr(_mm_getcsr() | 0x8040);
#endif
}

// The words are the program, the kernel, the blocks, the threads, and whether those ever meet.
template <class... Parameters>
int run(void (*function)(Parameters...), char** words) {
  struct Launch {  // braces evaluate their arguments in order
    Launch(void (*function)(Parameters...), char** words, Parameters... arguments) {
      require(getchar() == EOF, "too many arguments");
      static const auto call = [=] { function(arguments...); };
      run_grid([] { call(); }, atoi(words[2]), atoi(words[3]), atoi(words[4]));
    }
  };
  Launch{function, words, argument<Parameters>()...};
  for (int i = 0; i < argument_count; ++i) {
    fwrite(&written[i].bytes, sizeof written[i].bytes, 1, stdout);
    fwrite(written[i].data, 1, written[i].bytes, stdout);
  }
  return 0;
}

}  // namespace host
