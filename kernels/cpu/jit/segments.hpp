// Lists the instructions of a segment, by running its formulas on symbols.
#pragma once

#include <map>

#include "../formulas.hpp"
#include "symbols.hpp"

namespace gpurel::jit {
namespace {

template <class P>
class SegmentWriter {
 public:
  static Listing listing(const Instruction* segment, Assembler& assembler, const Shape& shape) {
    SegmentWriter writer(assembler, shape);
    for (Index k = 1; k <= segment->params[0]; ++k) writer.add(segment[k]);
    return std::move(writer.recording_.listing);
  }

  template <class F>
  void unary(F f) {
    put(f(read(now_->a)));
  }
  template <class F>
  void elementary(F) {
    unary([&](const P& x) { return shape_.quick && F::suits(x) ? F::ordinary(x) : F::general(x); });
  }
  template <class F>
  void binary(F f) {
    put(f(read(now_->a), read(now_->b)));
  }
  template <class F>
  void ternary(F f) {
    put(f(read(now_->a), read(now_->b), read(now_->c)));
  }

  template <class F>
  void horner(F step) {
    const P x = read(now_->a);
    P sum = broadcast(Base::constants, now_->b.start);
    for (Index k = 1; k < now_->b.size; ++k)
      sum = step(sum, x, broadcast(Base::constants, now_->b.start + k));
    put(sum);
  }

  template <class F>
  void reduce(F f) {
    carry([&](P& state) { state = f(state, read(now_->a)); });
  }
  template <class F>
  void reduce_pairs(F f) {
    carry([&](P& state) { state = f(state, read(now_->a), read(now_->b)); });
  }
  template <class F>
  void scan(F f) {
    carry([&](P& state) {
      const P x = read(now_->a), value = f(state, x);
      // The argument's rows may soon hold something else, so the state takes its copy now.
      if (state.ids() == x.ids()) state = recording_.write(Form::unary, kLoad, x.ids());
      put(value);
    });
  }

 private:
  SegmentWriter(Assembler& assembler, const Shape& shape)
      : recording_(assembler, shape.columns), target_(assembler.target()), shape_(shape) {}

  void add(const Instruction& now) {
    now_ = &now;
    if (shape_.quick && now.op == Op::divide && now.state >= 0) return by_reciprocal();
    if (!make<P>(now.op, *this)) throw Unfit{};
  }

  void by_reciprocal() {
    const P dividend = read(now_->a), reciprocal = read({now_->state, 1, Kind::rows});
    const P estimate = dividend * reciprocal;
    if (Reciprocal<P>::suits(estimate))
      put(Reciprocal<P>::corrected(estimate, dividend, read(now_->b), reciprocal));
  }

  Address address(const Operand& x, int column) const {
    const Base base = x.size == 1 ? Base::tile : x.kind == Kind::rows ? Base::position : Base::run;
    return {base, (x.start * target_.columns + column) * target_.vector_bytes};
  }

  Ids in_memory(const Operand& x) {
    Ids ids = Recording::same(kNone);
    for (int k = 0; k < recording_.columns; ++k)
      ids[k] = recording_.listing.add({address(x, k), true});
    return ids;
  }

  Ids broadcast(Base base, Index number) {
    Listing& listing = recording_.listing;
    const Id scalar = listing.add({{base, number * target_.item_bytes}, true, true}),
             all = listing.add();
    listing.lines.push_back({Form::unary, kBroadcast, all, scalar});
    return Recording::same(all);
  }

  P read(const Operand& x) {
    if (x.kind == Kind::constants) return broadcast(Base::constant, x.start);
    const auto [found, is_new] = known_.try_emplace({x.start, x.size});
    if (is_new) found->second = in_memory(x);
    return found->second;
  }

  // A result that no later segment reads goes to its rows only if the registers run out.
  void put(const P& result) {
    const Operand& out = now_->out;
    const Ids ids = known_[{out.start, out.size}] = result.ids();
    for (int k = 0; k < recording_.columns; ++k)
      recording_.listing.values[ids[k]].home = address(out, k);
    if (out.kind != Kind::local) recording_.write(Form::store, kStore, ids);
  }

  template <class F>
  void carry(F advance) {
    if (++carried_ > kMostCarried) throw Unfit{};
    const Ids before = in_memory({now_->state, 1, Kind::rows});
    P state = before;
    advance(state);
    if (shape_.crowded) return store_state(before, state.ids());
    for (int k = 0; k < recording_.columns; ++k)
      recording_.listing.carried.push_back({before[k], state.ids()[k]});
  }

  void store_state(const Ids& before, Ids after) {
    std::vector<Value>& values = recording_.listing.values;
    if (values[after[0]].home.exists()) after = recording_.write(Form::unary, kLoad, after);
    for (int k = 0; k < recording_.columns; ++k) {
      values[before[k]].is_state = true;
      values[after[k]].home = values[before[k]].home;
    }
    recording_.write(Form::store, kStore, after);
  }

  Recording recording_;
  const Target target_;
  const Shape shape_;
  const Instruction* now_ = nullptr;
  int carried_ = 0;
  std::map<std::pair<Index, Index>, Ids> known_;  // by the start and size of their rows
};

}  // namespace
}  // namespace gpurel::jit
