// What each operation of a pass does to a block of kRows rows. Rows are taken in order, so the
// shape of a block changes no bit.
#pragma once

#include "elementary.hpp"
#include "lookups.hpp"
#include "relay.hpp"
#include "tabulated.hpp"

namespace gpurel {
namespace {

template <class Row, int kRows>
struct Steps {
  using T = typename Row::Scalar;
  static constexpr int kColumns = Row::kVectors;
  using Block = Pack<T, kColumns * kRows>;
  using In = const Block&;
  using M = Math<Block>;
  using L = Lookups<Block>;

  // Operands

  static GPUREL_INLINE Row& row(const Place& place, Index i, int r) {
    return static_cast<Row*>(place.first)[(i & place.mask) + r * place.step];
  }
  static GPUREL_INLINE const T* table(const Place& place) { return static_cast<T*>(place.first); }
  static GPUREL_INLINE Row& state(const Stage& stage) { return *static_cast<Row*>(stage.state); }

  template <class F>
  static GPUREL_INLINE Block by_row(F row_at) {
    return in_parts<Block, kColumns>([&](int first) { return row_at(first / kColumns); });
  }
  static GPUREL_INLINE Row row(In x, int r) { return part<kColumns>(x, r * kColumns); }

  template <Kind kKind>
  static GPUREL_INLINE Block read(const Place& place, Index i, In held) {
    if constexpr (kKind == Kind::held)
      return held;
    else if constexpr (kKind == Kind::constants)
      return by_row([&](int r) { return Row(table(place)[i + r]); });
    else
      return by_row([&](int r) { return row(place, i, r); });
  }

  template <Kind kKind>
  static Block load(const Stage& stage, Index i, In x) {
    return read<kKind>(stage.a, i, x);
  }

  static Block store(const Stage& stage, Index i, In x) {
    const Place place = stage.a;
#pragma GCC unroll 8
    for (int r = 0; r < kRows; ++r) row(place, i, r) = row(x, r);
    return x;
  }

  // Elementwise operations

  // A long formula takes a few vectors at a time, so that it does not run out of registers.
  static constexpr int kAtOnce =
      Block::kVectors < kRegisters / 16 ? Block::kVectors : kRegisters / 16;
  template <class F>
  static GPUREL_INLINE Block piecewise(In x, F f) {
    return in_parts<Block, kAtOnce>([&](int first) { return f(part<kAtOnce>(x, first)); });
  }

  template <Block (*kFunction)(In)>
  static Block unary(const Stage&, Index, In x) {
    return kFunction(x);
  }

  template <class F>
  static bool suits(const Stage&, Index, In x) {
    return F::suits(x);
  }
  template <class F>
  static Block ordinary(const Stage&, Index, In x) {
    return piecewise(x, [](const auto& some) { return F::ordinary(some); });
  }
  template <class F>
  static Block general(const Stage&, Index, In x) {
    return Block::from([&](int v) { return general_vector<F>(x.v[v]); });
  }
  template <class F>
  static __attribute__((noinline, flatten)) Vector<T> general_vector(Vector<T> x) {
    return F::general(Pack<T, 1>::from([&](int) { return x; })).v[0];
  }

  static Block add(In a, In b) { return a + b; }
  static Block subtract(In a, In b) { return a - b; }
  static Block multiply(In a, In b) { return a * b; }
  static Block divide(In a, In b) { return a / b; }
  static Block less(In a, In b) { return M::indicator(a < b); }
  static Block less_equal(In a, In b) { return M::indicator(a <= b); }
  static Block equal(In a, In b) { return M::indicator(a == b); }

  template <Block (*kFunction)(In, In), Kind kFirst, Kind kSecond>
  static Block binary(const Stage& stage, Index i, In x) {
    return kFunction(read<kFirst>(stage.a, i, x), read<kSecond>(stage.a, i, x));
  }

  // A vector over a scalar, whose reciprocal is the state. One correction makes the product the
  // correctly rounded quotient (Markstein 1990), if nothing comes near overflow or underflow.
  // A state of NaN says that the divisor does.
  static bool suits_reciprocal(const Stage& stage, Index, In x) {
    return M::is_moderate(x) && state(stage).v[0][0] == state(stage).v[0][0];
  }
  static Block by_reciprocal(const Stage& stage, Index, In x) {
    const Row &divisor = row(stage.a, 0, 0), &reciprocal = state(stage);
    return in_parts<Block, 1>([&](int v) {
      const auto dividend = part<1>(x, v), r = part<1>(reciprocal, v % kColumns), q = dividend * r;
      return fma(fma(-q, part<1>(divisor, v % kColumns), dividend), r, q);
    });
  }

  template <Kind kYes, Kind kNo>
  static Block where(const Stage& stage, Index i, In x) {
    return select(x != T(0), read<kYes>(stage.a, i, x), read<kNo>(stage.b, i, x));
  }

  static Block polynomial(const Stage& stage, Index, In x) {
    const T* terms = table(stage.a);
    return piecewise(x, [terms, count = stage.instruction->b.size](const auto& some) {
      using P = std::decay_t<decltype(some)>;
      P sum = terms[0];
      for (Index k = 1; k < count; ++k) sum = fma(sum, some, P(terms[k]));
      return sum;
    });
  }

  // Reductions, which leave the block as it is, and scans

  template <Row (*kJoin)(const Row&, const Row&)>
  static Block reduce(const Stage& stage, Index, In x) {
    Row result = state(stage);
#pragma GCC unroll 8
    for (int r = 0; r < kRows; ++r) result = kJoin(result, row(x, r));
    state(stage) = result;
    return x;
  }

  template <Kind kKind>
  static Block dot(const Stage& stage, Index i, In x) {
    const Block weights = read<kKind>(stage.a, i, x);
    Row sum = state(stage);
#pragma GCC unroll 8
    for (int r = 0; r < kRows; ++r) sum = fma(row(weights, r), row(x, r), sum);
    state(stage) = sum;
    return x;
  }

  template <Row (*kJoin)(const Row&, const Row&)>
  static Block scan(const Stage& stage, Index, In x) {
    Row running = state(stage);
    const Block result = by_row([&](int r) { return running = kJoin(running, row(x, r)); });
    state(stage) = running;
    return result;
  }

  static Block spacings(const Stage& stage, Index, In x) {
    const Block gaps =
        by_row([&](int r) { return row(x, r) - (r ? row(x, r - 1) : state(stage)); });
    state(stage) = row(x, kRows - 1);
    return gaps;
  }

  // Draws, which the pass has made ready in operand a, and look-ups

  static Block exponential(const Stage& stage, Index i, In x) {
    return piecewise(read<Kind::run>(stage.a, i, x), [](const auto& u) {
      return Basic<std::decay_t<decltype(u)>>::minus_log_of_uniform(u);
    });
  }

  static Block integers(const Stage& stage, Index i, In x) {
    return M::from_integers(read<Kind::run>(stage.a, i, x).bits());
  }

  template <Kind kSource, bool kFromIntegers>
  static Block take(const Stage& stage, Index, In x) {
    const auto positions = kFromIntegers ? x.bits() : L::positions(x, stage.instruction->a.size);
    return L::template take<kSource == Kind::constants ? 0 : Row::kLanes>(table(stage.a),
                                                                          positions);
  }

  template <int kVectors>
  static Block take_in_registers(const Stage& stage, Index, In x) {
    return L::template take_in_registers<kVectors>(table(stage.a), x.bits());
  }

  template <Kind kSource>
  static Block take_fixed(const Stage& stage, Index i, In) {
    const T last = T(stage.instruction->a.size - 1), *at = table(stage.b) + i;
    return by_row([&](int r) {
      const Index k = Index(at[r] > 0 ? (at[r] < last ? at[r] : last) : 0);
      return kSource == Kind::constants ? Row(table(stage.a)[k]) : Row(row(stage.a, k, 0));
    });
  }

  static Block spline(const Stage& stage, Index, In x) {
    return tabulated(x, table(stage.a), int(stage.instruction->params[0]));
  }
};

}  // namespace
}  // namespace gpurel
