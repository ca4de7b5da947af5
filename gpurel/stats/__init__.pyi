# Generated from the catalogue by docs/stubs.py. Do not edit.
# mypy: disable-error-code="override, overload-overlap"
# ruff: noqa: E501, I001
# fmt: off

"""The catalogue of test statistics, listed in docs/catalogue.md.

Each is a `Statistic`: call it on samples along the last axis of an array, or pass it or its name
to the functions that simulate.

Examples
--------
>>> round(float(gr.stats.fgcre(gr.datasets.load("alqefari2026_aircon"), beta=0.6)), 6)
0.224476
"""

from typing import Self, overload
from numpy import float64
from gpurel._catalogue.statistic import Statistic
from gpurel._types import Batch, Data, Distribution, ForeignArray, OneSample, Real, Values, Whole
from gpurel.stats._durl import durl_null_moments as durl_null_moments
from gpurel.stats._fgcre import fgcre_coefficients as fgcre_coefficients
from gpurel.stats._fgcre import fgcre_sigma_hat as fgcre_sigma_hat
from gpurel.stats._spacing_ratios import spacing_ratio_isf as spacing_ratio_isf
from gpurel.stats._spacing_ratios import spacing_ratio_sf as spacing_ratio_sf
from gpurel.stats._uniformity import strip_endpoints as strip_endpoints

class _StatisticOfFlaggedSample(Statistic):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ...) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ...) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, event: Data) -> ForeignArray: ...
    @overload
    def __call__(self) -> Self: ...

class _StatisticOfSample_n_r(Statistic):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, n: Whole | None = None, r: Whole | None = None) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, n: Whole | None = None, r: Whole | None = None) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, n: Whole | None = None, r: Whole | None = None) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, *, n: Whole | None = None, r: Whole | None = None) -> ForeignArray: ...
    @overload
    def __call__(self, *, n: Whole | None = None, r: Whole | None = None) -> Self: ...

class _StatisticOfSample_n_r_m(Statistic):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, n: Whole | None = None, r: Whole | None = None, m: Whole | None = None) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, n: Whole | None = None, r: Whole | None = None, m: Whole | None = None) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, n: Whole | None = None, r: Whole | None = None, m: Whole | None = None) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, *, n: Whole | None = None, r: Whole | None = None, m: Whole | None = None) -> ForeignArray: ...
    @overload
    def __call__(self, *, n: Whole | None = None, r: Whole | None = None, m: Whole | None = None) -> Self: ...

class _StatisticOfFlaggedSample_stop(Statistic):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, stop: Real | None = None) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, stop: Real | None = None) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, stop: Real | None = None) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, event: Data, *, stop: Real | None = None) -> ForeignArray: ...
    @overload
    def __call__(self, *, stop: Real | None = None) -> Self: ...

class _StatisticOfSample(Statistic):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ...) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ...) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /) -> ForeignArray: ...
    @overload
    def __call__(self) -> Self: ...

class _StatisticOfSample_m(Statistic):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, m: Whole | None = None) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, m: Whole | None = None) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, m: Whole | None = None) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, *, m: Whole | None = None) -> ForeignArray: ...
    @overload
    def __call__(self, *, m: Whole | None = None) -> Self: ...

class _StatisticOfCensorableSample(Statistic):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ...) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ...) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, event: Data = ...) -> ForeignArray: ...
    @overload
    def __call__(self) -> Self: ...

class _StatisticOfSample_p(Statistic):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, p: Real = 0.99) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, p: Real = 0.99) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, p: Real = 0.99) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, *, p: Real = 0.99) -> ForeignArray: ...
    @overload
    def __call__(self, *, p: Real = 0.99) -> Self: ...

class _StatisticOfSample_a(Statistic):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, a: Real = 1.0) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, a: Real = 1.0) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, a: Real = 1.0) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, *, a: Real = 1.0) -> ForeignArray: ...
    @overload
    def __call__(self, *, a: Real = 1.0) -> Self: ...

class _StatisticOfSample_cells_axis(Statistic):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, cells: Whole | None = None, axis: Whole = -1) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, cells: Whole | None = None, axis: Whole = -1) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, cells: Whole | None = None, axis: Whole = -1) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, *, cells: Whole | None = None, axis: Whole = -1) -> ForeignArray: ...
    @overload
    def __call__(self, *, cells: Whole | None = None, axis: Whole = -1) -> Self: ...

class _StatisticOfSample_b(Statistic):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, b: Real = 0.44) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, b: Real = 0.44) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, b: Real = 0.44) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, *, b: Real = 0.44) -> ForeignArray: ...
    @overload
    def __call__(self, *, b: Real = 0.44) -> Self: ...

class _StatisticOfSampleOrLaw_k_origin(Statistic):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, k: Whole | None = None, origin: bool = True) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, k: Whole | None = None, origin: bool = True) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, k: Whole | None = None, origin: bool = True) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, *, k: Whole | None = None, origin: bool = True) -> ForeignArray: ...
    @overload
    def __call__(self, law: Distribution, /, *, k: Whole | None = None, origin: bool = True) -> float: ...
    @overload
    def __call__(self, *, k: Whole | None = None, origin: bool = True) -> Self: ...

class _StatisticOfSample_k_sort(Statistic):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, k: Whole | None = None, sort: bool = True) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, k: Whole | None = None, sort: bool = True) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, k: Whole | None = None, sort: bool = True) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, *, k: Whole | None = None, sort: bool = True) -> ForeignArray: ...
    @overload
    def __call__(self, *, k: Whole | None = None, sort: bool = True) -> Self: ...

class _StatisticOfSample_k(Statistic):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, k: Whole | None = None) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, k: Whole | None = None) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, k: Whole | None = None) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, *, k: Whole | None = None) -> ForeignArray: ...
    @overload
    def __call__(self, *, k: Whole | None = None) -> Self: ...

class _StatisticOfSample_theta1_theta2_first_interval(Statistic):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, theta1: Real = 0.26, theta2: Real = 1.25, first_interval: bool = True) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, theta1: Real = 0.26, theta2: Real = 1.25, first_interval: bool = True) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, theta1: Real = 0.26, theta2: Real = 1.25, first_interval: bool = True) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, *, theta1: Real = 0.26, theta2: Real = 1.25, first_interval: bool = True) -> ForeignArray: ...
    @overload
    def __call__(self, *, theta1: Real = 0.26, theta2: Real = 1.25, first_interval: bool = True) -> Self: ...

class _StatisticOfFlaggedSample_beta(Statistic):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, beta: Real = 0.8) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, beta: Real = 0.8) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, beta: Real = 0.8) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, event: Data, *, beta: Real = 0.8) -> ForeignArray: ...
    @overload
    def __call__(self, *, beta: Real = 0.8) -> Self: ...

class _StatisticOfCensorableSampleOrLaw_beta(Statistic):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, beta: Real = 0.8) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, beta: Real = 0.8) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, beta: Real = 0.8) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, event: Data = ..., *, beta: Real = 0.8) -> ForeignArray: ...
    @overload
    def __call__(self, law: Distribution, /, *, beta: Real = 0.8) -> float: ...
    @overload
    def __call__(self, *, beta: Real = 0.8) -> Self: ...

class _StatisticOfCensorableSample_beta(Statistic):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, beta: Real = 0.8) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, beta: Real = 0.8) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, beta: Real = 0.8) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, event: Data = ..., *, beta: Real = 0.8) -> ForeignArray: ...
    @overload
    def __call__(self, *, beta: Real = 0.8) -> Self: ...

class _StatisticOfSample_beta(Statistic):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, beta: Real = 0.8) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, beta: Real = 0.8) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, beta: Real = 0.8) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, *, beta: Real = 0.8) -> ForeignArray: ...
    @overload
    def __call__(self, *, beta: Real = 0.8) -> Self: ...

class _StatisticOfSample_n(Statistic):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, n: Whole | None = None) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, n: Whole | None = None) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, n: Whole | None = None) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, *, n: Whole | None = None) -> ForeignArray: ...
    @overload
    def __call__(self, *, n: Whole | None = None) -> Self: ...

class _StatisticOfFlaggedSampleOrLaw_lam(Statistic):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, lam: Real = 0.95) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, lam: Real = 0.95) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, lam: Real = 0.95) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, event: Data, *, lam: Real = 0.95) -> ForeignArray: ...
    @overload
    def __call__(self, law: Distribution, /, *, lam: Real = 0.95) -> float: ...
    @overload
    def __call__(self, *, lam: Real = 0.95) -> Self: ...

class _StatisticOfFlaggedSample_lam(Statistic):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, lam: Real = 0.95) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, lam: Real = 0.95) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, lam: Real = 0.95) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, event: Data, *, lam: Real = 0.95) -> ForeignArray: ...
    @overload
    def __call__(self, *, lam: Real = 0.95) -> Self: ...

class _StatisticOfCensorableSample_lam(Statistic):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, lam: Real = 0.95) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, lam: Real = 0.95) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, lam: Real = 0.95) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, event: Data = ..., *, lam: Real = 0.95) -> ForeignArray: ...
    @overload
    def __call__(self, *, lam: Real = 0.95) -> Self: ...

class _StatisticOfCensorableSampleOrLaw_lam(Statistic):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, lam: Real = 0.95) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, lam: Real = 0.95) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, lam: Real = 0.95) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, event: Data = ..., *, lam: Real = 0.95) -> ForeignArray: ...
    @overload
    def __call__(self, law: Distribution, /, *, lam: Real = 0.95) -> float: ...
    @overload
    def __call__(self, *, lam: Real = 0.95) -> Self: ...

class _StatisticOfTwoSamples(Statistic):
    @overload
    def __call__(self, x: OneSample, y: OneSample, /) -> float64: ...
    @overload
    def __call__(self, x: OneSample, y: Batch, /) -> Values: ...
    @overload
    def __call__(self, x: Batch, y: OneSample | Batch, /) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, y: ForeignArray | OneSample | Batch, /) -> ForeignArray: ...
    @overload
    def __call__(self) -> Self: ...

class _StatisticOfTwoSamples_horizon(Statistic):
    @overload
    def __call__(self, x: OneSample, y: OneSample, /, *, horizon: Real | None = None) -> float64: ...
    @overload
    def __call__(self, x: OneSample, y: Batch, /, *, horizon: Real | None = None) -> Values: ...
    @overload
    def __call__(self, x: Batch, y: OneSample | Batch, /, *, horizon: Real | None = None) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, y: ForeignArray | OneSample | Batch, /, *, horizon: Real | None = None) -> ForeignArray: ...
    @overload
    def __call__(self, *, horizon: Real | None = None) -> Self: ...

class _StatisticOfSample_theta(Statistic):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, theta: Real = 2) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, theta: Real = 2) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, theta: Real = 2) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, *, theta: Real = 2) -> ForeignArray: ...
    @overload
    def __call__(self, *, theta: Real = 2) -> Self: ...

class _StatisticOfSample_first_interval(Statistic):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, first_interval: bool = True) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, first_interval: bool = True) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, first_interval: bool = True) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, *, first_interval: bool = True) -> ForeignArray: ...
    @overload
    def __call__(self, *, first_interval: bool = True) -> Self: ...

class _StatisticOfSample_p_2(Statistic):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, p: Real = 0.5) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, p: Real = 0.5) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, p: Real = 0.5) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, *, p: Real = 0.5) -> ForeignArray: ...
    @overload
    def __call__(self, *, p: Real = 0.5) -> Self: ...

class _StatisticOfSample_r(Statistic):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, r: Whole | None = None) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, r: Whole | None = None) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, r: Whole | None = None) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, *, r: Whole | None = None) -> ForeignArray: ...
    @overload
    def __call__(self, *, r: Whole | None = None) -> Self: ...

class _StatisticOfSample_a_power(Statistic):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, a: Real = 1.0, power: Whole = 1) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, a: Real = 1.0, power: Whole = 1) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, a: Real = 1.0, power: Whole = 1) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, *, a: Real = 1.0, power: Whole = 1) -> ForeignArray: ...
    @overload
    def __call__(self, *, a: Real = 1.0, power: Whole = 1) -> Self: ...

class _StatisticOfTwoSamples_unbiased(Statistic):
    @overload
    def __call__(self, x: OneSample, y: OneSample, /, *, unbiased: bool = True) -> float64: ...
    @overload
    def __call__(self, x: OneSample, y: Batch, /, *, unbiased: bool = True) -> Values: ...
    @overload
    def __call__(self, x: Batch, y: OneSample | Batch, /, *, unbiased: bool = True) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, y: ForeignArray | OneSample | Batch, /, *, unbiased: bool = True) -> ForeignArray: ...
    @overload
    def __call__(self, *, unbiased: bool = True) -> Self: ...

total_time_on_test_censored: _StatisticOfFlaggedSample
"""The scaled total times on test at the failures, standardised."""

cox_oakes_censored: _StatisticOfFlaggedSample
"""The score test of the Weibull shape."""

wcrkl_type2: _StatisticOfSample_n_r
"""The thesis's weighted statistic for the first r of n failures."""

wcrkl_type2_divergence: _StatisticOfSample_n_r
"""The weighted cumulative residual Kullback-Leibler divergence, to the r-th failure."""

park_lim_crkl_type2: _StatisticOfSample_n_r
"""The cumulative residual Kullback-Leibler divergence, to the r-th failure."""

park_kl_type2: _StatisticOfSample_n_r_m
"""The Kullback-Leibler divergence to the r-th failure, from Vasicek's entropy."""

wcrkl_type1: _StatisticOfFlaggedSample_stop
"""The weighted divergence from uniformity of the failures before a fixed time."""

wncex_uniform: _StatisticOfSample
"""Weighted negative cumulative extropy, without the first interval."""

ncex_uniform: _StatisticOfSample
"""Negative cumulative extropy, without the first interval."""

cre_uniform: _StatisticOfSample
"""Cumulative residual entropy."""

order_deviation_uniform: _StatisticOfSample
"""The mean squared distance of the order statistics from their expectations."""

vasicek_uniform: _StatisticOfSample_m
"""Vasicek's entropy, which is largest for the uniform law."""

ks_uniform: _StatisticOfSample
"""The largest distance from the uniform law."""

kuiper_uniform: _StatisticOfSample
"""The largest distances above and below the uniform law, added."""

cvm_uniform: _StatisticOfSample
"""The Cramer-von Mises distance from the uniform law."""

ad_uniform: _StatisticOfSample
"""The Anderson-Darling distance from the uniform law."""

kolmogorov_smirnov: _StatisticOfSample
"""The largest distance from the fitted exponential."""

cramer_von_mises: _StatisticOfSample
"""The squared distance from the fitted exponential."""

anderson_darling: _StatisticOfSample
"""The squared distance from the fitted exponential, with more weight in the tails."""

cox_oakes: _StatisticOfCensorableSample
"""The score test of the Weibull shape."""

epps_pulley: _StatisticOfSample
"""The empirical Laplace transform at the fitted rate."""

moran: _StatisticOfSample
"""The score test of the gamma shape."""

greenwood: _StatisticOfSample
"""The sum of the squared shares of the total time."""

shapiro_wilk_exponential: _StatisticOfSample
"""The squared range below the mean over the variance; it ignores the origin too."""

pietra: _StatisticOfSample
"""Half the mean absolute deviation, over the mean."""

epstein_spacings: _StatisticOfSample
"""Bartlett's test that the normalised spacings share one mean."""

patwardhan: _StatisticOfSample
"""The sum of the squared shares of the normalised spacings."""

atkinson: _StatisticOfSample_p
"""The power mean of order p over the mean, less an exponential's."""

baringhaus_henze: _StatisticOfSample_a
"""A differential equation of the Laplace transform, with weight exp(-a t)."""

weibull_chi_square: _StatisticOfSample_cells_axis
"""Pearson's test of a fitted Weibull law, in equally likely cells."""

proschan_pyke: _StatisticOfSample
"""How often an earlier normalised spacing exceeds a later one, against IFR."""

deshpande_ifra: _StatisticOfSample_b
"""The share of pairs in which one lifetime exceeds b times the other, against IFRA."""

hollander_proschan_nbu: _StatisticOfSample
"""How often a lifetime exceeds the sum of two shorter ones, against NBU."""

ahsanullah: _StatisticOfSample
"""The distance between two lifetimes against twice the shorter one."""

rossberg: _StatisticOfSample
"""The first gap among three lifetimes against the shorter of two."""

frozini: _StatisticOfSample
"""The absolute distance from the fitted exponential."""

kimber_michael: _StatisticOfSample
"""The largest distance in the stabilised probability plot."""

hegazy_green_1: _StatisticOfSample
"""The mean absolute distance from the fitted exponential's quantiles."""

hegazy_green_2: _StatisticOfSample
"""The mean squared distance from the fitted exponential's quantiles."""

klar: _StatisticOfSample_a
"""The squared distance of the integrated survival curve, with weight exp(-a t)."""

baringhaus_henze_ks: _StatisticOfSample
"""The largest departure from a constant mean residual life."""

baringhaus_henze_cvm: _StatisticOfSample
"""The squared departure from a constant mean residual life."""

durl: _StatisticOfSampleOrLaw_k_origin
"""Decreasing uncertainty of residual life, from a histogram of k bins."""

durl_published: _StatisticOfSample_k_sort
"""The form that gives the paper's numbers; its tables need sort=false."""

durl_printed: _StatisticOfSample_k
"""The paper's equations 15 and 16, to the letter."""

gwse_signed: _StatisticOfSample_theta1_theta2_first_interval
"""Generalised weighted survival entropy, less that of the fitted exponential."""

gwse_t: _StatisticOfSample_theta1_theta2_first_interval
"""exp(-|gwse_signed|), which is nearly blind to a decreasing hazard."""

baratpour_rad: _StatisticOfSample
"""The cumulative residual Kullback-Leibler divergence from the fitted exponential."""

ebrahimi_kl: _StatisticOfSample_m
"""Vasicek's entropy against that of the fitted exponential."""

wcrkl_t: _StatisticOfSample
"""The weighted cumulative residual Kullback-Leibler divergence from the fitted exponential."""

fgcre_censored: _StatisticOfFlaggedSample_beta
"""fgcre_z of the times on test between failures. The longest time counts as a failure."""

fgcre: _StatisticOfCensorableSampleOrLaw_beta
"""Fractional generalised cumulative residual entropy, against an increasing hazard."""

fgcre_z: _StatisticOfCensorableSample_beta
"""fgcre, standardised by its exact null mean and variance."""

fgcre_z_published: _StatisticOfSample_beta
"""The paper's equation 13, which is invalid."""

klefsjo: _StatisticOfSample
"""Alqefari's A1: a cubic in the ranks of the normalised spacings."""

ahmad_exp: _StatisticOfSample
"""An exponentially weighted pair statistic, against an increasing hazard."""

ahmad_exp_published: _StatisticOfSample
"""ahmad_exp on the raw times."""

ahmad_moment: _StatisticOfSample
"""A moment inequality of increasing hazards."""

mitra_anis: _StatisticOfSample
"""A linear form in the order statistics, against an increasing hazard."""

weibull_exposure: _StatisticOfCensorableSample
"""Anderson-Darling on the shares of the fitted exposure that had passed at the failures, for the Weibull law."""

weibull_anderson_darling: _StatisticOfCensorableSample
"""The squared distance from Kaplan-Meier, with more weight in the tails, for the Weibull law."""

weibull_cramer_von_mises: _StatisticOfCensorableSample
"""The squared distance from Kaplan-Meier, for the Weibull law."""

weibull_kolmogorov_smirnov: _StatisticOfCensorableSample
"""The largest distance from Kaplan-Meier, for the Weibull law."""

weibull_correlation: _StatisticOfCensorableSample
"""The correlation of the failures on probability paper, for the Weibull law."""

lognormal_exposure: _StatisticOfCensorableSample
"""Anderson-Darling on the shares of the fitted exposure that had passed at the failures, for the lognormal law."""

lognormal_anderson_darling: _StatisticOfCensorableSample
"""The squared distance from Kaplan-Meier, with more weight in the tails, for the lognormal law."""

lognormal_cramer_von_mises: _StatisticOfCensorableSample
"""The squared distance from Kaplan-Meier, for the lognormal law."""

lognormal_kolmogorov_smirnov: _StatisticOfCensorableSample
"""The largest distance from Kaplan-Meier, for the lognormal law."""

lognormal_correlation: _StatisticOfCensorableSample
"""The correlation of the failures on probability paper, for the lognormal law."""

loglogistic_exposure: _StatisticOfCensorableSample
"""Anderson-Darling on the shares of the fitted exposure that had passed at the failures, for the log-logistic law."""

loglogistic_anderson_darling: _StatisticOfCensorableSample
"""The squared distance from Kaplan-Meier, with more weight in the tails, for the log-logistic law."""

loglogistic_cramer_von_mises: _StatisticOfCensorableSample
"""The squared distance from Kaplan-Meier, for the log-logistic law."""

loglogistic_kolmogorov_smirnov: _StatisticOfCensorableSample
"""The largest distance from Kaplan-Meier, for the log-logistic law."""

loglogistic_correlation: _StatisticOfCensorableSample
"""The correlation of the failures on probability paper, for the log-logistic law."""

weibull_vs_lognormal: _StatisticOfCensorableSample
"""The log-likelihood of the Weibull fit, less that of the lognormal."""

lognormal_vs_weibull: _StatisticOfCensorableSample
"""The log-likelihood of the lognormal fit, less that of the Weibull."""

tiku_singh: _StatisticOfSample_n
"""The trend in the normalised spacings of the log failure times, for the Weibull law."""

mann_scheuer_fertig: _StatisticOfSample_n
"""The later half's share of those normalised spacings, for the Weibull law."""

nbucl_censored: _StatisticOfFlaggedSampleOrLaw_lam
"""nbucl of the Kaplan-Meier curve, continued by the fitted exponential."""

nbucl_censored_published: _StatisticOfFlaggedSample_lam
"""The paper's equation 4.1, misplaced bracket included. It needs float64."""

nbucl_published: _StatisticOfCensorableSample_lam
"""nbucl on the raw times."""

nbucl: _StatisticOfCensorableSampleOrLaw_lam
"""New better than used in the convex Laplace order."""

log_rank: _StatisticOfTwoSamples
"""Failures beyond those expected, standardised; positive if x fails sooner.

    For three samples or more it is the quadratic form, which is large if any of them differ.
    """

restricted_mean: _StatisticOfTwoSamples_horizon
"""The standardised difference in mean life up to a horizon; positive if x lives longer."""

crex_z_censored: _StatisticOfTwoSamples_horizon
"""The standardised difference in E min(X, X') up to a horizon; positive if x lives less."""

rayleigh_wctre: _StatisticOfSample_theta
"""Weighted cumulative Tsallis residual entropy; large for more spread than Rayleigh."""

rayleigh_wctpe: _StatisticOfSample_theta
"""Weighted cumulative Tsallis past entropy."""

rayleigh_wsex: _StatisticOfSample_first_interval
"""Weighted survival extropy."""

rayleigh_wncex: _StatisticOfSample_first_interval
"""Weighted negative cumulative extropy."""

total_time_on_test: _StatisticOfCensorableSample
"""The sum of the scaled total times on test, against IFR and NBUE."""

gini: _StatisticOfSample
"""Gini's index, against NBUE and HNBUE."""

hollander_proschan_nbue: _StatisticOfSample
"""New better than used in expectation."""

hollander_proschan_dmrl: _StatisticOfSample
"""Decreasing mean residual life."""

klefsjo_ifr: _StatisticOfSample
"""Concavity of the TTT plot, against IFR."""

klefsjo_ifra: _StatisticOfSample
"""The TTT plot against IFRA."""

klefsjo_hnbue: _StatisticOfSample
"""Harmonic new better than used in expectation."""

kochar_ifra: _StatisticOfSample
"""An L-statistic against IFRA."""

jackson: _StatisticOfSample
"""The order statistics against their null expectations."""

lorenz: _StatisticOfSample_p_2
"""The Lorenz curve at p."""

gnedenko: _StatisticOfSample_r
"""The first r spacings against the others: an F ratio."""

harris: _StatisticOfSample_r
"""The outer spacings against the inner: small for a bathtub hazard, large for a hump."""

wong_wong: _StatisticOfSample
"""The longest lifetime over the shortest."""

guess_hollander_proschan: _StatisticOfSample_p_2
"""Large if the mean residual life rises until a share p has failed, and then falls."""

henze: _StatisticOfSample_a
"""The squared distance of the Laplace transform, with weight exp(-a t)."""

henze_meintanis: _StatisticOfSample_a_power
"""The characteristic function c + is against s = t c, with weight exp(-a t^power)."""

meintanis_iliopoulos: _StatisticOfSample_a_power
"""The characteristic function c + is against c^2 + s^2 = c, with weight exp(-a t^power)."""

early_trend: _StatisticOfFlaggedSample
"""The trend of the hazard over the first half of the failures."""

late_trend: _StatisticOfFlaggedSample
"""The trend of the hazard over the second half of the failures."""

hazard_turn: _StatisticOfFlaggedSample
"""The late trend less the early one: large for a bathtub hazard, small for a hump."""

crex_z: _StatisticOfTwoSamples_unbiased
"""The standardised difference in E min(X, X'); positive if x is the shorter-lived."""

ks_two_sample: _StatisticOfTwoSamples
"""The largest distance between the two empirical distribution functions."""

wilcoxon_rank_sum: _StatisticOfTwoSamples
"""The sum of the mid-ranks of x."""
