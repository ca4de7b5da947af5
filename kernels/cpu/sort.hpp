// Batcher's (1968) bitonic network down the rows of a tile, so that every lane is sorted at once.
// All comparators point one way, which lets rows past the end count as +inf and go unstored.
// Eight rows are held in registers for up to three levels, and the recursion keeps to the cache.
#pragma once

#include "instructions.hpp"
#include "math.hpp"

namespace gpurel {
namespace {

// Rows of N vectors, seen as N columns that are sorted one after another.
template <class T, int N>
struct PlainRows {
  using Item = Pack<T, 1>;
  static constexpr int kColumns = N;
  static constexpr T kLargest =
      std::is_integral_v<T> ? std::numeric_limits<T>::max() : std::numeric_limits<T>::infinity();
  Pack<T, N>* rows;

  GPUREL_INLINE Item load(Index row, int column) const {
    return Item::from([&](int) { return rows[row].v[column]; });
  }
  GPUREL_INLINE void store(Index row, int column, const Item& x) const {
    rows[row].v[column] = x.v[0];
  }
  static GPUREL_INLINE Item padding() { return kLargest; }
  static GPUREL_INLINE void order(Item& a, Item& b) {
    const Item low = lesser(b, a);
    b = greater(a, b);
    a = low;
  }
};

template <class T, int N>
struct KeyedRows {
  using Plain = PlainRows<T, N>;
  struct Item {
    typename Plain::Item key, value;
  };
  static constexpr int kColumns = N;
  Plain keys, values;

  GPUREL_INLINE Item load(Index row, int column) const {
    return {keys.load(row, column), values.load(row, column)};
  }
  GPUREL_INLINE void store(Index row, int column, const Item& x) const {
    keys.store(row, column, x.key);
    values.store(row, column, x.value);
  }
  static GPUREL_INLINE Item padding() { return {Plain::padding(), Plain::padding()}; }
  static GPUREL_INLINE void order(Item& a, Item& b) {
    const auto swap = (b.key < a.key) | ((b.key == a.key) & (b.value < a.value));
    const auto difference = (a.value.bits() ^ b.value.bits()) & swap;
    a.value = (a.value.bits() ^ difference).template as<T>();
    b.value = (b.value.bits() ^ difference).template as<T>();
    Plain::order(a.key, b.key);
  }
};

template <class Rows>
class Network {
 public:
  static void sort(Rows rows, Index size) {
    Index span = 8;
    while (span < size) span *= 2;
    Network{rows, size}.sort_block(0, span);
  }

  Rows rows;
  Index size;

 private:
  using Item = typename Rows::Item;
  enum class Levels { all, flip_and_two, three, two, one };

  template <int... Ends>
  static GPUREL_INLINE void order(Item (&x)[8]) {
    constexpr int ends[] = {Ends...};
#pragma GCC unroll 32
    for (unsigned i = 0; i < sizeof...(Ends); ++i) Rows::order(x[ends[i] / 10], x[ends[i] % 10]);
  }

  // Each number names a comparator by its two ends: 13 orders items 1 and 3, and 2 items 0 and 2.
  template <Levels kLevels>
  static GPUREL_INLINE void compare(Item (&x)[8]) {
    if constexpr (kLevels == Levels::all) {
      order<2, 13, 46, 57, 4, 15, 26, 37, 1, 23, 45, 67, 24, 35, 14, 36, 12, 34, 56>(x);
      return;
    }
    if constexpr (kLevels == Levels::flip_and_two) order<7, 16, 25, 34>(x);
    if constexpr (kLevels == Levels::three) order<4, 15, 26, 37>(x);
    if constexpr (kLevels != Levels::one) order<2, 13, 46, 57>(x);
    order<1, 23, 45, 67>(x);
  }

  // Works on four rows from `low` and four from `high`, `step` apart.
  template <Levels kLevels>
  GPUREL_INLINE void pass(Index low, Index high, Index step) const {
    const Rows local = rows;  // stores through vectors could otherwise alias the members
    const Index end = size;
    const auto run = [&](auto whole) __attribute__((always_inline)) {
      const auto row = [&](int i) { return i < 4 ? low + i * step : high + (i - 4) * step; };
#pragma GCC unroll 1
      for (int column = 0; column < Rows::kColumns; ++column) {
        Item x[8];
#pragma GCC unroll 8
        for (int i = 0; i < 8; ++i)
          x[i] = whole || row(i) < end ? local.load(row(i), column) : Rows::padding();
        compare<kLevels>(x);
#pragma GCC unroll 8
        for (int i = 0; i < 8; ++i)
          if (whole || row(i) < end) local.store(row(i), column, x[i]);
      }
    };
    high + 3 * step < end ? run(std::true_type{}) : run(std::false_type{});
  }

  void sort_block(Index start, Index span) const {
    if (span == 8) return pass<Levels::all>(start, start + 4, 1);
    sort_block(start, span / 2);
    if (start + span / 2 >= size) return;
    sort_block(start + span / 2, span / 2);
    const Index step = span / 8;
    for (Index i = 0; i < step; ++i)
      pass<Levels::flip_and_two>(start + i, start + 5 * step - 1 - i, step);
    merge(start, span, step);
  }

  // Sorts each bitonic run of `run` rows within a block.
  void merge(Index start, Index span, Index run) const {
    const Index end = start + span < size ? start + span : size;
    if (run == 2)
      for (Index i = start; i < end; i += 8) pass<Levels::one>(i, i + 4, 1);
    if (run == 4)
      for (Index i = start; i < end; i += 8) pass<Levels::two>(i, i + 4, 1);
    if (run < 8) return;
    const Index step = run / 8;
    for (Index block = start; block < end; block += run) {
      for (Index i = block; i < block + step; ++i) pass<Levels::three>(i, i + 4 * step, step);
      if (step > 1) merge(block, run, step);
    }
  }
};

// Copies rows with each NaN replaced by +inf, and returns every lane's count of them.
template <class Row>
typename Row::Bits copy_without_nan(Row* out, const Row* x, Index size) {
  typename Row::Bits count = 0;
  for (Index i = 0; i < size; ++i) {
    count = count - (x[i] != x[i]);
    out[i] = lesser(x[i], Row(Math<Row>::kInfinity));
  }
  return count;
}

template <class T, int N>
void sort_rows(Pack<T, N>* out, const Pack<T, N>* x, Index size) {
  auto missing = copy_without_nan(out, x, size);
  Network<PlainRows<T, N>>::sort({out}, size);
  for (Index i = size - 1; any(missing != 0); --i) {
    out[i] = select(missing != 0, Pack<T, N>(Math<Pack<T, N>>::kNaN), out[i]);
    missing = missing + (missing != 0);
  }
}

template <class T, int N>
void sort_rows_by(Pack<T, N>* out, const Pack<T, N>* keys, const Pack<T, N>* values, Index size) {
  copy_without_nan(out, keys, size);
  for (Index i = 0; i < size; ++i) out[size + i] = values[i];
  Network<KeyedRows<T, N>>::sort({{out}, {out + size}}, size);
}

}  // namespace
}  // namespace gpurel
