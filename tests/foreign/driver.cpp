// Runs one job from standard input through `kernels`, so that Python can test a build which it
// cannot load. With an argument, it prints the vector's width instead.
#include <cstdio>
#include <cstdlib>

#include "../../kernels/cpu/instructions.hpp"

namespace gpurel {
extern const Kernels kernels;
}
using namespace gpurel;

static void* read(Index bytes, bool from_input = true) {
  void* block = std::aligned_alloc(64, (bytes + 64) / 64 * 64);
  if (from_input && std::fread(block, 1, bytes, stdin) != std::size_t(bytes)) std::abort();
  return block;
}

int main(int count, char**) {
  if (count > 1) return std::printf("%d", kernels.vector_bytes) < 0;
  struct Header {
    Index wide, item, length, setup, constants, scratch, seed, first, count, inputs, outputs;
  };
  const Header h = *static_cast<Header*>(read(sizeof(Header)));
  const Job job{static_cast<Instruction*>(read(h.length * sizeof(Instruction))),
                h.setup,
                h.length,
                nullptr,
                read(h.constants * h.item),
                read(h.scratch, false),
                std::uint64_t(h.seed),
                std::uint64_t(h.first),
                h.count,
                {read(h.inputs * h.count * h.item), h.count, 1},
                {read(h.outputs * h.count * h.item, false), h.count, 1}};
  (h.wide ? kernels.run_wide : kernels.run_narrow)[h.item == 4](job);
  std::fwrite(job.out.data, h.item, h.outputs * h.count, stdout);
}
