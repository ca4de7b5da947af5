"""The emulator runs real blocks, and catches what a kernel can get wrong in them."""

import shutil

import numpy as np
import pytest
from emulated_cupy import kernels

pytestmark = pytest.mark.skipif(not shutil.which("g++"), reason="the emulation needs g++")

# Each block reverses its part through shared memory. Each warp adds up its own by shuffles.
SOURCE = """
using real = double;
extern "C" __global__ void reverse(const real* in, real* out, int* total) {
  __shared__ real part[64];
  const int first = blockIdx.x * blockDim.x, own = threadIdx.x;
  part[own] = in[first + own];
  __syncthreads();
  out[first + own] = part[63 - own];
  int sum = int(in[first + own]);
  for (int by = 16; by > 0; by /= 2) sum += __shfl_down_sync(~0u, sum, by);
  if (own % 32 == 0) atomicAdd(total, sum);
}
"""
X = np.arange(192.0)


def run(sanitizer, old="", new=""):
    out, total = np.zeros(192), np.zeros(1, np.int32)
    program = kernels.compiled(SOURCE.replace(old, new), sanitizer)
    kernels.launch(program, "reverse", 3, 64, [X, out, total])
    return out, total[0]


@pytest.mark.parametrize("sanitizer", ["address", "thread"])
def test_barriers_shuffles_shared_memory_and_atomics_work(sanitizer):
    out, total = run(sanitizer)
    np.testing.assert_array_equal(out, X.reshape(3, 64)[:, ::-1].ravel())
    assert total == 191 * 192 / 2


def test_a_removed_barrier_reads_poison():
    assert (run("address", "__syncthreads();", "")[0] < -1e200).sum() == X.size / 2


@pytest.mark.parametrize(
    ("sanitizer", "old", "new", "report"),
    [
        ("thread", "__syncthreads();", "", "data race"),
        ("thread", "__syncthreads();", "__syncwarp();", "data race"),
        (
            "thread",
            "atomicAdd(total, sum)",
            "if (!own) *total += 1",
            "data race",
        ),
        ("address", "__syncthreads();", "if (own < 32) __syncthreads();", "diverge"),
        ("address", "part[63 - own]", "(part + 1)[63 - own]", "overflow|insufficient space"),
    ],
)
def test_faults_of_blocks_are_caught(sanitizer, old, new, report):
    with pytest.raises(AssertionError, match=report):
        run(sanitizer, old, new)
