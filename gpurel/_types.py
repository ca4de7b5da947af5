"""What the arguments of the public functions may be, for type checkers and editors."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Protocol, SupportsFloat, TypeAlias

from numpy.typing import ArrayLike


class ApiArray(Protocol):
    """An array of JAX, or of another library that follows the array API."""

    def __array_namespace__(self) -> Any: ...


class CudaArray(Protocol):
    @property
    def __cuda_array_interface__(self) -> Any: ...


class Frame(Protocol):
    """A DataFrame of pandas, or of a library like it."""

    @property
    def columns(self) -> Any: ...


class FrozenDistribution(Protocol):
    def ppf(self, q: Any, /) -> Any: ...


class RandomVariable(Protocol):
    """One of SciPy's newer distributions, such as ``scipy.stats.Normal()``."""

    def icdf(self, p: Any, /) -> Any: ...


class HasScheme(Protocol):
    """A design, which stands for its scheme of progressive censoring."""

    @property
    def scheme(self) -> Sequence[int]: ...


Path: TypeAlias = str | os.PathLike[str]
Numbers: TypeAlias = SupportsFloat | str | Iterable[SupportsFloat | str]  # 20, [10, 20], "5..50/5"
Data: TypeAlias = ArrayLike | ApiArray | CudaArray | Frame  # `Lifetimes` is array-like
StatisticLike: TypeAlias = str | Callable[..., Any]  # a `Statistic` is callable
Statistics: TypeAlias = StatisticLike | Iterable[StatisticLike]
Distribution: TypeAlias = str | FrozenDistribution | RandomVariable | Callable[[Any], Any]
Distributions: TypeAlias = Distribution | Iterable[Distribution]
Scheme: TypeAlias = str | ArrayLike | HasScheme
CensoringLike: TypeAlias = Distribution | Scheme
