// What each operation of a pass computes. The interpreter's loops and the generated code are both
// made from this table, on packs and on symbols, so they give the same bits.
#pragma once

#include <utility>

#include "elementary.hpp"
#include "instructions.hpp"

namespace gpurel {
namespace {

// False if the operation is not here, because it works lane by lane.
template <class P, class Maker>
GPUREL_INLINE bool make(Op op, Maker& maker) {
  using M = Math<P>;
  using X = const P&;
  switch (op) {
    case Op::exponential: maker.unary([](X u) { return Basic<P>::minus_log_of_uniform(u); }); break;
    case Op::absolute: maker.unary([](X x) { return M::abs(x); }); break;
    case Op::sqrt: maker.unary([](X x) { return sqrt(x); }); break;
    case Op::floor: maker.unary([](X x) { return M::floor(x); }); break;
    case Op::exp: maker.elementary(Exp{}); break;
    case Op::expm1: maker.elementary(Expm1{}); break;
    case Op::log: maker.elementary(Log{}); break;
    case Op::log1p: maker.elementary(Log1p{}); break;
    case Op::add: maker.binary([](X a, X b) { return a + b; }); break;
    case Op::subtract: maker.binary([](X a, X b) { return a - b; }); break;
    case Op::multiply: maker.binary([](X a, X b) { return a * b; }); break;
    case Op::divide: maker.binary([](X a, X b) { return a / b; }); break;
    case Op::minimum: maker.binary([](X a, X b) { return M::minimum(a, b); }); break;
    case Op::maximum: maker.binary([](X a, X b) { return M::maximum(a, b); }); break;
    case Op::less: maker.binary([](X a, X b) { return M::indicator(a < b); }); break;
    case Op::less_equal: maker.binary([](X a, X b) { return M::indicator(a <= b); }); break;
    case Op::equal: maker.binary([](X a, X b) { return M::indicator(a == b); }); break;
    case Op::where:
      maker.ternary([](X test, X a, X b) { return select(test != P(0), a, b); });
      break;
    case Op::polynomial: maker.horner([](X sum, X x, X term) { return fma(sum, x, term); }); break;
    // These give the next state, and a scan gives its value too.
    case Op::sum: maker.reduce([](X sum, X x) { return sum + x; }); break;
    case Op::dot: maker.reduce_pairs([](X sum, X a, X b) { return fma(a, b, sum); }); break;
    case Op::min: maker.reduce([](X least, X x) { return M::minimum(least, x); }); break;
    case Op::max: maker.reduce([](X most, X x) { return M::maximum(most, x); }); break;
    case Op::cumsum: maker.scan([](P& sum, X x) { return sum = sum + x; }); break;
    case Op::cumprod: maker.scan([](P& product, X x) { return product = product * x; }); break;
    case Op::spacings: maker.scan([](P& last, X x) { return x - std::exchange(last, x); }); break;
    default: return false;
  }
  return true;
}

// Reductions and scans carry a state from one position to the next.
constexpr bool is_carried(Op op) { return Op::sum <= op && op <= Op::spacings; }

// Their formulas are long chains of dependence.
constexpr bool is_long(Op op) {
  return op == Op::exponential || op == Op::polynomial || (Op::exp <= op && op <= Op::log1p);
}

// The state of a reduction or a scan before the first position.
template <class T>
T first_state(Op op) {
  constexpr T kInfinity = std::numeric_limits<T>::infinity();
  if (op == Op::min || op == Op::max) return op == Op::min ? kInfinity : -kInfinity;
  return op == Op::cumsum ? T(-0.0) : op == Op::cumprod ? 1 : 0;
}

// A vector is divided by a scalar through its reciprocal. One correction gives the correctly
// rounded quotient (Markstein 1990), provided that nothing comes near overflow or underflow.
template <class P>
struct Reciprocal {
  // NaN unless the divisor's square is moderate.
  static GPUREL_INLINE P of(const P& divisor) {
    return Math<P>::is_moderate(divisor * divisor) ? P(1) / divisor : P(Math<P>::kNaN);
  }
  static bool suits(const P& estimate) { return Math<P>::is_moderate(estimate); }
  static P corrected(const P& estimate, const P& dividend, const P& divisor, const P& reciprocal) {
    return fma(fma(-estimate, divisor, dividend), reciprocal, estimate);
  }
};

}  // namespace
}  // namespace gpurel
