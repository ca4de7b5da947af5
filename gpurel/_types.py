"""What the public functions take and give, for type checkers and editors.

Other libraries' objects are described by protocols. Their own classes would be `Any` wherever
the library or its stubs are missing, and would then match everything.

A Series seems to have every attribute, through its labels. So the protocols of laws ask for a
hash, and those of arrays for ``x[...]``, which its stubs deny.
"""

# mypy: disable-error-code="override, misc"
from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import timedelta
from fractions import Fraction
from types import EllipsisType
from typing import TYPE_CHECKING, Any, Literal, Protocol, SupportsFloat, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray


class Array(Protocol):
    """What NumPy can convert, `Lifetimes` included. NumPy's scalars lack the length."""

    def __array__(self) -> NDArray[Any]: ...
    def __len__(self) -> int: ...


class ApiArray(Protocol):
    """An array of JAX, or of another library that follows the array API.

    NumPy's arrays do not match, because their stubs list the versions that they accept.
    """

    def __array_namespace__(self, *, api_version: str | None = None) -> Any: ...
    def __getitem__(self, key: EllipsisType, /) -> Any: ...


class CudaArray(Protocol):
    @property
    def __cuda_array_interface__(self) -> Any: ...
    def __getitem__(self, key: EllipsisType, /) -> Any: ...


class Frame(Protocol):
    """A DataFrame of pandas, or of a library like it."""

    @property
    def columns(self) -> Any: ...
    @property
    def shape(self) -> tuple[int, int]: ...


class Column(Protocol):
    """A Series, an Index or an extension array of pandas."""

    def to_numpy(self) -> Any: ...
    def unique(self) -> Any: ...


class LifetimesLike(Protocol):
    """`Lifetimes`, whose module imports this one."""

    @property
    def total_time(self) -> float: ...
    def __array__(self) -> NDArray[Any]: ...


class CensoredData(Protocol):
    """SciPy's class of that name."""

    def num_censored(self) -> Any: ...
    def __hash__(self) -> int: ...


class FrozenDistribution(Protocol):
    def ppf(self, q: Any, /) -> Any: ...
    def __hash__(self) -> int: ...


class RandomVariable(Protocol):
    """One of SciPy's newer distributions, such as ``scipy.stats.Normal()``."""

    def icdf(self, p: Any, /) -> Any: ...
    def __hash__(self) -> int: ...


class HasDistribution(Protocol):
    """A `Fit`, which stands for its law."""

    @property
    def distribution(self) -> str: ...
    def __hash__(self) -> int: ...


class HasScheme(Protocol):
    """A design, which stands for its scheme of progressive censoring."""

    @property
    def scheme(self) -> Sequence[int]: ...


Path: TypeAlias = str | os.PathLike[str]
Whole: TypeAlias = int | float | np.integer[Any]  # a whole float such as 1e7 serves
Real: TypeAlias = float | np.floating[Any] | np.integer[Any] | Fraction
Reals: TypeAlias = Sequence[Real] | NDArray[Any] | Column
Numbers: TypeAlias = SupportsFloat | str | Iterable[SupportsFloat | str]  # 20, [10, 20], "5..50/5"
# No alias is recursive, because a str is a sequence of itself and would match.
_Item: TypeAlias = SupportsFloat | timedelta | np.timedelta64 | Array | Column
_Listed: TypeAlias = Sequence[_Item] | list[str] | tuple[str, ...]  # numbers as text are read too
Data: TypeAlias = (
    Array | Column | ApiArray | CudaArray | Frame | CensoredData | _Listed | Sequence[_Listed]
)
StatisticLike: TypeAlias = str | Callable[..., Any]  # a `Statistic` is callable
Statistics: TypeAlias = StatisticLike | Iterable[StatisticLike]
Distribution: TypeAlias = str | FrozenDistribution | RandomVariable | Callable[[Any], Any]
Distributions: TypeAlias = Distribution | Iterable[Distribution]
Scheme: TypeAlias = str | Array | Column | Sequence[Whole | Sequence[Whole] | Array] | HasScheme
CensoringLike: TypeAlias = Distribution | Scheme
Elementwise: TypeAlias = Callable[[Any], Any]  # a NumPy function of one array

# Closed choices. The run time also ignores case; these are the spellings that people write.
AgeingTail: TypeAlias = Literal["upper", "lower"]
Tail: TypeAlias = Literal[AgeingTail, "both", "two-sided"]
IntervalSide: TypeAlias = Literal["two-sided", "two_sided", "less", "greater"]
Alternative: TypeAlias = Literal[
    IntervalSide, "increasing-hazard", "increasing_hazard", "decreasing-hazard", "decreasing_hazard"
]
LocalAlternative: TypeAlias = Literal["weibull", "lfr", "makeham"]
NullMethod: TypeAlias = Literal["auto", "exact", "simulate", "normal"]
IntervalMethod: TypeAlias = Literal[
    "auto", "tail", "beta_product", "percentile", "basic", "bca", "BCa", "normal", "studentized"
]
EfficiencyMethod: TypeAlias = Literal["auto", "simulate"]
BackendName: TypeAlias = Literal["auto", "cupy", "jax", "native", "numpy"]
Rounding: TypeAlias = Literal["up", "nearest", "down"]
Side: TypeAlias = Literal["residual", "past"]
Criterion: TypeAlias = Literal["phi_a", "phi-a", "phi_b", "phi-b"]
RefittedFamily: TypeAlias = Literal["weibull", "lognormal", "loglogistic"]
FittedFamily: TypeAlias = Literal[
    RefittedFamily, "exponential", "rayleigh", "generalized_exponential", "generalized-exponential"
]
FitDistance: TypeAlias = Literal[
    "exposure", "anderson_darling", "cramer_von_mises", "kolmogorov_smirnov", "correlation"
]
ExactComponent: TypeAlias = Literal["exponential", "uniform"]
DateOrder: TypeAlias = Literal["dmy", "mdy", "ymd"]
DecimalMark: TypeAlias = Literal[".", ","]

# The kinds of data that decide the type of a result. No value may be of two kinds: mypy gives
# `Any` when an array of unknown shape, or a column of unknown type, fits two overloads.
OneSample: TypeAlias = LifetimesLike | CensoredData | Sequence[Real | np.bool_ | timedelta] | Column
_Row: TypeAlias = OneSample | NDArray[Any]
Batch: TypeAlias = NDArray[Any] | Frame | Sequence[_Row | Sequence[_Row]]  # an array may be 1-D
ForeignArray = TypeVar("ForeignArray", bound=ApiArray | CudaArray)

FloatArray: TypeAlias = NDArray[np.floating[Any]]  # float32 for float32 input

if TYPE_CHECKING:
    # NumPy's types seldom know a shape, so only the caller knows whether a result is one number.
    # A union would allow only what numbers and arrays share. These allow what either can do.

    _Operand: TypeAlias = Real | Sequence[Real] | NDArray[Any]

    class Truths(NDArray[np.bool_], bool):
        """The result of comparing `Values`."""

    class Values(NDArray[np.float64], np.float64):
        """A number for one sample, and an array for several."""

        def __getitem__(self, key: Any, /) -> Values: ...
        def __iter__(self) -> Iterator[Values]: ...
        def __add__(self, other: _Operand, /) -> Values: ...
        def __radd__(self, other: _Operand, /) -> Values: ...
        def __sub__(self, other: _Operand, /) -> Values: ...
        def __rsub__(self, other: _Operand, /) -> Values: ...
        def __mul__(self, other: _Operand, /) -> Values: ...
        def __rmul__(self, other: _Operand, /) -> Values: ...
        def __truediv__(self, other: _Operand, /) -> Values: ...
        def __rtruediv__(self, other: _Operand, /) -> Values: ...
        def __pow__(self, other: _Operand, /) -> Values: ...
        def __rpow__(self, other: _Operand, /) -> Values: ...
        def __floordiv__(self, other: _Operand, /) -> Values: ...
        def __mod__(self, other: _Operand, /) -> Values: ...
        def __lt__(self, other: _Operand, /) -> Truths: ...
        def __le__(self, other: _Operand, /) -> Truths: ...
        def __gt__(self, other: _Operand, /) -> Truths: ...
        def __ge__(self, other: _Operand, /) -> Truths: ...

else:
    Values = float | np.float64 | FloatArray
