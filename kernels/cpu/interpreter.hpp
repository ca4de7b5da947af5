// Runs a program over tiles. A tile is [position][replicate], so lanes are replicates: sums and
// scans are whole-vector adds. Most operations run fused in passes; the rest are here.
#pragma once

#include "passes.hpp"
#include "sorted_draws.hpp"

namespace gpurel {
namespace {

template <class Row>
class Interpreter {
  using T = typename Row::Scalar;
  using Bits = typename Row::Bits;
  using L = Lookups<Row>;
  static constexpr Index kLanes = Row::kLanes;

 public:
  static void run(const Job& job) {
    Interpreter self(job);
    self.execute(job.instructions, job.setup, 0);
    for (Index offset = -Index(job.first % kLanes); offset < job.count; offset += kLanes) {
      self.move_to(offset);
      self.execute(job.instructions + job.setup, job.length - job.setup, 0);
    }
  }

 private:
  explicit Interpreter(const Job& job)
      : stream_(job.seed),
        passes_(job, stream_),
        job_(job),
        rows_(static_cast<Row*>(job.scratch)),
        constants_(static_cast<const T*>(job.constants)) {}

  void move_to(Index offset) {
    stream_.move_to(job_.first + offset);
    offset_ = offset;
    begin_ = offset < 0 ? -offset : 0;
    end_ = job_.count - offset < kLanes ? job_.count - offset : kLanes;
  }

  Row* rows(const Operand& x) const { return rows_ + x.start; }

  template <class F>
  GPUREL_INLINE void fill(const Instruction& now, F row_at) {
    Row* out = rows(now.out);
    for (Index i = 0, size = now.out.size; i < size; ++i) out[i] = row_at(i);
  }

  // From position `first` of operand a on.
  void copy(const Instruction& now, Index first) {
    if (now.a.kind == Kind::constants)
      return fill(now, [x = constants_ + now.a.start + first](Index i) { return Row(x[i]); });
    fill(now, [x = rows(now.a) + first](Index i) { return x[i]; });
  }

  // Draws that serve only as positions stay integers. The last parameter says so.
  __attribute__((noinline)) void sorted_integers(const Instruction& now) {
    Bits* drawn = reinterpret_cast<Bits*>(rows(now.out));
    void* network = job_.routines ? job_.routines[&now - job_.instructions].careful.code : nullptr;
    const SortedDraws<Row> draws{stream_, now.out.size, u32(now.params[0]), u32(now.params[1]),
                                 network};
    draws.fill(drawn, rows(now.a), begin_, end_);
    if (!now.params[3]) fill(now, [drawn](Index i) { return Math<Row>::from_integers(drawn[i]); });
  }

  // Lanes outside the job's range repeat a replicate inside it, and are never written out.
  __attribute__((noinline)) void input(const Instruction& now) {
    const Matrix in = job_.in;
    Row* out = rows(now.out);
    for (Index lane = 0, size = now.out.size; lane < kLanes; ++lane) {
      const Index replicate = offset_ + (lane < begin_ || lane >= end_ ? begin_ : lane);
      const T* x = static_cast<const T*>(in.data) + now.params[0] * in.value_stride +
                   replicate * in.replicate_stride;
#pragma GCC unroll 4
      for (Index i = 0; i < size; ++i) out[i].lanes()[lane] = x[i * in.value_stride];
    }
  }

  // The sign of a NaN depends on the order of operands, so all of them leave alike.
  static GPUREL_INLINE Row with_one_nan(const Row& x) {
    return select(x == x, x, Row(Math<Row>::kNaN));
  }

  GPUREL_INLINE void output(const Instruction& now) {
    const Matrix out = job_.out;
    T* first = static_cast<T*>(out.data) + now.params[0] * out.value_stride;
    if (out.replicate_stride != 1 || end_ - begin_ < kLanes) return output_by_lane(now, first);
    typedef T Unaligned __attribute__((vector_size(kVectorBytes), aligned(1)));
    const Row* x = rows(now.a);
    for (Index i = 0, size = now.out.size; i < size; ++i) {
      const Row row = with_one_nan(x[i]);
      Unaligned* place = reinterpret_cast<Unaligned*>(first + i * out.value_stride + offset_);
#pragma GCC unroll 4
      for (int v = 0; v < Row::kVectors; ++v) place[v] = row.v[v];
      // A table writes more rows than the processor can follow, so fetch the next tile's place.
      for (unsigned byte = 0; byte < sizeof(Row); byte += 64)
        __builtin_prefetch(reinterpret_cast<char*>(place + Row::kVectors) + byte, 1);
    }
  }

  __attribute__((noinline)) void output_by_lane(const Instruction& now, T* first) {
    const Matrix out = job_.out;
    const Index size = now.out.size;
    Row* x = rows(now.a);
    for (Index i = 0; i < size; ++i) x[i] = with_one_nan(x[i]);
    for (Index lane = begin_; lane < end_; ++lane) {
      T* y = first + (offset_ + lane) * out.replicate_stride;
#pragma GCC unroll 4
      for (Index i = 0; i < size; ++i) y[i * out.value_stride] = x[i].lanes()[lane];
    }
  }

  void execute(const Instruction* program, Index length, Index loop_index) {
    for (const Instruction* now = program; now < program + length; ++now) {
      Row* out = rows(now->out);
      const Operand &a = now->a, &b = now->b;
      switch (now->op) {
        case Op::pass: passes_.run(now), now += now->params[0]; break;
        case Op::loop: loop(now), now += now->params[0]; break;
        case Op::iterate: iterate(now), now += now->params[0]; break;
        case Op::input: input(*now); break;
        case Op::output: output(*now); break;
        case Op::copy: copy(*now, 0); break;
        case Op::pick: copy(*now, a.size > 1 ? loop_index : 0); break;
        case Op::integers: sorted_integers(*now); break;
        case Op::sort: sort_rows(out, rows(a), now->out.size); break;
        case Op::sort_by: sort_rows_by(out, rows(a), rows(b), a.size); break;
        case Op::rank:
          (now->params[0] ? L::template rank<true>
                          : L::template rank<false>)(out, rows(a), a.size, rows(b), now->out.size);
          break;
        default: break;  // the others stand in passes, or lowering has made operands of them
      }
    }
  }

  // The body ends by adding its result to the loop's rows.
  void loop(const Instruction* now) {
    fill(*now, [](Index) { return Row(0); });
    for (Index j = 0; j < now->params[1]; ++j) execute(now + 1, now->params[0], j);
  }

  // The state's first row marks the running lanes. The body leaves the next state in operand a.
  void iterate(const Instruction* now) {
    for (Index k = 0; k < now->params[1] && any(*rows(now->out) != T(0)); ++k) {
      execute(now + 1, now->params[0], 0);
      copy(*now, 0);
    }
  }

  Stream<Row> stream_;
  Passes<Row> passes_;
  const Job& job_;
  Row* rows_;
  const T* constants_;
  Index offset_ = 0, begin_ = 0, end_ = 0;  // the tile's place in the job, and its lanes in range
};

}  // namespace
}  // namespace gpurel
