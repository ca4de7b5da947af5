// The Python module: the choice of instruction set, and calls into it with the GIL released.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/unique_ptr.h>

#include <algorithm>
#include <optional>
#include <vector>

#include "instructions.hpp"
#include "jit/machine_code.hpp"

namespace nb = nanobind;

namespace gpurel {

extern const Kernels baseline_kernels, avx2_kernels, avx512_kernels;

namespace {

template <class T, int Dimensions>
using Dense = nb::ndarray<T, nb::ndim<Dimensions>, nb::c_contig, nb::device::cpu>;
using Strided = nb::ndarray<nb::ndim<2>, nb::device::cpu>;
using ConstStrided = nb::ndarray<nb::ro, nb::ndim<2>, nb::device::cpu>;

// Best first.
nb::dict supported() {
  nb::dict sets;
  const auto offer = [&](const char* name, const Kernels& kernels) {
    sets[name] = nb::cast(&kernels, nb::rv_policy::reference);
  };
#ifdef GPUREL_HAS_X86_SETS
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  if (avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
      __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl"))
    offer("avx512", avx512_kernels);
  if (avx2) offer("avx2", avx2_kernels);
#endif
  offer("baseline", baseline_kernels);
  return sets;
}

const Instruction* instructions_in(const Dense<const Index, 2>& code) {
  if (code.shape(1) * sizeof(Index) != sizeof(Instruction))
    throw nb::value_error("the instructions have another format");
  return reinterpret_cast<const Instruction*>(code.data());
}

// None where there is no generator, or the system allows no generated code.
std::unique_ptr<MachineCode> compile(const Kernels& kernels, bool wide, Dense<const Index, 2> code,
                                     int item_bytes) {
  const Target target{kernels.vector_bytes, item_bytes, wide ? kWideVectors : 1};
  return MachineCode::generate(instructions_in(code), Index(code.shape(0)), target);
}

void run(const Kernels& kernels, bool wide, Dense<const Index, 2> code, Index setup,
         const MachineCode* compiled, nb::ndarray<nb::ro, nb::ndim<1>, nb::c_contig> constants,
         Dense<std::uint8_t, 1> scratch, std::uint64_t seed, std::uint64_t first,
         std::optional<ConstStrided> in, Strided out) {
  if (constants.dtype() != out.dtype() ||
      (in && (in->dtype() != out.dtype() || in->shape(1) != out.shape(1))))
    throw nb::value_error("the instructions and their arrays do not match");
  const auto address = reinterpret_cast<std::uintptr_t>(scratch.data());
  const Job job{instructions_in(code),
                setup,
                Index(code.shape(0)),
                compiled ? compiled->routines() : nullptr,
                constants.data(),
                scratch.data() + (-address & 63),
                seed,
                first,
                Index(out.shape(1)),
                in ? Matrix{const_cast<void*>(in->data()), in->stride(0), in->stride(1)} : Matrix{},
                {out.data(), out.stride(0), out.stride(1)}};
  nb::gil_scoped_release release;
  (wide ? kernels.run_wide : kernels.run_narrow)[out.itemsize() == 4](job);
}

// `places` holds each window's row and first cell, and `bounds` its low, high and scale.
void tally(const Kernels& kernels, ConstStrided values, Dense<const Index, 2> places,
           Dense<const double, 2> bounds, Dense<Index, 2> outside, Dense<Index, 1> counts,
           Dense<double, 1> minima, Dense<double, 1> maxima) {
  if (values.shape(1) > 1 && values.stride(1) != 1) throw nb::value_error("rows must be dense");
  nb::gil_scoped_release release;
  for (std::size_t i = 0; i < places.shape(0); ++i) {
    const Index cell = places(i, 1), start = places(i, 0) * values.stride(0) * values.itemsize();
    const Window window{bounds(i, 0),        bounds(i, 1),         bounds(i, 2),
                        &outside(i, 0),      counts.data() + cell, minima.data() + cell,
                        maxima.data() + cell};
    kernels.tally[values.itemsize() == 4](static_cast<const char*>(values.data()) + start,
                                          values.shape(1), window);
  }
}

// The recurrence of `race.py`, along antidiagonals so that the inner loop vectorises.
double outweighs(Dense<const double, 1> gains, Dense<const double, 1> losses) {
  const Index p = gains.shape(0), q = losses.shape(0);
  const double *y = gains.data(), *z = losses.data();
  nb::gil_scoped_release release;
  std::vector<double> old(p + 1, 1.0), next(p + 1, 1.0);
  old[0] = next[0] = 0;
  for (Index d = 2; d <= p + q; ++d, old.swap(next))
    for (Index j = std::max<Index>(1, d - q), last = std::min(p, d - 1); j <= last; ++j)
      next[j] = (z[q - d + j] * old[j - 1] + y[j - 1] * old[j]) / (y[j - 1] + z[q - d + j]);
  return old[p];
}

}  // namespace
}  // namespace gpurel

NB_MODULE(_native, module) {
  using namespace gpurel;
  const auto exact = nb::arg().noconvert();
  nb::class_<MachineCode>(module, "MachineCode").def_prop_ro("count", &MachineCode::count);
  nb::class_<Kernels>(module, "Kernels")
      .def_ro("vector_bytes", &Kernels::vector_bytes)
      .def("compile", compile)
      .def("run", run, exact, exact, exact, nb::arg().none(), exact, exact, exact, exact,
           nb::arg().noconvert().none(), exact)
      .def("tally", tally, exact, exact, exact, exact, exact, exact, exact);
  module.def("supported", supported);
  module.def("outweighs", outweighs);
  module.attr("WIDE_VECTORS") = kWideVectors;
  module.attr("SOURCES") = GPUREL_SOURCES;
}
