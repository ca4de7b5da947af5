// The frame of every generated kernel. `codegen.py` defines `real` and fills in the program.
#include "../cuda/draws.cuh"
#include "../cuda/network.cuh"
#include "../cuda/operations.cuh"
#include "../cuda/sorted_draws.cuh"

using namespace gpurel;

extern "C" __global__ void replicates(real* __restrict__ out, const real* __restrict__ constants,
                                      const real* __restrict__ in, u64 seed, u64 first,
                                      long long count, long long value_stride,
                                      long long replicate_stride) {
  const long long thread = (long long)blockIdx.x * blockDim.x + threadIdx.x;
  if (thread >= count) return;
  [[maybe_unused]] const u64 replicate = first + thread;
  out += thread * replicate_stride;
  // PROGRAM
}
