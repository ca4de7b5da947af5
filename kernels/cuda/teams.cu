// The frame of every generated kernel in which a team computes a replicate. Ahead of it,
// `teams/source.py` defines `real`, the warps of a team (kTeamWarps), the teams of a block
// (kTeams), and the values that a team keeps in shared memory (kNear) and in `scratch` (kFar).
#include "../cuda/team_sorts.cuh"

using namespace gpurel;

using Lanes = Team<kTeamWarps>;
constexpr int kThreads = kTeams * Lanes::kLanes;

// Without the 1, the compiler spills a few registers to make room for one more block.
extern "C" __global__ void __launch_bounds__(kThreads, 1)
    teams(real* __restrict__ results, const real* __restrict__ constants,
          const real* __restrict__ inputs, real* scratch, u64 seed, u64 first, long long count,
          long long value_stride, long long replicate_stride) {
  __shared__ Quad rooms[kTeams * kNear / 4 + 1];
  __shared__ real board[2 * kTeamWarps];
  const int within = threadIdx.x / Lanes::kLanes;
  const long long number = (long long)blockIdx.x * kTeams + within;
  Lanes team(threadIdx.x % Lanes::kLanes, board);
  [[maybe_unused]] real* const near = reinterpret_cast<real*>(rooms) + within * kNear;
  [[maybe_unused]] real* const far = scratch + number * kFar;
#pragma unroll 1
  for (long long row = number; row < count; row += (long long)gridDim.x * kTeams) {
    [[maybe_unused]] const u64 replicate = first + row;
    real* const out = results + row * replicate_stride;
    // PROGRAM
  }
}
