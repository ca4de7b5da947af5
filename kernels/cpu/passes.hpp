// A pass takes the positions of a tile through a chain of stages, a block of rows at a time.
#pragma once

#include <vector>

#include "choice.hpp"
#include "stream.hpp"

namespace gpurel {
namespace {

template <class Row>
class Passes {
  using T = typename Row::Scalar;
  using M = Math<Row>;
  static constexpr int kRows = kBlockVectors / Row::kVectors;
  static constexpr Index kPartialSum = 256;  // terms; this keeps a long float32 sum accurate

 public:
  // There is a stage for each instruction. That of a pass heads the list of those with state.
  explicit Passes(const Job& job) : job_(job), stages_(job.length) {
    for (Index first = 0; first < job.length; ++first) {
      if (job.instructions[first].op != Op::pass) continue;
      for (Index k = first + job.instructions[first].params[0]; k > first; --k) {
        stages_[k] = stage_for(job.instructions[k]);
        if (stages_[k].state)
          stages_[k].next_with_state = std::exchange(stages_[first].next_with_state, &stages_[k]);
      }
    }
  }

  GPUREL_INLINE void run(const Instruction* pass, const Stream<Row>& stream) const {
    const Stage* head = &stages_[pass - job_.instructions];
    const Index size = pass->size;
    for (Index i = 0; i < size;) {
      const Index end = i + kRun < size ? i + kRun : size;
      for (const Stage* stage = head; (stage = stage->next_with_state);)
        prepare(*stage, stream, i, end - i);
      for (; i + kRows <= end; i += kRows) Relay<Pack<T, kBlockVectors>>::hand_to(head + 1, i, 0);
      for (; i < end; ++i) Relay<Row>::hand_to(head + 1, i, 0);
    }
    if (size > kPartialSum)
      for (const Stage* stage = head; (stage = stage->next_with_state);) finish(*stage);
  }

 private:
  Place place_of(const Operand& x) const {
    if (x.kind == Kind::constants)
      return {const_cast<T*>(static_cast<const T*>(job_.constants)) + x.start, 0, 0};
    Row* first = static_cast<Row*>(job_.scratch) + x.start;
    if (x.kind == Kind::run) return {first, kRun - 1, 1};
    if (x.kind == Kind::block) return {first, 0, 1};
    return x.size == 1 ? Place{first, 0, 0} : Place{first, -1, 1};
  }

  Stage stage_for(const Instruction& now) const {
    return {{Choice<Row, kRows>::code_for(now), Choice<Row, 1>::code_for(now)},
            place_of(now.a.kind == Kind::held ? now.b : now.a),
            place_of(now.c.size ? now.c : now.b),
            now.out < 0 ? nullptr : static_cast<Row*>(job_.scratch) + now.out,
            &now,
            nullptr};
  }

  // Makes a stage's state ready for `count` positions from `first`. A sum keeps the total of its
  // partial sums in its last operand.
  static GPUREL_INLINE void prepare(const Stage& stage, const Stream<Row>& stream, Index first,
                                    Index count) {
    const Instruction& now = *stage.instruction;
    Row* state = static_cast<Row*>(stage.state);
    if (now.op == Op::exponential) return stream.uniforms(state, first, count, u32(now.params[0]));
    if (now.op == Op::integers)
      return stream.integers(static_cast<typename Row::Bits*>(stage.state), first, count,
                             u32(now.params[0]), u32(now.params[1]));
    if (first == 0) return start(stage);
    if (first % kPartialSum == 0 && is_sum(now)) {
      Row& total = *static_cast<Row*>(stage.b.first);
      total = first == kPartialSum ? *state : total + *state;
      *state = 0;
    }
  }

  static GPUREL_INLINE void start(const Stage& stage) {
    Row& state = *static_cast<Row*>(stage.state);
    switch (stage.instruction->op) {
      case Op::min: state = M::kInfinity; break;
      case Op::max: state = -M::kInfinity; break;
      case Op::cumsum: state = T(-0.0); break;
      case Op::cumprod: state = 1; break;
      case Op::divide: state = reciprocal(*static_cast<Row*>(stage.a.first)); break;
      default: state = 0;
    }
  }

  static void finish(const Stage& stage) {
    Row& state = *static_cast<Row*>(stage.state);
    if (is_sum(*stage.instruction)) state = *static_cast<Row*>(stage.b.first) + state;
  }

  static bool is_sum(const Instruction& now) { return now.op == Op::sum || now.op == Op::dot; }

  // NaN unless the divisor's square is moderate, which sends its quotients the general way.
  static Row reciprocal(const Row& divisor) {
    return M::is_moderate(divisor * divisor) ? T(1) / divisor : Row(M::kNaN);
  }

  const Job& job_;
  std::vector<Stage> stages_;
};

}  // namespace
}  // namespace gpurel
