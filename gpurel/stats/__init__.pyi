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
from gpurel._types import Batch, Data, ForeignArray, OneSample, Real, Values, Whole
from gpurel.stats._durl import durl_null_moments as durl_null_moments
from gpurel.stats._fgcre import fgcre_coefficients as fgcre_coefficients
from gpurel.stats._fgcre import fgcre_sigma_hat as fgcre_sigma_hat
from gpurel.stats._spacing_ratios import spacing_ratio_isf as spacing_ratio_isf
from gpurel.stats._spacing_ratios import spacing_ratio_sf as spacing_ratio_sf
from gpurel.stats._uniformity import strip_endpoints as strip_endpoints

class _LikeTotalTimeOnTestCensored(Statistic):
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

class _LikeWcrklType2(Statistic):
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

class _LikeParkKlType2(Statistic):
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

class _LikeWcrklType1(Statistic):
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

class _LikeWncexUniform(Statistic):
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

class _LikeVasicekUniform(Statistic):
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

class _LikeCoxOakes(Statistic):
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

class _LikeBaringhausHenze(Statistic):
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

class _LikeWeibullChiSquare(Statistic):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, cells: Whole | None = None, axis: Whole = -1) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, cells: Whole | None = None, axis: Whole = -1) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, cells: Whole | None = None, axis: Whole = -1) -> Values: ...
    @overload
    def __call__(self, *, cells: Whole | None = None, axis: Whole = -1) -> Self: ...

class _LikeDeshpandeIfra(Statistic):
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

class _LikeDurl(Statistic):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, k: Whole | None = None, origin: bool = True) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, k: Whole | None = None, origin: bool = True) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, k: Whole | None = None, origin: bool = True) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, *, k: Whole | None = None, origin: bool = True) -> ForeignArray: ...
    @overload
    def __call__(self, *, k: Whole | None = None, origin: bool = True) -> Self: ...

class _LikeDurlPublished(Statistic):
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

class _LikeDurlPrinted(Statistic):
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

class _LikeGwseSigned(Statistic):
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

class _LikeFgcre(Statistic):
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

class _LikeNbuclCensored(Statistic):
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

class _LikeNbuclPublished(Statistic):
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

class _LikeRayleighWctre(Statistic):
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

class _LikeRayleighWsex(Statistic):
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

class _LikeLorenz(Statistic):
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

class _LikeGnedenko(Statistic):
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

class _LikeCrexZ(Statistic):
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

class _LikeKsTwoSample(Statistic):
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

total_time_on_test_censored: _LikeTotalTimeOnTestCensored
"""The scaled total times on test at the failures, standardised."""

cox_oakes_censored: _LikeTotalTimeOnTestCensored
"""The score test of the Weibull shape."""

wcrkl_type2: _LikeWcrklType2
"""The thesis's weighted statistic for the first r of n failures."""

wcrkl_type2_divergence: _LikeWcrklType2
"""The weighted cumulative residual Kullback-Leibler divergence, to the r-th failure."""

park_lim_crkl_type2: _LikeWcrklType2
"""The cumulative residual Kullback-Leibler divergence, to the r-th failure."""

park_kl_type2: _LikeParkKlType2
"""The Kullback-Leibler divergence to the r-th failure, from Vasicek's entropy."""

wcrkl_type1: _LikeWcrklType1
"""The weighted divergence from uniformity of the failures before a fixed time."""

wncex_uniform: _LikeWncexUniform
"""Weighted negative cumulative extropy, without the first interval."""

ncex_uniform: _LikeWncexUniform
"""Negative cumulative extropy, without the first interval."""

cre_uniform: _LikeWncexUniform
"""Cumulative residual entropy."""

order_deviation_uniform: _LikeWncexUniform
"""The mean squared distance of the order statistics from their expectations."""

vasicek_uniform: _LikeVasicekUniform
"""Vasicek's entropy, which is largest for the uniform law."""

ks_uniform: _LikeWncexUniform
"""The largest distance from the uniform law."""

kuiper_uniform: _LikeWncexUniform
"""The largest distances above and below the uniform law, added."""

cvm_uniform: _LikeWncexUniform
"""The Cramer-von Mises distance from the uniform law."""

ad_uniform: _LikeWncexUniform
"""The Anderson-Darling distance from the uniform law."""

kolmogorov_smirnov: _LikeWncexUniform
"""The largest distance from the fitted exponential."""

cramer_von_mises: _LikeWncexUniform
"""The squared distance from the fitted exponential."""

anderson_darling: _LikeWncexUniform
"""The squared distance from the fitted exponential, with more weight in the tails."""

cox_oakes: _LikeCoxOakes
"""The score test of the Weibull shape."""

epps_pulley: _LikeWncexUniform
"""The empirical Laplace transform at the fitted rate."""

moran: _LikeWncexUniform
"""The score test of the gamma shape."""

greenwood: _LikeWncexUniform
"""The sum of the squared shares of the total time."""

shapiro_wilk_exponential: _LikeWncexUniform
"""The squared range below the mean over the variance; it ignores the origin too."""

pietra: _LikeWncexUniform
"""Half the mean absolute deviation, over the mean."""

epstein_spacings: _LikeWncexUniform
"""Bartlett's test that the normalised spacings share one mean."""

baringhaus_henze: _LikeBaringhausHenze
"""A differential equation of the Laplace transform, with weight exp(-a t)."""

weibull_chi_square: _LikeWeibullChiSquare
"""Pearson's test of a fitted Weibull law, in equally likely cells."""

proschan_pyke: _LikeWncexUniform
"""How often an earlier normalised spacing exceeds a later one, against IFR."""

deshpande_ifra: _LikeDeshpandeIfra
"""The share of pairs in which one lifetime exceeds b times the other, against IFRA."""

hollander_proschan_nbu: _LikeWncexUniform
"""How often a lifetime exceeds the sum of two shorter ones, against NBU."""

durl: _LikeDurl
"""Decreasing uncertainty of residual life, from a histogram of k bins."""

durl_published: _LikeDurlPublished
"""The form that gives the paper's numbers; its tables need sort=false."""

durl_printed: _LikeDurlPrinted
"""The paper's equations 15 and 16, to the letter."""

gwse_signed: _LikeGwseSigned
"""Generalised weighted survival entropy, less that of the fitted exponential."""

gwse_t: _LikeGwseSigned
"""exp(-|gwse_signed|), which is nearly blind to a decreasing hazard."""

baratpour_rad: _LikeWncexUniform
"""The cumulative residual Kullback-Leibler divergence from the fitted exponential."""

ebrahimi_kl: _LikeVasicekUniform
"""Vasicek's entropy against that of the fitted exponential."""

wcrkl_t: _LikeWncexUniform
"""The weighted cumulative residual Kullback-Leibler divergence from the fitted exponential."""

fgcre: _LikeFgcre
"""Fractional generalised cumulative residual entropy, against an increasing hazard."""

fgcre_z: _LikeFgcre
"""fgcre, standardised by its exact null mean and variance."""

fgcre_z_published: _LikeFgcre
"""The paper's equation 13, which is invalid."""

klefsjo: _LikeWncexUniform
"""Alqefari's A1: a cubic in the ranks of the normalised spacings."""

ahmad_exp: _LikeWncexUniform
"""An exponentially weighted pair statistic, against an increasing hazard."""

ahmad_exp_published: _LikeWncexUniform
"""ahmad_exp on the raw times."""

ahmad_moment: _LikeWncexUniform
"""A moment inequality of increasing hazards."""

mitra_anis: _LikeWncexUniform
"""A linear form in the order statistics, against an increasing hazard."""

nbucl_censored: _LikeNbuclCensored
"""nbucl of the Kaplan-Meier curve, continued by the fitted exponential."""

nbucl_censored_published: _LikeNbuclCensored
"""The paper's equation 4.1, misplaced bracket included. It needs float64."""

nbucl_published: _LikeNbuclPublished
"""nbucl on the raw times."""

nbucl: _LikeNbuclPublished
"""New better than used in the convex Laplace order."""

rayleigh_wctre: _LikeRayleighWctre
"""Weighted cumulative Tsallis residual entropy; large for more spread than Rayleigh."""

rayleigh_wctpe: _LikeRayleighWctre
"""Weighted cumulative Tsallis past entropy."""

rayleigh_wsex: _LikeRayleighWsex
"""Weighted survival extropy."""

rayleigh_wncex: _LikeRayleighWsex
"""Weighted negative cumulative extropy."""

total_time_on_test: _LikeCoxOakes
"""The sum of the scaled total times on test, against IFR and NBUE."""

gini: _LikeWncexUniform
"""Gini's index, against NBUE and HNBUE."""

hollander_proschan_nbue: _LikeWncexUniform
"""New better than used in expectation."""

hollander_proschan_dmrl: _LikeWncexUniform
"""Decreasing mean residual life."""

klefsjo_ifr: _LikeWncexUniform
"""Concavity of the TTT plot, against IFR."""

klefsjo_ifra: _LikeWncexUniform
"""The TTT plot against IFRA."""

klefsjo_hnbue: _LikeWncexUniform
"""Harmonic new better than used in expectation."""

kochar_ifra: _LikeWncexUniform
"""An L-statistic against IFRA."""

jackson: _LikeWncexUniform
"""The order statistics against their null expectations."""

lorenz: _LikeLorenz
"""The Lorenz curve at p."""

gnedenko: _LikeGnedenko
"""The first r spacings against the others: an F ratio."""

harris: _LikeGnedenko
"""The outer spacings against the inner: small for a bathtub hazard, large for a hump."""

crex_z: _LikeCrexZ
"""The standardised difference in E min(X, X'); positive if x is the shorter-lived."""

ks_two_sample: _LikeKsTwoSample
"""The largest distance between the two empirical distribution functions."""

wilcoxon_rank_sum: _LikeKsTwoSample
"""The sum of the mid-ranks of x."""
