// Counts the rows of `values` into windows, as `Tally.add` does. Integer atomics commute, so the
// result does not depend on the order of threads.
extern "C" __global__ void tally(const real* values, long long count, long long windows,
                                 const long long* places, const double* bounds, long long* outside,
                                 long long* counts, long long* minima, long long* maxima) {
  const auto add = [](long long* total, unsigned long long more) {
    if (more) atomicAdd(reinterpret_cast<unsigned long long*>(total), more);
  };
  const long long threads = (long long)gridDim.x * blockDim.x;
  for (long long w = 0; w < windows; ++w) {
    const real* row = values + places[2 * w] * count;
    const double low = bounds[3 * w], high = bounds[3 * w + 1], scale = bounds[3 * w + 2];
    unsigned below = 0, above = 0;
    for (long long i = (long long)blockIdx.x * blockDim.x + threadIdx.x; i < count; i += threads) {
      const double x = row[i];
      below += x < low;
      above += x >= high;
      if (!(x >= low && x < high)) continue;
      const long long cell = places[2 * w + 1] + (long long)(floor(x * scale) - low * scale);
      const long long bits = __double_as_longlong(x);
      const long long key = bits ^ ((bits >> 63) & 0x7FFFFFFFFFFFFFFFLL);
      add(counts + cell, 1);
      atomicMin(minima + cell, key);
      atomicMax(maxima + cell, key);
    }
    add(outside + 2 * w, below);
    add(outside + 2 * w + 1, above);
  }
}
