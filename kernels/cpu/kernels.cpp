// Compiled once for each instruction set, with GPUREL_KERNELS naming the table to export.
#include "interpreter.hpp"

namespace gpurel {
namespace {

template <class T>
void tally(const void* data, Index count, const Window& window) {
  const T* values = static_cast<const T*>(data);
  const double low = window.low, high = window.high, scale = window.scale;
  Index below = 0, above = 0;
  for (Index i = 0; i < count; ++i) below += values[i] < low, above += values[i] >= high;
  window.outside[0] += below;
  window.outside[1] += above;
  if (!(low < high)) return;
  // Values inside are few and scattered, so they are first packed without a branch.
  constexpr Index kPacked = 256;
  double inside[kPacked];
  for (Index start = 0; start < count; start += kPacked) {
    Index found = 0;
    for (Index i = start; i < count && i < start + kPacked; ++i) {
      inside[found] = values[i];
      found += (values[i] >= low) & (values[i] < high);
    }
    for (Index i = 0; i < found; ++i) {
      const double x = inside[i];
      const Index cell = Index(__builtin_floor(x * scale) - low * scale);
      ++window.counts[cell];
      window.minima[cell] = x < window.minima[cell] ? x : window.minima[cell];
      window.maxima[cell] = x > window.maxima[cell] ? x : window.maxima[cell];
    }
  }
}

}  // namespace

extern const Kernels GPUREL_KERNELS = {
    kVectorBytes,
    {Interpreter<Pack<double, kWideVectors>>::run, Interpreter<Pack<float, kWideVectors>>::run},
    {Interpreter<Pack<double, 1>>::run, Interpreter<Pack<float, 1>>::run},
    {tally<double>, tally<float>},
};

}  // namespace gpurel
