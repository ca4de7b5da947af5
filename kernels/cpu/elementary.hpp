// Vector log and exp within 2 ulp, with NumPy's treatment of 0, infinities, NaN and subnormals.
// Each function has an `ordinary` form for the arguments that suit it, with the same bits.
//
// `minus_log_of_uniform` is the exponential draw. float32 cannot hold a u near 1, where small
// draws come from, so there an argument above 1/2 is given as u - 1.
#pragma once

#include "cells.hpp"
#include "series.hpp"

namespace gpurel {
namespace {

template <class P>
using Basic = std::conditional_t<P::kHasCells, Cells<P>, Series<P>>;

struct Log {
  template <class P>
  static GPUREL_INLINE bool suits(const P& x) {
    return Basic<P>::suits_log(x);
  }
  template <class P>
  static GPUREL_INLINE P ordinary(const P& x) {
    return Basic<P>::ordinary_log(x);
  }
  template <class P>
  static P general(const P& x) {
    return Basic<P>::log(x);
  }
};

struct Exp {
  template <class P>
  static GPUREL_INLINE bool suits(const P& x) {
    return Basic<P>::suits_exp(x);
  }
  template <class P>
  static GPUREL_INLINE P ordinary(const P& x) {
    return Basic<P>::ordinary_exp(x);
  }
  template <class P>
  static P general(const P& x) {
    return Basic<P>::exp(x);
  }
};

// Both of these have the sign of their argument, which only a zero would otherwise lose.
struct Log1p {
  template <class P>
  static GPUREL_INLINE bool suits(const P& x) {
    return Math<P>::is_moderate_and_positive(x + 1);
  }
  template <class P>
  static GPUREL_INLINE P ordinary(const P& x) {
    return Math<P>::negative_if(x, Log::ordinary(x + 1) + lost(x));
  }
  template <class P>
  static P general(const P& x) {
    const P rest = lost(x);
    return Math<P>::negative_if(x, Log::general(x + 1) + only_where(rest == rest, rest));
  }

  // What rounding takes from 1 + x is put back through the derivative.
  template <class P>
  static GPUREL_INLINE P lost(const P& x) {
    return (x - ((x + 1) - 1)) / (x + 1);
  }
};

struct Expm1 {
  template <class P>
  static constexpr auto kLimit = Format<typename P::Scalar>::kExpOrdinary;

  template <class P>
  static GPUREL_INLINE bool suits(const P& x) {
    return Math<P>::is_within(kLimit<P>, x);
  }
  template <class P>
  static GPUREL_INLINE P ordinary(const P& x) {
    return Math<P>::negative_if(x, Basic<P>::ordinary_expm1(x));
  }
  template <class P>
  static P general(const P& x) {
    return select(Math<P>::abs(x) <= kLimit<P>, ordinary(x), Exp::general(x) - 1);
  }
};

}  // namespace
}  // namespace gpurel
