# Generated from the catalogue by docs/stubs.py. Do not edit.
# mypy: disable-error-code="override, overload-overlap"
# ruff: noqa: E501, I001
# fmt: off

"""Information measures of samples and of distributions, listed in docs/catalogue.md.

Call a measure on samples along the last axis of an array, on `Lifetimes`, or on a distribution.
``t`` makes it dynamic, and a list of ages makes it a vector. Without data, a call fixes parameters.

Examples
--------
>>> round(float(gr.measures.wcre(gr.datasets.load("grubbs1971_carriers"), t=600)))
1101928
>>> round(gr.measures.crex("exponential"), 10)
-0.25
"""

from typing import Self, overload
from numpy import float64
from gpurel._catalogue.statistic import Measure
from gpurel._types import Batch, Data, Distribution, Elementwise, ForeignArray, OneSample, Real, Reals, Side, Values, Whole
from gpurel.measures._classes import ageing_classes as ageing_classes
from gpurel.measures._consecutive import consecutive_ce as consecutive_ce
from gpurel.measures._extropy import crex_interval as crex_interval
from gpurel.measures._mechanism import define as define
from gpurel.measures._density import discrete_entropy as discrete_entropy
from gpurel.measures._density import discrete_extropy as discrete_extropy
from gpurel.stats._durl import durl_population as durl_population
from gpurel.stats._fgcre import fgcre_population as fgcre_population
from gpurel.measures._classes import hazard as hazard
from gpurel.measures._bounds import measure_bounds as measure_bounds
from gpurel.measures._classes import measure_class as measure_class
from gpurel.measures._orders import measure_order as measure_order
from gpurel.measures._classes import measure_slope as measure_slope
from gpurel.measures._classes import nbucl_gap as nbucl_gap
from gpurel.stats._nbucl import nbucl_population as nbucl_population
from gpurel.measures._extropy import price_risk as price_risk
from gpurel.measures._classes import reversed_hazard as reversed_hazard
from gpurel.measures._orders import stochastic_orders as stochastic_orders
from gpurel.measures._bounds import wcrkl_bound as wcrkl_bound

class _MeasureOfCensorableSampleOrLaw_t_first_interval_horizon_weight_antiderivative(Measure):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, event: Data = ..., *, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> ForeignArray: ...
    @overload
    def __call__(self, law: Distribution, /, *, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> float: ...
    @overload
    def __call__(self, *, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> Self: ...
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, t: Real | Reals | None, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> Values: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, t: Real | Reals | None, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, t: Real | Reals | None, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, event: Data = ..., *, t: Real | Reals | None, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> ForeignArray: ...
    @overload
    def __call__(self, law: Distribution, /, *, t: Real | Reals | None, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> Values: ...
    @overload
    def __call__(self, *, t: Real | Reals | None, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> Measure: ...

class _MeasureOfCensorableSampleOrLaw_theta1_theta2_t_first_interval_horizon_weight_antiderivative(Measure):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, theta1: Real = 0.26, theta2: Real = 1.25, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, theta1: Real = 0.26, theta2: Real = 1.25, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, theta1: Real = 0.26, theta2: Real = 1.25, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, event: Data = ..., *, theta1: Real = 0.26, theta2: Real = 1.25, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> ForeignArray: ...
    @overload
    def __call__(self, law: Distribution, /, *, theta1: Real = 0.26, theta2: Real = 1.25, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> float: ...
    @overload
    def __call__(self, *, theta1: Real = 0.26, theta2: Real = 1.25, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> Self: ...
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, theta1: Real = 0.26, theta2: Real = 1.25, t: Real | Reals | None, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> Values: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, theta1: Real = 0.26, theta2: Real = 1.25, t: Real | Reals | None, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, theta1: Real = 0.26, theta2: Real = 1.25, t: Real | Reals | None, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, event: Data = ..., *, theta1: Real = 0.26, theta2: Real = 1.25, t: Real | Reals | None, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> ForeignArray: ...
    @overload
    def __call__(self, law: Distribution, /, *, theta1: Real = 0.26, theta2: Real = 1.25, t: Real | Reals | None, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> Values: ...
    @overload
    def __call__(self, *, theta1: Real = 0.26, theta2: Real = 1.25, t: Real | Reals | None, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> Measure: ...

class _MeasureOfCensorableSampleOrLaw_theta_t_first_interval_horizon_weight_antiderivative(Measure):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, theta: Real = 2, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, theta: Real = 2, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, theta: Real = 2, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, event: Data = ..., *, theta: Real = 2, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> ForeignArray: ...
    @overload
    def __call__(self, law: Distribution, /, *, theta: Real = 2, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> float: ...
    @overload
    def __call__(self, *, theta: Real = 2, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> Self: ...
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, theta: Real = 2, t: Real | Reals | None, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> Values: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, theta: Real = 2, t: Real | Reals | None, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, theta: Real = 2, t: Real | Reals | None, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, event: Data = ..., *, theta: Real = 2, t: Real | Reals | None, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> ForeignArray: ...
    @overload
    def __call__(self, law: Distribution, /, *, theta: Real = 2, t: Real | Reals | None, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> Values: ...
    @overload
    def __call__(self, *, theta: Real = 2, t: Real | Reals | None, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> Measure: ...

class _MeasureOfCensorableSampleOrLaw_beta_t_first_interval_horizon_weight_antiderivative(Measure):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, beta: Real = 0.8, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, beta: Real = 0.8, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, beta: Real = 0.8, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, event: Data = ..., *, beta: Real = 0.8, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> ForeignArray: ...
    @overload
    def __call__(self, law: Distribution, /, *, beta: Real = 0.8, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> float: ...
    @overload
    def __call__(self, *, beta: Real = 0.8, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> Self: ...
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, beta: Real = 0.8, t: Real | Reals | None, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> Values: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, beta: Real = 0.8, t: Real | Reals | None, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, beta: Real = 0.8, t: Real | Reals | None, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, event: Data = ..., *, beta: Real = 0.8, t: Real | Reals | None, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> ForeignArray: ...
    @overload
    def __call__(self, law: Distribution, /, *, beta: Real = 0.8, t: Real | Reals | None, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> Values: ...
    @overload
    def __call__(self, *, beta: Real = 0.8, t: Real | Reals | None, first_interval: bool = True, horizon: Real | None = None, weight: Elementwise | None = None, antiderivative: Elementwise | None = None) -> Measure: ...

class _MeasureOfCensorableSampleOrLaw_t(Measure):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ...) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ...) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, event: Data = ...) -> ForeignArray: ...
    @overload
    def __call__(self, law: Distribution, /) -> float: ...
    @overload
    def __call__(self) -> Self: ...
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, t: Real | Reals | None) -> Values: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, t: Real | Reals | None) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, t: Real | Reals | None) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, event: Data = ..., *, t: Real | Reals | None) -> ForeignArray: ...
    @overload
    def __call__(self, law: Distribution, /, *, t: Real | Reals | None) -> Values: ...
    @overload
    def __call__(self, *, t: Real | Reals | None) -> Measure: ...

class _MeasureOfCensorableSampleOrLaw_p(Measure):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ...) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ...) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, event: Data = ...) -> ForeignArray: ...
    @overload
    def __call__(self, law: Distribution, /) -> float: ...
    @overload
    def __call__(self) -> Self: ...
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, p: Real | Reals | None) -> Values: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, p: Real | Reals | None) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, p: Real | Reals | None) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, event: Data = ..., *, p: Real | Reals | None) -> ForeignArray: ...
    @overload
    def __call__(self, law: Distribution, /, *, p: Real | Reals | None) -> Values: ...
    @overload
    def __call__(self, *, p: Real | Reals | None) -> Measure: ...

class _MeasureOfSampleOrLaw_p(Measure):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, p: Real | Reals = ...) -> Values: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, p: Real | Reals = ...) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, p: Real | Reals = ...) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, *, p: Real | Reals = ...) -> ForeignArray: ...
    @overload
    def __call__(self, law: Distribution, /, *, p: Real | Reals = ...) -> Values: ...
    @overload
    def __call__(self, *, p: Real | Reals = ...) -> Self: ...

class _MeasureOfLaw_t_side(Measure):
    @overload
    def __call__(self, law: Distribution, /, *, side: Side = 'residual') -> float: ...
    @overload
    def __call__(self, *, side: Side = 'residual') -> Self: ...
    @overload
    def __call__(self, law: Distribution, /, *, t: Real | Reals | None, side: Side = 'residual') -> Values: ...
    @overload
    def __call__(self, *, t: Real | Reals | None, side: Side = 'residual') -> Measure: ...

class _MeasureOfLaw_t_side_2(Measure):
    @overload
    def __call__(self, law: Distribution, /, *, side: Side = 'past') -> float: ...
    @overload
    def __call__(self, *, side: Side = 'past') -> Self: ...
    @overload
    def __call__(self, law: Distribution, /, *, t: Real | Reals | None, side: Side = 'past') -> Values: ...
    @overload
    def __call__(self, *, t: Real | Reals | None, side: Side = 'past') -> Measure: ...

class _MeasureOfLaw_theta_t_side(Measure):
    @overload
    def __call__(self, law: Distribution, /, *, theta: Real = 2, side: Side = 'residual') -> float: ...
    @overload
    def __call__(self, *, theta: Real = 2, side: Side = 'residual') -> Self: ...
    @overload
    def __call__(self, law: Distribution, /, *, theta: Real = 2, t: Real | Reals | None, side: Side = 'residual') -> Values: ...
    @overload
    def __call__(self, *, theta: Real = 2, t: Real | Reals | None, side: Side = 'residual') -> Measure: ...

class _MeasureOfLaw_theta1_theta2_t_side(Measure):
    @overload
    def __call__(self, law: Distribution, /, *, theta1: Real = 0.26, theta2: Real = 1.25, side: Side = 'residual') -> float: ...
    @overload
    def __call__(self, *, theta1: Real = 0.26, theta2: Real = 1.25, side: Side = 'residual') -> Self: ...
    @overload
    def __call__(self, law: Distribution, /, *, theta1: Real = 0.26, theta2: Real = 1.25, t: Real | Reals | None, side: Side = 'residual') -> Values: ...
    @overload
    def __call__(self, *, theta1: Real = 0.26, theta2: Real = 1.25, t: Real | Reals | None, side: Side = 'residual') -> Measure: ...

class _MeasureOfSampleOrLaw_m(Measure):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, m: Whole | None = None) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, m: Whole | None = None) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, m: Whole | None = None) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, *, m: Whole | None = None) -> ForeignArray: ...
    @overload
    def __call__(self, law: Distribution, /, *, m: Whole | None = None) -> float: ...
    @overload
    def __call__(self, *, m: Whole | None = None) -> Self: ...

class _MeasureOfSampleOrLaw_t_k(Measure):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, k: Whole | None = None) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, k: Whole | None = None) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, k: Whole | None = None) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, *, k: Whole | None = None) -> ForeignArray: ...
    @overload
    def __call__(self, law: Distribution, /, *, k: Whole | None = None) -> float: ...
    @overload
    def __call__(self, *, k: Whole | None = None) -> Self: ...
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, t: Real | Reals, k: Whole | None = None) -> Values: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, t: Real | Reals, k: Whole | None = None) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, t: Real | Reals, k: Whole | None = None) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, *, t: Real | Reals, k: Whole | None = None) -> ForeignArray: ...
    @overload
    def __call__(self, law: Distribution, /, *, t: Real | Reals, k: Whole | None = None) -> Values: ...
    @overload
    def __call__(self, *, t: Real | Reals, k: Whole | None = None) -> Measure: ...

class _MeasureOfLaws_t(Measure):
    @overload
    def __call__(self, first: Distribution, second: Distribution | OneSample | Batch, /) -> float: ...
    @overload
    def __call__(self, first: OneSample | Batch, second: Distribution, /) -> float: ...
    @overload
    def __call__(self) -> Self: ...
    @overload
    def __call__(self, first: Distribution, second: Distribution | OneSample | Batch, /, *, t: Real | Reals | None) -> Values: ...
    @overload
    def __call__(self, first: OneSample | Batch, second: Distribution, /, *, t: Real | Reals | None) -> Values: ...
    @overload
    def __call__(self, *, t: Real | Reals | None) -> Measure: ...

class _MeasureOfTwoSamplesOrLaws_t(Measure):
    @overload
    def __call__(self, x: OneSample, y: OneSample, /) -> float64: ...
    @overload
    def __call__(self, x: OneSample, y: Batch, /) -> Values: ...
    @overload
    def __call__(self, x: Batch, y: OneSample | Batch, /) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, y: ForeignArray | OneSample | Batch, /) -> ForeignArray: ...
    @overload
    def __call__(self, first: Distribution, second: Distribution | OneSample | Batch, /) -> float: ...
    @overload
    def __call__(self, first: OneSample | Batch, second: Distribution, /) -> float: ...
    @overload
    def __call__(self) -> Self: ...
    @overload
    def __call__(self, x: OneSample, y: OneSample, /, *, t: Real | Reals | None) -> Values: ...
    @overload
    def __call__(self, x: OneSample, y: Batch, /, *, t: Real | Reals | None) -> Values: ...
    @overload
    def __call__(self, x: Batch, y: OneSample | Batch, /, *, t: Real | Reals | None) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, y: ForeignArray | OneSample | Batch, /, *, t: Real | Reals | None) -> ForeignArray: ...
    @overload
    def __call__(self, first: Distribution, second: Distribution | OneSample | Batch, /, *, t: Real | Reals | None) -> Values: ...
    @overload
    def __call__(self, first: OneSample | Batch, second: Distribution, /, *, t: Real | Reals | None) -> Values: ...
    @overload
    def __call__(self, *, t: Real | Reals | None) -> Measure: ...

class _MeasureOfSampleOrLaw(Measure):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ...) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ...) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /) -> ForeignArray: ...
    @overload
    def __call__(self, law: Distribution, /) -> float: ...
    @overload
    def __call__(self) -> Self: ...

class _MeasureOfSample(Measure):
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

class _MeasureOfSampleOrLawOnHost_h(Measure):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, h: Real | Reals | None = None) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, h: Real | Reals | None = None) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, h: Real | Reals | None = None) -> Values: ...
    @overload
    def __call__(self, law: Distribution, /, *, h: Real | Reals | None = None) -> float: ...
    @overload
    def __call__(self, *, h: Real | Reals | None = None) -> Self: ...

class _MeasureOfSampleOrLaw_t1_t2_theta1_theta2(Measure):
    @overload
    def __call__(self, x: OneSample, /, event: OneSample = ..., *, t1: Real | None = None, t2: Real | None = None, theta1: Real = 0.26, theta2: Real = 1.25) -> float64: ...
    @overload
    def __call__(self, x: OneSample, /, event: Batch, *, t1: Real | None = None, t2: Real | None = None, theta1: Real = 0.26, theta2: Real = 1.25) -> Values: ...
    @overload
    def __call__(self, x: Batch, /, event: Data = ..., *, t1: Real | None = None, t2: Real | None = None, theta1: Real = 0.26, theta2: Real = 1.25) -> Values: ...
    @overload
    def __call__(self, x: ForeignArray, /, *, t1: Real | None = None, t2: Real | None = None, theta1: Real = 0.26, theta2: Real = 1.25) -> ForeignArray: ...
    @overload
    def __call__(self, law: Distribution, /, *, t1: Real | None = None, t2: Real | None = None, theta1: Real = 0.26, theta2: Real = 1.25) -> float: ...
    @overload
    def __call__(self, *, t1: Real | None = None, t2: Real | None = None, theta1: Real = 0.26, theta2: Real = 1.25) -> Self: ...

mrl: _MeasureOfCensorableSampleOrLaw_t_first_interval_horizon_weight_antiderivative
"""Mean residual life."""

wmrl: _MeasureOfCensorableSampleOrLaw_t_first_interval_horizon_weight_antiderivative
"""Mean residual life, weighted by age."""

mpl: _MeasureOfCensorableSampleOrLaw_t_first_interval_horizon_weight_antiderivative
"""Mean past life."""

wmpl: _MeasureOfCensorableSampleOrLaw_t_first_interval_horizon_weight_antiderivative
"""Mean past life, weighted by age."""

cre: _MeasureOfCensorableSampleOrLaw_t_first_interval_horizon_weight_antiderivative
"""Cumulative residual entropy."""

wcre: _MeasureOfCensorableSampleOrLaw_t_first_interval_horizon_weight_antiderivative
"""Cumulative residual entropy, weighted by age."""

ce: _MeasureOfCensorableSampleOrLaw_t_first_interval_horizon_weight_antiderivative
"""Cumulative entropy."""

wce: _MeasureOfCensorableSampleOrLaw_t_first_interval_horizon_weight_antiderivative
"""Cumulative entropy, weighted by age."""

gse: _MeasureOfCensorableSampleOrLaw_theta1_theta2_t_first_interval_horizon_weight_antiderivative
"""Generalised survival entropy."""

gwse: _MeasureOfCensorableSampleOrLaw_theta1_theta2_t_first_interval_horizon_weight_antiderivative
"""Generalised survival entropy, weighted by age."""

gfe: _MeasureOfCensorableSampleOrLaw_theta1_theta2_t_first_interval_horizon_weight_antiderivative
"""Generalised failure entropy."""

gwfe: _MeasureOfCensorableSampleOrLaw_theta1_theta2_t_first_interval_horizon_weight_antiderivative
"""Generalised failure entropy, weighted by age."""

ctre: _MeasureOfCensorableSampleOrLaw_theta_t_first_interval_horizon_weight_antiderivative
"""Cumulative Tsallis residual entropy."""

wctre: _MeasureOfCensorableSampleOrLaw_theta_t_first_interval_horizon_weight_antiderivative
"""Cumulative Tsallis residual entropy, weighted by age."""

ctpe: _MeasureOfCensorableSampleOrLaw_theta_t_first_interval_horizon_weight_antiderivative
"""Cumulative Tsallis past entropy."""

wctpe: _MeasureOfCensorableSampleOrLaw_theta_t_first_interval_horizon_weight_antiderivative
"""Cumulative Tsallis past entropy, weighted by age."""

ctre_sati_gupta: _MeasureOfCensorableSampleOrLaw_theta_t_first_interval_horizon_weight_antiderivative
"""An earlier cumulative Tsallis entropy."""

wctre_khammar_jahanshahi: _MeasureOfCensorableSampleOrLaw_theta_t_first_interval_horizon_weight_antiderivative
"""An earlier cumulative Tsallis entropy, weighted by age."""

crex: _MeasureOfCensorableSampleOrLaw_t_first_interval_horizon_weight_antiderivative
"""Cumulative residual extropy."""

wsex: _MeasureOfCensorableSampleOrLaw_t_first_interval_horizon_weight_antiderivative
"""Cumulative residual extropy, weighted by age."""

wesex: _MeasureOfCensorableSampleOrLaw_t_first_interval_horizon_weight_antiderivative
"""Survival extropy for a weight= of your own."""

wnsex: _MeasureOfCensorableSampleOrLaw_t_first_interval_horizon_weight_antiderivative
"""Negative survival extropy, weighted by age."""

risk_delta: _MeasureOfCensorableSampleOrLaw_t_first_interval_horizon_weight_antiderivative
"""The root of the negative survival extropy, weighted by age."""

ncex: _MeasureOfCensorableSampleOrLaw_t_first_interval_horizon_weight_antiderivative
"""Negative cumulative extropy."""

wncex: _MeasureOfCensorableSampleOrLaw_t_first_interval_horizon_weight_antiderivative
"""Negative cumulative extropy, weighted by age."""

fractional_cre: _MeasureOfCensorableSampleOrLaw_beta_t_first_interval_horizon_weight_antiderivative
"""Fractional cumulative residual entropy."""

survival: _MeasureOfCensorableSampleOrLaw_t
"""The chance of outliving each age t."""

quantile: _MeasureOfCensorableSampleOrLaw_p
"""The first age by which a share p has failed: B10 is p = 0.1. It does not interpolate."""

ttt: _MeasureOfSampleOrLaw_p
"""The scaled total time on test at each share p of the failures; by default 0.05 to 0.95."""

shannon_entropy: _MeasureOfLaw_t_side
"""Shannon's entropy."""

weighted_entropy: _MeasureOfLaw_t_side
"""Shannon's entropy, weighted by age."""

past_entropy: _MeasureOfLaw_t_side_2
"""The entropy of a lifetime that has ended by t."""

renyi_entropy: _MeasureOfLaw_theta_t_side
"""Renyi's entropy."""

tsallis_entropy: _MeasureOfLaw_theta_t_side
"""Tsallis's entropy."""

varma_entropy: _MeasureOfLaw_theta1_theta2_t_side
"""Varma's entropy."""

extropy: _MeasureOfLaw_t_side
"""Minus half the integral of the squared density."""

weighted_extropy: _MeasureOfLaw_t_side
"""Extropy, weighted by age."""

vasicek_entropy: _MeasureOfSampleOrLaw_m
"""Shannon's entropy, estimated from spacings of width 2m."""

residual_entropy: _MeasureOfSampleOrLaw_t_k
"""The entropy of a lifetime that has passed t, estimated from a histogram of k bins."""

kl: _MeasureOfLaws_t
"""The Kullback-Leibler divergence of the densities."""

crkl: _MeasureOfLaws_t
"""The cumulative residual Kullback-Leibler divergence."""

wcrkl: _MeasureOfLaws_t
"""crkl, weighted by age."""

ckl: _MeasureOfLaws_t
"""The cumulative past Kullback-Leibler divergence."""

wckl: _MeasureOfLaws_t
"""ckl, weighted by age."""

wcr_inaccuracy: _MeasureOfLaws_t
"""Weighted cumulative residual inaccuracy."""

wc_inaccuracy: _MeasureOfLaws_t
"""Weighted cumulative past inaccuracy."""

relative_crex: _MeasureOfTwoSamplesOrLaws_t
"""Half the squared distance of two survival curves."""

crex_l: _MeasureOfSampleOrLaw
"""The L-estimate of crex, whose mean is (1 - 1/n) times the truth."""

crex_unbiased: _MeasureOfSampleOrLaw
"""The unbiased estimate of crex."""

crex_variance: _MeasureOfSample
"""The estimate of n times the variance of crex_l."""

gini_coefficient: _MeasureOfSampleOrLaw
"""1 + 2 crex / mean."""

silverman_bandwidth: _MeasureOfSample
"""The rule of thumb for the bandwidth of a Gaussian kernel."""

crex_kernel: _MeasureOfSampleOrLawOnHost_h
"""crex of the curve smoothed by a Gaussian kernel, by default of Silverman's bandwidth."""

wsex_recursive_kernel: _MeasureOfSampleOrLawOnHost_h
"""wsex with a bandwidth for each observation, by default h (n/i)^(1/5) in the order given."""

interval_gwse: _MeasureOfSampleOrLaw_t1_t2_theta1_theta2
"""gwse of the lifetimes between t1 and t2; without t2, of all beyond t1."""

interval_gwse_published: _MeasureOfSampleOrLaw_t1_t2_theta1_theta2
"""interval_gwse as the thesis prints it, whose curve also counts the survivors of t2."""
