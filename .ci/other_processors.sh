#!/usr/bin/env bash
# Checks the kernels of instruction sets that an x86-64 machine cannot run itself: NEON under
# qemu-user, and AVX-512 through SIMDe's portable intrinsics. Neither says anything about speed.
# Needs gpurel installed, and Debian's g++-aarch64-linux-gnu, qemu-user and libsimde-dev.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
flags=(-std=c++17 -O2 -ffp-contract=off -fno-math-errno -fno-strict-aliasing -DGPUREL_KERNELS=kernels -w)
sources=(kernels/cpu/kernels.cpp tests/foreign/driver.cpp)
aarch64-linux-gnu-g++ "${flags[@]}" -static "${sources[@]}" -o "$work/neon" &
g++ "${flags[@]}" -mavx2 -mfma -Wno-psabi -include tests/foreign/avx512.hpp "${sources[@]}" -o "$work/avx512"
wait $!
GPUREL_TEST_DRIVERS="qemu-aarch64 $work/neon;$work/avx512" pytest --quiet -n 2 tests/foreign
