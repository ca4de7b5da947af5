// The kernels of `gpurel.batched`. `rows.py` defines `real` and launches them.
#include "../../cuda/rows/cumsum.cuh"
#include "../../cuda/rows/sort.cuh"

using namespace gpurel;
