// Lists a sorting network for rows of 16-bit indices, laid out for their exact number: Batcher's
// (1968) odd-even merge, depth first so that most values stay in the registers.
#pragma once

#include <vector>

#include "listing.hpp"

namespace gpurel::jit {

class NetworkWriter {
 public:
  static constexpr Index kMostRows = 128;  // more would outgrow the cache of instructions

  static Listing listing(int size, Index row_bytes) {
    NetworkWriter writer(size, row_bytes);
    int span = 1;
    while (span < size) span *= 2;
    writer.sort(0, span);
    return std::move(writer.finished());
  }

 private:
  NetworkWriter(int size, Index row_bytes) : row_bytes_(row_bytes) {
    for (int row = 0; row < size; ++row) wires_.push_back(listing_.add({home(row), true}));
  }

  Address home(int row) const { return {Base::tile, row * row_bytes_}; }

  void sort(int first, int span) {
    if (span < 2) return;
    sort(first, span / 2);
    sort(first + span / 2, span / 2);
    if (first + span / 2 < int(wires_.size())) merge(first, span, 1);
  }

  void merge(int first, int span, int step) {
    if (2 * step == span) return order(first, first + step);
    merge(first, span, 2 * step);
    merge(first + step, span, 2 * step);
    for (int row = first + step; row + step < first + span; row += 2 * step) order(row, row + step);
  }

  // Rows past the end count as infinite, so they never move.
  void order(int low, int high) {
    if (high >= int(wires_.size())) return;
    const Id a = wires_[low], b = wires_[high];
    wires_[low] = listing_.add({home(low)}), wires_[high] = listing_.add({home(high)});
    listing_.lines.push_back({Form::commutative, kMinShort, wires_[low], a, b});
    listing_.lines.push_back({Form::commutative, kMaxShort, wires_[high], a, b});
  }

  Listing& finished() {
    for (const Id id : wires_) listing_.lines.push_back({Form::store, kStore, kNone, id});
    return listing_;
  }

  Listing listing_;
  std::vector<Id> wires_;
  Index row_bytes_;
};

}  // namespace gpurel::jit
