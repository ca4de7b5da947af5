// The layout of a tabulated function, as `operations.py` describes it.
#pragma once

namespace gpurel {

constexpr int kSplineFirstOctave = -64, kSplineOctaves = 70, kSplineTerms = 6;

}  // namespace gpurel
