"""Sorts, spacings and cumulative sums of many samples at once.

Each function works along the last axis of a NumPy, CuPy, JAX or other array-API array, and returns
a new array of the same kind, in float32 for float32 input and otherwise in float64. A CuPy array
is worked on by its own GPU, whichever is the current one.
"""

from __future__ import annotations

from typing import Any as _Any
from typing import overload as _overload

import numpy as _np

from gpurel import _calls, _types
from gpurel._engine import arrays as _arrays

__all__ = ["cumsum", "sort", "spacings"]


@_overload
def sort(x: _types.OneSample | _types.Batch) -> _types.FloatArray: ...
@_overload
def sort(x: _types.ForeignArray) -> _types.ForeignArray: ...
def sort(x: _Any) -> _Any:
    """Sort each sample, with NaN last.

    Examples
    --------
    >>> gr.batched.sort([[3, 1, 2], [9, 8, 7]]).tolist()
    [[1.0, 2.0, 3.0], [7.0, 8.0, 9.0]]
    """
    return _arrays.apply(_np.sort, [x])  # type: ignore[arg-type]


@_overload
def cumsum(x: _types.OneSample | _types.Batch) -> _types.FloatArray: ...
@_overload
def cumsum(x: _types.ForeignArray) -> _types.ForeignArray: ...
def cumsum(x: _Any) -> _Any:
    """Return the running sums of each sample.

    On a GPU the additions are grouped, so the last digits may differ from NumPy's, and values of
    both signs near the largest float may overflow where NumPy's do not.

    Examples
    --------
    >>> gr.batched.cumsum([3, 1, 2]).tolist()
    [3.0, 4.0, 6.0]
    """
    return _arrays.apply(_np.cumsum, [x])


@_overload
def spacings(x: _types.OneSample | _types.Batch, normalized: bool = False) -> _types.FloatArray: ...
@_overload
def spacings(x: _types.ForeignArray, normalized: bool = False) -> _types.ForeignArray: ...
def spacings(x: _Any, normalized: bool = False) -> _Any:
    """Sort each sample, and return its n gaps ``x(i) - x(i-1)``, with ``x(0) = 0``.

    With `normalized`, gap i is multiplied by ``n - i + 1``. The gaps of an exponential sample are
    then independent exponentials.

    Examples
    --------
    >>> gr.batched.spacings([4, 1, 2], normalized=True).tolist()
    [3.0, 2.0, 2.0]
    """
    if normalized and _arrays.is_cupy(x):
        from gpurel._backends.cupy import rows

        return _arrays.apply(rows.normalized_spacings, [x])

    def gaps(sample: _Any) -> _Any:
        weights = _np.arange(sample.size, 0, -1) if normalized else 1
        return weights * _np.diff(_np.sort(sample), prepend=0)

    return _arrays.apply(gaps, [x])


_calls.guard_all(globals())
