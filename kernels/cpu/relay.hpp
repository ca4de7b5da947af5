// How the stages of a pass hand a block of rows on without its leaving the registers: each takes
// the block as its arguments, and ends by calling the next, which the compiler turns into a jump.
#pragma once

#include <utility>

#include "instructions.hpp"
#include "pack.hpp"

namespace gpurel {
namespace {

// Row r of the block at position i is first[(i & mask) + r * step].
struct Place {
  void* first;
  Index mask, step;
};

using AnyCode = void (*)();

// An instruction of a pass, with its addresses worked out.
struct Stage {
  AnyCode code[2];  // for a whole block, and for a single row
  Place a, b;       // the first operand that is not held, and the last operand
  void* state;      // the rows that it keeps from one block to the next
  const Instruction* instruction;
  const Stage* next_with_state;
};

template <class Block, class = std::make_index_sequence<Block::kVectors>>
class Relay;

// A step is a function from a stage, a position and the block in hand to the next block.
template <class Block, std::size_t... kEach>
class Relay<Block, std::index_sequence<kEach...>> {
  template <std::size_t>
  using One = Vector<typename Block::Scalar>;
  using Code = void (*)(const Stage*, Index, One<kEach>...);

 public:
  static GPUREL_INLINE void hand_to(const Stage* stage, Index i, const Block& x) {
    reinterpret_cast<Code>(stage->code[Block::kVectors < kBlockVectors])(stage, i, x.v[kEach]...);
  }

  template <auto kStep>
  static AnyCode code() {
    return reinterpret_cast<AnyCode>(Code(plain<kStep>));
  }

  // A block that does not suit the quick step takes the general one.
  template <auto kSuits, auto kQuick, auto kGeneral>
  static AnyCode code() {
    return reinterpret_cast<AnyCode>(Code(guarded<kSuits, kQuick, kGeneral>));
  }

  static AnyCode end() {
    return reinterpret_cast<AnyCode>(Code([](const Stage*, Index, One<kEach>...) {}));
  }

 private:
  static GPUREL_INLINE Block block(One<kEach>... vectors) {
    Block x;
    ((x.v[kEach] = vectors), ...);
    return x;
  }

  template <auto kStep>
  static __attribute__((noinline, flatten)) void plain(const Stage* stage, Index i,
                                                       One<kEach>... x) {
    hand_to(stage + 1, i, kStep(*stage, i, block(x...)));
  }

  template <auto kSuits, auto kQuick, auto kGeneral>
  static __attribute__((flatten)) void guarded(const Stage* stage, Index i, One<kEach>... x) {
    if (__builtin_expect(!kSuits(*stage, i, block(x...)), 0))
      return plain<kGeneral>(stage, i, x...);
    hand_to(stage + 1, i, kQuick(*stage, i, block(x...)));
  }
};

}  // namespace
}  // namespace gpurel
