// A pass takes the positions of a tile through its segments, a run at a time, so that the values
// between them stay in the cache. A segment is one loop of machine code, or else it is interpreted.
#pragma once

#include "loops.hpp"
#include "stream.hpp"

namespace gpurel {
namespace {

template <class Row>
class Passes {
  using T = typename Row::Scalar;
  static constexpr Index kPartialSum = 256;  // terms; this keeps a long float32 sum accurate

 public:
  Passes(const Job& job, const Stream<Row>& stream)
      : job_(job),
        stream_(stream),
        tile_(static_cast<Row*>(job.scratch)),
        constants_(static_cast<const T*>(job.constants)),
        needs_care_(new bool[job.length]()) {}
  Passes(const Passes&) = delete;
  ~Passes() { delete[] needs_care_; }

  GPUREL_INLINE void run(const Instruction* pass) {
    const Instruction* end = after(pass);
    const Index size = pass->out.size;
    for (Index first = 0; first < size; first += kRun)
      for (const Instruction* segment = pass + 1; segment < end; segment = after(segment))
        run(segment, first, size - first < kRun ? size - first : kRun);
    if (size > kPartialSum)
      for (const Instruction* now = pass + 1; now < end; ++now)
        if (is_sum(*now)) tile_[now->state] = tile_[now->c.start] + tile_[now->state];
  }

 private:
  static const Instruction* after(const Instruction* head) { return head + 1 + head->params[0]; }
  static bool is_sum(const Instruction& now) { return now.op == Op::sum || now.op == Op::dot; }

  GPUREL_INLINE void run(const Instruction* segment, Index first, Index count) {
    prepare(segment, first, count);
    const Index number = segment - job_.instructions;
    if (!job_.routines || !job_.routines[number].careful.code)
      return interpret(segment, first, count);
    // Values that did not suit the quick code will probably come again.
    const Routine& routine = job_.routines[number];
    if (routine.quick.code && !needs_care_[number]) {
      if (tries(segment, routine.quick, first, count)) return;
      needs_care_[number] = true;
    }
    call(routine.careful, first, count);
  }

  __attribute__((noinline)) void interpret(const Instruction* segment, Index first,
                                           Index count) const {
    for (const Instruction *now = segment + 1, *end = after(segment); now < end; ++now)
      if (segment->out.size == 1)
        Scalars<Row>{{*now, tile_, constants_, 0, 1}}.run();
      else
        Loops<Row>{*now, tile_, constants_, first, count}.run();
  }

  GPUREL_INLINE void prepare(const Instruction* segment, Index first, Index count) const {
    if (segment->params[1])
      for (const Instruction *now = segment + 1, *end = after(segment); now < end; ++now)
        if (now->state >= 0) prepare(*now, first, count);
  }

  GPUREL_INLINE void prepare(const Instruction& now, Index first, Index count) const {
    Row* state = tile_ + now.state;
    if (now.op == Op::exponential) {
      stream_.uniforms(state, first, count, u32(now.params[0]));
    } else if (now.op == Op::integers) {
      stream_.integers(reinterpret_cast<typename Row::Bits*>(state), first, count,
                       u32(now.params[0]), u32(now.params[1]));
    } else if (first == 0) {
      *state = now.op == Op::divide ? Reciprocal<Row>::of(tile_[now.b.start])
                                    : Row(first_state<T>(now.op));
    } else if (first % kPartialSum == 0 && is_sum(now)) {
      Row& total = tile_[now.c.start];
      total = first == kPartialSum ? *state : total + *state;
      *state = 0;
    }
  }

  // Runs the quick code. If that was not right, the states are put back.
  bool tries(const Instruction* segment, const Loop& quick, Index first, Index count) const {
    if (first == 0) {
      const bool was_right = call(quick, first, count);
      if (!was_right) prepare(segment, first, count);
      return was_right;
    }
    Row before[kMostCarried];
    const auto each_carried = [&](auto visit) {
      Row* copy = before;
      for (const Instruction *now = segment + 1, *end = after(segment); now < end; ++now)
        if (is_carried(now->op)) visit(tile_[now->state], *copy++);
    };
    each_carried([](const Row& state, Row& copy) { copy = state; });
    if (call(quick, first, count)) return true;
    each_carried([](Row& state, const Row& copy) { state = copy; });
    return false;
  }

  // `jit/assembler.hpp` names the arguments.
  GPUREL_INLINE bool call(const Loop& loop, Index first, Index count) const {
    using Code = Vector<u32> (*)(void*, void*, const T*, Index, void*, const T*);
    Pack<u32, 1> failures = 0;
    for (int column = 0; column < Row::kVectors; column += loop.columns) {
      Vector<T>* start = tile_->v + column;
      failures.v[0] |= reinterpret_cast<Code>(loop.code)(
          start, start + first * Row::kVectors, constants_ + first, count, start, constants_);
    }
    return !any(failures);
  }

  const Job& job_;
  const Stream<Row>& stream_;
  Row* tile_;
  const T* constants_;
  bool* needs_care_;  // by the number of a segment's instruction
};

}  // namespace
}  // namespace gpurel
