// Stand-ins for packs, which list the instructions that a formula would carry out.
#pragma once

#include <array>
#include <cstring>
#include <type_traits>
#include <vector>

#include "../pack.hpp"
#include "listing.hpp"

namespace gpurel::jit {
namespace {

using Ids = std::array<Id, kWideVectors>;  // one for each column

// Where the symbols of this thread write. Columns take turns, so their latencies overlap.
class Recording {
 public:
  static inline thread_local Recording* current;
  Listing listing;
  const int columns;

  Recording(Assembler& assembler, int width) : columns(width), assembler_(assembler) {
    current = this;
  }

  static Ids same(Id id) { return {id, id, id, id}; }

  Ids write(Form form, Opcode opcode, Ids a, Ids b = same(kNone), Ids c = same(kNone),
            int immediate = -1, bool masked = false) {
    Ids results = same(kNone);
    for (int k = 0; k < columns; ++k) {
      if (form != Form::compare && form != Form::store) results[k] = listing.add();
      listing.lines.push_back(
          {form, opcode, results[k], a[k], b[k], c[k], immediate, masked ? 1 + k : 0});
    }
    return results;
  }

  Ids constant(const void* vector) {
    const Address home = assembler_.pooled(vector);
    for (const Id id : constants_)
      if (listing.values[id].home.offset == home.offset) return same(id);
    constants_.push_back(listing.add({home, true}));
    return same(constants_.back());
  }

  // The routine is to report failure if `x` ever has any of the bits of `alarm`.
  void watch(const Ids& x, Id alarm) {
    auto watcher = listing.carried.begin();
    while (watcher != listing.carried.end() && watcher->alarm != alarm) ++watcher;
    if (watcher == listing.carried.end()) {
      const Id start = listing.add();
      watcher = listing.carried.insert(watcher, {start, start, alarm});
    }
    for (int k = 0; k < columns; ++k) {
      const Id seen = listing.add();
      listing.lines.push_back({Form::commutative, kOr, seen, watcher->after, x[k]});
      watcher->after = seen;
    }
  }

 private:
  Assembler& assembler_;
  std::vector<Id> constants_;
};

// Made only when it is used, since AVX-512 keeps the outcome in a register of another kind.
struct Comparison {
  Ids a, b;
  int predicate;
};

template <class T, bool kAvx512>
class Symbol {
  using S = Symbol;
  static constexpr bool kIsFloat = std::is_floating_point_v<T>;

 public:
  using Scalar = T;
  using Bits = Symbol<Unsigned<T>, kAvx512>;
  static constexpr bool kHasCells = kAvx512, kFewRegisters = !kAvx512;

  Symbol(const Ids& ids) : ids_(ids) {}
  Symbol(T number) {
    std::array<T, 64 / sizeof(T)> lanes;
    lanes.fill(number);
    ids_ = Recording::current->constant(lanes.data());
  }

  Ids ids() const {
    return negated_ ? write(Form::commutative, kXor, ids_, S(T(-0.0)).ids_).ids_ : ids_;
  }
  template <class U>
  Symbol<U, kAvx512> as() const {
    return ids();
  }
  Bits bits() const { return ids(); }

  // This costs nothing if a fused multiply-add takes the result.
  S operator-() const {
    S result = *this;
    result.negated_ = !negated_;
    return result;
  }

  friend S operator+(const S& a, const S& b) {
    return write(Form::commutative, kIsFloat ? kAdd : kAddWhole, a.ids(), b.ids());
  }
  friend S operator-(const S& a, const S& b) {
    return write(Form::binary, kIsFloat ? kSubtract : kSubtractWhole, a.ids(), b.ids());
  }
  friend S operator*(const S& a, const S& b) {
    return write(Form::commutative, kMultiply, a.ids(), b.ids());
  }
  friend S operator/(const S& a, const S& b) {
    return write(Form::binary, kDivide, a.ids(), b.ids());
  }
  friend S operator&(const S& a, const S& b) {
    return write(Form::commutative, kAnd, a.ids(), b.ids());
  }
  friend S operator|(const S& a, const S& b) {
    return write(Form::commutative, kOr, a.ids(), b.ids());
  }
  S operator<<(int n) const { return write(Form::shift, kShiftLeft, ids(), none(), none(), n); }
  S operator>>(int n) const { return write(Form::shift, kShiftRight, ids(), none(), none(), n); }

  friend Comparison operator==(const S& a, const S& b) { return {a.ids(), b.ids(), 0}; }
  friend Comparison operator<(const S& a, const S& b) { return {a.ids(), b.ids(), 1}; }
  friend Comparison operator<=(const S& a, const S& b) { return {a.ids(), b.ids(), 2}; }
  friend Comparison operator!=(const S& a, const S& b) { return {a.ids(), b.ids(), 4}; }

  friend S sqrt(const S& x) { return write(Form::unary, kSqrt, x.ids()); }
  friend S lesser(const S& a, const S& b) { return write(Form::binary, kMin, a.ids(), b.ids()); }
  friend S greater(const S& a, const S& b) { return write(Form::binary, kMax, a.ids(), b.ids()); }
  friend S fma(const S& a, const S& b, const S& c) {
    return write(Form::fused, fused(a.negated_ != b.negated_, c.negated_), a.ids_, b.ids_, c.ids_);
  }

  friend S select(const Comparison& test, const S& yes, const S& no) {
    const Ids first = no.ids(), second = yes.ids();
    if (!kAvx512) return write(Form::blend, kBlendByVector, first, second, outcome(test).ids_);
    write(Form::compare, kCompare, test.a, test.b, none(), test.predicate, true);
    return write(Form::blend, kBlendByMask, first, second, none(), -1, true);
  }
  friend S only_where(const Comparison& test, const S& x) {
    return kAvx512 ? select(test, x, S(T(0))) : outcome(test) & x;
  }

  // The formula goes on as if none were set.
  friend bool any_bits(const S& x, T bits) {
    Recording::current->watch(x.ids(), S(bits).ids_[0]);
    return false;
  }

  friend S scale(const S& x, const S& k) { return write(Form::binary, kScale, x.ids(), k.ids()); }
  friend S exponent_of(const S& x) { return write(Form::unary, kExponent, x.ids()); }
  friend S fraction_of(const S& x) {
    return write(Form::unary, kFraction, x.ids(), none(), none(), 8);
  }
  friend S look_up(const T (&table)[16], const S& cell) {
    const Ids low = Recording::current->constant(table);
    if (sizeof(T) == 4) return write(Form::binary, kPermuteOne, cell.ids(), low);
    return write(Form::permute, kPermuteTwo, cell.ids(), Recording::current->constant(table + 8),
                 low);
  }

 private:
  static Ids none() { return Recording::same(kNone); }
  template <class... Arguments>
  static S write(const Arguments&... arguments) {
    return Recording::current->write(arguments...);
  }
  static S outcome(const Comparison& test) {
    return write(Form::binary, kCompare, test.a, test.b, none(), test.predicate);
  }

  Ids ids_;
  bool negated_ = false;
};

}  // namespace
}  // namespace gpurel::jit
