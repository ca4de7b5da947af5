// Interprets one instruction of a pass, as a loop over a run of positions.
#pragma once

#include "formulas.hpp"
#include "lookups.hpp"
#include "power.hpp"
#include "tabulated.hpp"

namespace gpurel {
namespace {

template <class Row>
struct Loops {
  using T = typename Row::Scalar;
  using L = Lookups<Row>;

  const Instruction& now;
  Row* tile;
  const T* constants;
  Index first, count;

  __attribute__((noinline)) void run() const {
    if (make<Row>(now.op, *this)) return;
    if (now.op == Op::power) return binary([](const Row& a, const Row& b) { return power(a, b); });
    if (now.op == Op::integers) return integers();
    if (now.op == Op::take) return now.b.kind == Kind::constants ? take_fixed() : take();
    tabulated(out(), rows_of(now.a, out()), count, table(now.b), int(now.params[0]));
  }

  template <class F>
  __attribute__((noinline, flatten)) void unary(F f) const {
    fill([&, x = rows_of(now.a, out())](Index i) { return f(x[i]); });
  }

  template <class F>
  __attribute__((noinline)) void elementary(F) const {
    fill([x = rows_of(now.a, out())](Index i) __attribute__((always_inline)) {
      return __builtin_expect(F::suits(x[i]), 1) ? F::ordinary(x[i]) : F::general(x[i]);
    });
  }

  template <class F>
  __attribute__((noinline, flatten)) void binary(F f) const {
    read(now.a, [&](auto a) {
      read(now.b, [&](auto b) { fill([&](Index i) { return f(a(i), b(i)); }); });
    });
  }

  template <class F>
  __attribute__((noinline, flatten)) void ternary(F f) const {
    fill([&, a = reader(now.a), b = reader(now.b), c = reader(now.c)](Index i) {
      return f(a(i), b(i), c(i));
    });
  }

  template <class F>
  void horner(F step) const {
    unary([step, terms = table(now.b), size = now.b.size](const Row& x) {
      Row sum = terms[0];
      for (Index k = 1; k < size; ++k) sum = step(sum, x, Row(terms[k]));
      return sum;
    });
  }

  template <class F>
  __attribute__((noinline, flatten)) void reduce(F f) const {
    read(now.a, [&](auto x) { fold([&](const Row& state, Index i) { return f(state, x(i)); }); });
  }

  template <class F>
  __attribute__((noinline, flatten)) void reduce_pairs(F f) const {
    read(now.a, [&](auto a) {
      read(now.b,
           [&](auto b) { fold([&](const Row& state, Index i) { return f(state, a(i), b(i)); }); });
    });
  }

  template <class F>
  __attribute__((noinline, flatten)) void scan(F f) const {
    Row state = tile[now.state];
    fill([&, x = rows_of(now.a, out())](Index i) { return f(state, x[i]); });
    tile[now.state] = state;
  }

 private:
  // Both of these point at the run's first position.
  GPUREL_INLINE Row* rows(const Operand& x) const {
    return tile + x.start + (x.kind == Kind::rows && x.size > 1 ? first : 0);
  }
  GPUREL_INLINE Row* out() const { return rows(now.out); }
  GPUREL_INLINE const T* table(const Operand& x) const { return constants + x.start; }

  // A constant vector is first spread into `spare`.
  GPUREL_INLINE const Row* rows_of(const Operand& x, Row* spare) const {
    if (x.kind != Kind::constants) return rows(x);
    for (Index i = 0; i < count; ++i) spare[i] = table(x)[first + i];
    return spare;
  }

  // Calls `use` with a function from position to row, chosen outside the loop over positions.
  template <class F>
  GPUREL_INLINE void read(const Operand& x, F use) const {
    if (x.kind == Kind::constants)
      return use([p = table(x) + first](Index i) { return Row(p[i]); });
    if (x.size == 1) return use([row = *rows(x)](Index) { return row; });
    use([p = rows(x)](Index i) { return p[i]; });
  }

  // The same function, which chooses at every position.
  GPUREL_INLINE auto reader(const Operand& x) const {
    const T* numbers = x.kind == Kind::constants ? table(x) + first : nullptr;
    return [numbers, p = numbers ? tile : rows(x), step = Index(x.size > 1)](Index i) {
      return numbers ? Row(numbers[i]) : Row(p[i * step]);
    };
  }

  template <class F>
  GPUREL_INLINE void fill(F row_at) const {
    Row* result = out();
    for (Index i = 0, size = count; i < size; ++i) result[i] = row_at(i);
  }

  template <class F>
  GPUREL_INLINE void fold(F next) const {
    Row state = tile[now.state];
    for (Index i = 0, size = count; i < size; ++i) state = next(state, i);
    tile[now.state] = state;
  }

  // They lie drawn in operand a. Those that serve only as positions stay integers, as the last
  // parameter says.
  void integers() const {
    if (!now.params[3])
      return unary([](const Row& x) { return Math<Row>::from_integers(x.bits()); });
    if (rows(now.a) != out()) unary([](const Row& x) { return x; });
  }

  __attribute__((noinline)) void take_fixed() const {
    const T last = T(now.a.size - 1), *at = table(now.b) + first;
    fill([&, is_table = now.a.kind == Kind::constants, start = now.a.start](Index i) {
      const Index k = start + Index(at[i] > 0 ? (at[i] < last ? at[i] : last) : 0);
      return is_table ? Row(constants[k]) : Row(tile[k]);
    });
  }

  __attribute__((noinline)) void take() const {
    using Bits = typename Row::Bits;
    if (!now.params[0])
      fill([x = rows(now.b), size = now.a.size](Index i) {
        return Math<Row>::value(L::positions(x[i], size));
      });
    const Bits* where = reinterpret_cast<const Bits*>(now.params[0] ? rows(now.b) : out());
    if (now.a.kind == Kind::constants)
      return L::take_from_table(out(), table(now.a), now.a.size, where, count);
    L::template take<false>(out(), tile[now.a.start].lanes(), where, count);
  }
};

// The same for scalars, of which a Python loop leaves thousands. Arithmetic needs no loop there.
template <class Row>
struct Scalars : Loops<Row> {
  GPUREL_INLINE void run() const {
    if (!make<Row>(this->now.op, *this)) Loops<Row>::run();
  }

  template <class F>
  GPUREL_INLINE void binary(F f) const {
    row(this->now.out) = f(row(this->now.a), row(this->now.b));
  }

  template <class F>
  GPUREL_INLINE void ternary(F f) const {
    row(this->now.out) = f(row(this->now.a), row(this->now.b), row(this->now.c));
  }

 private:
  GPUREL_INLINE Row& row(const Operand& x) const { return this->tile[x.start]; }
};

}  // namespace
}  // namespace gpurel
