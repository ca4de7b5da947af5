// Machine code for the segments of one program, on x86-64 with AVX2 or AVX-512.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "../instructions.hpp"

namespace gpurel {

struct Target {
  int vector_bytes, item_bytes, columns;
};

class MachineCode {
 public:
  // Null on other processors, and where the system refuses to make memory executable.
  static std::unique_ptr<MachineCode> generate(const Instruction* program, Index length,
                                               const Target& target);
  MachineCode() = default;
  MachineCode(const MachineCode&) = delete;
  ~MachineCode();

  const Routine* routines() const { return routines_.data(); }  // one for each instruction
  Index count() const;                                          // of those that have code

 private:
  void* memory_ = nullptr;
  std::size_t size_ = 0;
  std::vector<Routine> routines_;
};

}  // namespace gpurel
