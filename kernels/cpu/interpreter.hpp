// Runs a program over tiles. A tile is [position][replicate], so lanes are replicates: sums and
// scans are whole-vector adds, and each instruction is one pass over rows that stay in the cache.
#pragma once

#include "draws.hpp"
#include "lookups.hpp"

namespace gpurel {
namespace {

template <class Row>
class Interpreter {
  using T = typename Row::Scalar;
  using M = Math<Row>;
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
      : draws_(job.seed),
        job_(job),
        rows_(static_cast<Row*>(job.scratch)),
        constants_(static_cast<const T*>(job.constants)) {}

  void move_to(Index offset) {
    draws_.move_to(job_.first + offset);
    offset_ = offset;
    begin_ = offset < 0 ? -offset : 0;
    end_ = job_.count - offset < kLanes ? job_.count - offset : kLanes;
  }

  const Row* rows(const Operand& x) const { return rows_ + x.start; }
  const T* table(const Operand& x) const { return constants_ + x.start; }

  // Calls `use` with a function from position to row, chosen outside the loop over positions.
  template <class F>
  GPUREL_INLINE void read(const Operand& x, F use) const {
    if (x.is_constant) return use([p = table(x)](Index i) { return Row(p[i]); });
    if (x.size == 1) return use([row = *rows(x)](Index) { return row; });
    use([p = rows(x)](Index i) { return p[i]; });
  }

  template <class F>
  GPUREL_INLINE void fill(const Instruction& now, F row_at) {
    Row* out = rows_ + now.out;
    for (Index i = 0, size = now.size; i < size; ++i) out[i] = row_at(i);
  }

  template <Row (*kFunction)(const Row&)>
  __attribute__((noinline, flatten)) void unary(const Instruction& now) {
    fill(now, [x = rows(now.a)](Index i) { return kFunction(x[i]); });
  }

  template <class F>
  __attribute__((noinline)) void guarded(const Instruction& now) {
    fill(now, [x = rows(now.a)](Index i) {
      return F::suits(x[i]) ? F::ordinary(x[i]) : F::general(x[i]);
    });
  }

  template <class F>
  __attribute__((noinline, flatten)) void binary(const Instruction& now, F f) {
    read(now.a, [&](auto a) {
      read(now.b, [&](auto b) { fill(now, [&](Index i) { return f(a(i), b(i)); }); });
    });
  }

  void where(const Instruction& now) {
    const Row *test = rows(now.a), *yes = rows(now.b), *no = rows(now.c);
    const Index a = now.a.size > 1, b = now.b.size > 1, c = now.c.size > 1;
    fill(now, [&](Index i) { return select(test[i * a] != T(0), yes[i * b], no[i * c]); });
  }

  // Two accumulators hide the latency of an add, and blocks keep a long float32 sum accurate.
  template <class F>
  GPUREL_INLINE void accumulate(const Instruction& now, F add_term) {
    constexpr Index kBlock = 256;
    Row total = 0;
    for (Index i = 0, size = now.a.size; i < size;) {
      const Index end = i + kBlock < size ? i + kBlock : size;
      Row even = 0, odd = 0;
      for (; i + 1 < end; i += 2) even = add_term(i, even), odd = add_term(i + 1, odd);
      if (i < end) even = add_term(i++, even);
      total = total + (even + odd);
    }
    rows_[now.out] = total;
  }

  __attribute__((noinline, flatten)) void dot(const Instruction& now) {
    read(now.a, [&, b = rows(now.b)](auto a) {
      accumulate(now, [&](Index i, const Row& sum) { return fma(a(i), b[i], sum); });
    });
  }

  template <class F>
  void extreme(const Instruction& now, F better) {
    const Row* x = rows(now.a);
    Row best = x[0];
    Bits missing = 0;
    for (Index i = 1; i < now.a.size; ++i)
      best = better(x[i], best), missing = missing | (x[i] != x[i]);
    rows_[now.out] = select(missing, Row(M::kNaN), best);
  }

  template <class F>
  __attribute__((noinline, flatten)) void scan(const Instruction& now, T start, F step) {
    fill(now,
         [&, x = rows(now.a), state = Row(start)](Index i) mutable { return step(state, x[i]); });
  }

  __attribute__((noinline, flatten)) void polynomial(const Instruction& now) {
    fill(now, [x = rows(now.a), terms = table(now.b), count = now.b.size](Index i) {
      Row sum = terms[0];
      for (Index k = 1; k < count; ++k) sum = fma(sum, x[i], Row(terms[k]));
      return sum;
    });
  }

  // Draws that serve only as positions stay integers. The last parameter of both says so.
  void integers(const Instruction& now) {
    Bits* drawn = reinterpret_cast<Bits*>(rows_ + now.out);
    const Index* params = now.params;
    draws_.integers(drawn, now.size, u32(params[0]), u32(params[1]), params[2],
                    rows_ + now.a.start);
    if (!params[3]) fill(now, [drawn](Index i) { return Draws<Row>::to_row(drawn[i]); });
  }

  __attribute__((noinline)) void take(const Instruction& now) {
    if (now.b.is_constant) {
      const T last = T(now.a.size - 1), *at = table(now.b);
      const Row* x = rows(now.a);
      return fill(now,
                  [&](Index i) { return x[Index(at[i] > 0 ? (at[i] < last ? at[i] : last) : 0)]; });
    }
    const Row* at = rows(now.b);
    Row* out = rows_ + now.out;
    if (!now.params[0])
      fill(now, [&](Index i) { return M::value(L::positions(at[i], now.a.size)); });
    const Bits* where = reinterpret_cast<const Bits*>(now.params[0] ? at : out);
    if (now.a.is_constant) return L::template take<true>(out, table(now.a), where, now.size);
    L::template take<false>(out, rows(now.a)->lanes(), where, now.size);
  }

  // Lanes outside the job's range repeat a replicate inside it, and are never written out.
  __attribute__((noinline)) void input(const Instruction& now) {
    const Matrix in = job_.in;
    Row* out = rows_ + now.out;
    for (Index lane = 0, size = now.size; lane < kLanes; ++lane) {
      const Index replicate = offset_ + (lane < begin_ || lane >= end_ ? begin_ : lane);
      const T* x = static_cast<const T*>(in.data) + now.params[0] * in.value_stride +
                   replicate * in.replicate_stride;
#pragma GCC unroll 4
      for (Index i = 0; i < size; ++i) out[i].lanes()[lane] = x[i * in.value_stride];
    }
  }

  __attribute__((noinline)) void output(const Instruction& now) {
    const Matrix out = job_.out;
    const Row* x = rows(now.a);
    T* first = static_cast<T*>(out.data) + now.params[0] * out.value_stride;
    const Index size = now.size;
    if (out.replicate_stride == 1 && end_ - begin_ == kLanes) {
      for (Index i = 0; i < size; ++i)
        __builtin_memcpy(first + i * out.value_stride + offset_, x + i, sizeof(Row));
      return;
    }
    for (Index lane = begin_; lane < end_; ++lane) {
      T* y = first + (offset_ + lane) * out.replicate_stride;
#pragma GCC unroll 4
      for (Index i = 0; i < size; ++i) y[i * out.value_stride] = x[i].lanes()[lane];
    }
  }

  // The body of a loop follows its instruction, whose parameters are its length and the count.
  void execute(const Instruction* program, Index length, Index loop_index) {
    for (const Instruction* now = program; now < program + length; ++now) {
      if (now->op != Op::loop && now->op != Op::iterate) {
        step(*now, loop_index);
        continue;
      }
      now->op == Op::loop ? loop(now) : iterate(now);
      now += now->params[0];
    }
  }

  // The body ends by adding its result to the loop's rows.
  void loop(const Instruction* now) {
    fill(*now, [](Index) { return Row(0); });
    for (Index j = 0; j < now->params[1]; ++j) execute(now + 1, now->params[0], j);
  }

  // The state's first row marks the running lanes. The body leaves the next state in operand a.
  void iterate(const Instruction* now) {
    for (Index k = 0; k < now->params[1] && any(rows_[now->out] != T(0)); ++k) {
      execute(now + 1, now->params[0], 0);
      fill(*now, [following = rows(now->a)](Index i) { return following[i]; });
    }
  }

  GPUREL_INLINE void step(const Instruction& now, Index loop_index) {
    using R = const Row&;
    Row* out = rows_ + now.out;
    const Index* params = now.params;
    switch (now.op) {
      case Op::input: return input(now);
      case Op::output: return output(now);
      case Op::copy: return read(now.a, [&](auto a) { fill(now, a); });
      case Op::pick: return read(now.a, [&](auto a) { *out = a(loop_index); });
      case Op::exponential: return draws_.exponential(out, now.size, u32(params[0]));
      case Op::integers: return integers(now);
      case Op::absolute: return unary<M::abs>(now);
      case Op::sqrt: return unary<sqrt<T, Row::kVectors>>(now);
      case Op::floor: return unary<M::floor>(now);
      case Op::exp: return guarded<Exp>(now);
      case Op::expm1: return guarded<Expm1>(now);
      case Op::log: return guarded<Log>(now);
      case Op::log1p: return guarded<Log1p>(now);
      case Op::add: return binary(now, [](R a, R b) { return a + b; });
      case Op::subtract: return binary(now, [](R a, R b) { return a - b; });
      case Op::multiply: return binary(now, [](R a, R b) { return a * b; });
      case Op::divide: return binary(now, [](R a, R b) { return a / b; });
      case Op::power: return binary(now, [](R a, R b) { return power(a, b); });
      case Op::minimum: return binary(now, [](R a, R b) { return M::minimum(a, b); });
      case Op::maximum: return binary(now, [](R a, R b) { return M::maximum(a, b); });
      case Op::less: return binary(now, [](R a, R b) { return M::indicator(a < b); });
      case Op::less_equal: return binary(now, [](R a, R b) { return M::indicator(a <= b); });
      case Op::equal: return binary(now, [](R a, R b) { return M::indicator(a == b); });
      case Op::where: return where(now);
      case Op::sum:
        return accumulate(now, [x = rows(now.a)](Index i, R sum) { return sum + x[i]; });
      case Op::dot: return dot(now);
      case Op::min: return extreme(now, [](R a, R b) { return lesser(a, b); });
      case Op::max: return extreme(now, [](R a, R b) { return greater(a, b); });
      case Op::cumsum: return scan(now, T(-0.0), [](Row& sum, R x) { return sum = sum + x; });
      case Op::cumprod:
        return scan(now, 1, [](Row& product, R x) { return product = product * x; });
      case Op::spacings:
        return scan(now, 0, [](Row& previous, R x) {
          const Row gap = x - previous;
          previous = x;
          return gap;
        });
      case Op::take: return take(now);
      case Op::sort: return sort_rows(out, rows(now.a), now.size);
      case Op::sort_by: return sort_rows_by(out, rows(now.a), rows(now.b), now.a.size);
      case Op::rank:
        return (params[0]
                    ? L::template rank<true>
                    : L::template rank<false>)(out, rows(now.a), now.a.size, rows(now.b), now.size);
      case Op::spline: return L::spline(out, rows(now.a), now.size, table(now.b), int(params[0]));
      case Op::polynomial: return polynomial(now);
      case Op::constant:
      case Op::slice:
      case Op::concatenate:
      case Op::loop:
      case Op::iterate: return;  // lowering turns the first three into operands and copies
    }
  }

  Draws<Row> draws_;
  const Job& job_;
  Row* rows_;
  const T* constants_;
  Index offset_ = 0, begin_ = 0, end_ = 0;  // the tile's place in the job, and its lanes in range
};

}  // namespace
}  // namespace gpurel
