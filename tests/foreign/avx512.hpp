// Compiles the AVX-512 kernels for a processor without it: SIMDe supplies the intrinsics, and GCC
// splits the 64-byte vectors.
#pragma once

#include <immintrin.h>
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>

#define __AVX512F__ 1
