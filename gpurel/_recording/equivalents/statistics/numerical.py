"""Functions from outside `scipy.stats` that statistics are often built on."""

from __future__ import annotations

from typing import Any

import numpy as np

from gpurel._recording.control.paths import decline, require
from gpurel._recording.equivalents.statistics.arguments import floats, one_of, table, vector

_MOST_POINTS = 256  # unlike a sum over pairs, the list of all distances is held in memory


def logsumexp(a: Any, b: Any) -> Any:
    x, weights = vector(a), floats(1.0 if b is None else b)
    if weights.shape not in ((), x.shape):
        decline("it calls logsumexp with weights of another shape")
    largest = np.max(x)
    total = np.sum(weights * np.exp(x - largest))
    require(np.isfinite(total) & (np.min(weights) > 0))
    return largest + np.log(total)


def trapezoid(y: Any, x: Any, dx: Any) -> Any:
    y = vector(y, least=2)
    steps = floats(dx) if x is None else np.diff(vector(x, least=2))
    if steps.shape not in ((), (y.size - 1,)):
        decline("it calls trapezoid with steps of another shape")
    area = np.sum(steps * (y[1:] + y[:-1])) / 2
    require(np.isfinite(area))
    return area


def pdist(X: Any, metric: Any) -> Any:
    points = floats(X)
    if points.ndim != 2 or points.shape[1] != 1 or not 2 <= len(points) <= _MOST_POINTS:
        decline(f"it calls pdist on other than one column of 2 to {_MOST_POINTS} values")
    one_of("pdist", "metric", metric, "euclidean", "sqeuclidean", "cityblock", "chebyshev")
    x, (first, second) = np.sum(points, axis=1), np.triu_indices(len(points), 1)
    require(np.isfinite(np.sum(x * x)))
    gaps = x[first] - x[second]
    return gaps * gaps if metric == "sqeuclidean" else abs(gaps)


FORMS = {
    **table("scipy.special", logsumexp),
    **table("scipy.integrate", trapezoid),
    **table("scipy.spatial.distance", pdist),
}
