"""Calls a user's statistic on the host, with the arrays that SciPy would give it."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from gpurel._backends.base import Array
from gpurel._errors import InputError

Batch = Sequence[Array]  # for each sample: replicates, then any slices, then observations


class Statistic:
    """`of_samples` is the user's `function` with its keywords in place."""

    is_test = False

    def __init__(
        self, function: Callable[..., Any], vectorized: bool, *, replicate_axis: int = 0
    ) -> None:
        """A vectorized function finds the replicates along `replicate_axis` of each sample."""
        self.function, self.vectorized, self._replicate_axis = function, vectorized, replicate_axis
        self.of_samples = functools.partial(function, axis=-1) if vectorized else function

    @classmethod
    def of_test(
        cls, test: Callable[..., Any], vectorized: bool, keywords: Mapping[str, Any]
    ) -> Statistic:
        """The p-value of a test, which gets these keywords and no others."""
        statistic = cls(test, vectorized)
        statistic.of_samples = functools.partial(_pvalue, test, dict(keywords))
        statistic.is_test = True
        return statistic

    def types(self, dtypes: Sequence[np.dtype[Any]]) -> tuple[np.dtype[Any], ...]:
        """As which it sees samples. SciPy gives them a common type if it is not vectorized."""
        return tuple(dtypes) if self.vectorized else (np.result_type(*dtypes),) * len(dtypes)

    def on_data(self, samples: Sequence[Array]) -> Array:
        """The observed value. The function gets copies, which it is free to change."""
        return self._on([x.copy() for x in samples])

    def _on(self, samples: Sequence[Array]) -> Array:
        """The value for each slice. A function that is not vectorized has its own axes first."""
        if self.vectorized:
            return np.asarray(self.of_samples(*samples))
        slices = np.shape(samples[0])[:-1]
        dtypes = self.types([x.dtype for x in samples])
        copies = (np.array(x, dtype, order="C") for x, dtype in zip(samples, dtypes, strict=True))
        rows = (x.reshape(math.prod(slices), x.shape[-1]) for x in copies)
        values = np.array([self.of_samples(*each) for each in zip(*rows, strict=True)])
        return np.moveaxis(values, 0, -1).reshape((*values.shape[1:], *slices))

    def on_batch(self, batch: Batch, size: int) -> Array:
        """The values of `size` replicates, which run along the last axis."""
        samples = self._laid_out(batch)
        values, leading = self._on(samples), np.shape(samples[0])[:-1]
        axes = [axis for axis, length in enumerate(values.shape) if length == size]
        if not axes:
            raise InputError(
                f"On {size:,} resamples in an array of shape {np.shape(samples[0])}, the statistic "
                f"gave an array of shape {values.shape}, and not a value for each. It must work "
                "along `axis`, or else be given with vectorized=False; and `rvs` must heed `size`."
            )
        if len(axes) == 1:
            return np.moveaxis(values, axes[0], -1)
        if len(batch[0]) != size:  # `rvs` has put axes of its own first
            return values
        if values.shape == leading or not self.vectorized:
            axis = self._replicate_axis % samples[0].ndim - len(leading)
            return np.moveaxis(values, axis, -1)
        return np.moveaxis(values, self._growing_axis(batch, values.shape), -1)

    def _laid_out(self, batch: Batch) -> Batch:
        if not self._replicate_axis:
            return batch
        return [np.moveaxis(x, 0, self._replicate_axis) for x in batch]

    def _growing_axis(self, batch: Batch, shape: tuple[int, ...]) -> int:
        """Where lengths do not tell which axis holds the replicates, one more replicate does."""
        longer = self._on(self._laid_out([np.concatenate([x, x[:1]]) for x in batch]))
        return int(np.argmax(np.not_equal(longer.shape, shape)))


def alike(observed: Array, values: Array) -> Array:
    """The observed value in the shape of one replicate's."""
    shape = values.shape[:-1]
    if observed.squeeze().shape != tuple(length for length in shape if length != 1):
        raise InputError(
            f"The statistic has the shape {observed.shape} on the data, and {shape} on a resample. "
            "It must keep to one."
        )
    return observed.reshape(shape)


def _pvalue(test: Callable[..., Any], keywords: dict[str, Any], *samples: Any) -> Any:
    result = test(*samples, **keywords)
    return getattr(result, "pvalue", result)
