// Chooses the machine code of a stage, by its operation and by where its operands are.
#pragma once

#include "steps.hpp"

namespace gpurel {
namespace {

// Whether a stage divides a vector by a scalar, and the processor has what a reciprocal needs.
inline bool uses_reciprocal(const Instruction& now) {
  return kHasFma && now.op == Op::divide && now.b.size < now.size;
}

template <class Row, int kRows>
class Choice {
  using S = Steps<Row, kRows>;
  using Block = typename S::Block;
  using M = Math<Block>;
  using R = Relay<Block>;

 public:
  static AnyCode code_for(const Instruction& now) {
    switch (now.op) {
      case Op::load: return in_memory(now.a, [](auto a) { return code<S::template load<a>>(); });
      case Op::store: return code<S::store>();
      case Op::exponential: return code<S::exponential>();
      case Op::integers:
        return now.params[3] ? code<S::template load<Kind::rows>>() : code<S::integers>();
      case Op::absolute: return code<S::template unary<M::abs>>();
      case Op::sqrt: return code<S::template unary<sqrt>>();
      case Op::floor: return code<S::template unary<M::floor>>();
      case Op::exp: return elementary<Exp>();
      case Op::expm1: return elementary<Expm1>();
      case Op::log: return elementary<Log>();
      case Op::log1p: return elementary<Log1p>();
      case Op::add: return commutative<S::add>(now);
      case Op::subtract: return binary<S::subtract>(now);
      case Op::multiply: return commutative<S::multiply>(now);
      case Op::divide: return uses_reciprocal(now) ? by_reciprocal() : binary<S::divide>(now);
      case Op::power: return binary<power>(now);
      case Op::minimum: return binary<M::minimum>(now);
      case Op::maximum: return binary<M::maximum>(now);
      case Op::less: return binary<S::less>(now);
      case Op::less_equal: return binary<S::less_equal>(now);
      case Op::equal: return commutative<S::equal>(now);
      case Op::where: return where(now);
      case Op::sum: return code<S::template reduce<Steps<Row, 1>::add>>();
      case Op::dot: return anywhere(other(now), [](auto b) { return code<S::template dot<b>>(); });
      case Op::min: return code<S::template reduce<Math<Row>::minimum>>();
      case Op::max: return code<S::template reduce<Math<Row>::maximum>>();
      case Op::cumsum: return code<S::template scan<Steps<Row, 1>::add>>();
      case Op::cumprod: return code<S::template scan<Steps<Row, 1>::multiply>>();
      case Op::spacings: return code<S::spacings>();
      case Op::take: return take(now);
      case Op::spline: return code<S::spline>();
      case Op::polynomial: return code<S::polynomial>();
      default: return R::end();
    }
  }

 private:
  template <auto... kSteps>
  static AnyCode code() {
    return R::template code<kSteps...>();
  }

  // These two call `choose` with an operand's kind as a constant. All rows are read alike.
  template <class F>
  static AnyCode in_memory(const Operand& x, F choose) {
    if (x.kind == Kind::constants) return choose(std::integral_constant<Kind, Kind::constants>{});
    return choose(std::integral_constant<Kind, Kind::rows>{});
  }
  template <class F>
  static AnyCode anywhere(const Operand& x, F choose) {
    if (x.kind == Kind::held) return choose(std::integral_constant<Kind, Kind::held>{});
    return in_memory(x, choose);
  }

  static const Operand& other(const Instruction& now) {
    return now.a.kind == Kind::held ? now.b : now.a;
  }

  template <class F>
  static AnyCode elementary() {
    return code<S::template suits<F>, S::template ordinary<F>, S::template general<F>>();
  }

  template <Block (*kFunction)(const Block&, const Block&)>
  static AnyCode commutative(const Instruction& now) {
    return anywhere(other(now),
                    [](auto b) { return code<S::template binary<kFunction, Kind::held, b>>(); });
  }

  template <Block (*kFunction)(const Block&, const Block&)>
  static AnyCode binary(const Instruction& now) {
    if (now.a.kind == Kind::held) return commutative<kFunction>(now);
    return in_memory(now.a,
                     [](auto a) { return code<S::template binary<kFunction, a, Kind::held>>(); });
  }

  static AnyCode by_reciprocal() {
    return code<S::suits_reciprocal, S::by_reciprocal,
                S::template binary<S::divide, Kind::held, Kind::rows>>();
  }

  static AnyCode where(const Instruction& now) {
    return in_memory(now.b, [&](auto yes) {
      return in_memory(now.c,
                       [](auto no) { return code<S::template where<decltype(yes)::value, no>>(); });
    });
  }

  // A parameter says that the positions are integers as drawn.
  static AnyCode take(const Instruction& now) {
    if constexpr (kVectorBytes == 64)
      if (now.params[0] && now.a.kind == Kind::constants) {
        const Index bytes = now.a.size * sizeof(typename Row::Scalar);
        if (bytes <= 4 * 64) return code<S::template take_in_registers<4>>();
        if (bytes <= 8 * 64) return code<S::template take_in_registers<8>>();
        if (bytes <= kPadding) return code<S::template take_in_registers<kPadding / 64>>();
      }
    return in_memory(now.a, [&](auto a) {
      if (now.b.kind == Kind::constants) return code<S::template take_fixed<a>>();
      return now.params[0] ? code<S::template take<a, true>>() : code<S::template take<a, false>>();
    });
  }
};

}  // namespace
}  // namespace gpurel
