"""SciPy's entropies, of probabilities and from the spacings of a sample."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from gpurel._recording.control.paths import decline, require
from gpurel._recording.equivalents.statistics.arguments import one_of, paired, sample, table


def _in_base(nats: Any, base: float | None) -> Any:
    return nats if base is None else nats / math.log(base)


def _shares(x: Any) -> Any:
    require((np.min(x) >= 0) & (np.sum(x) > 0))
    return x / np.sum(x)


def entropy(pk: Any, qk: Any, base: float | None) -> Any:
    if qk is None:
        p = _shares(sample(pk))
        terms = -p * np.log(p)
    else:
        p, q = map(_shares, paired(pk, qk))
        terms = p * np.log(p / q)
    return _in_base(np.sum(np.where(p > 0, terms, 0.0)), base)


def _shifted(ordered: Any, by: int) -> Any:
    """Each value's neighbour, where the extremes stand for those beyond the ends."""
    return ordered[np.clip(np.arange(ordered.size) + by, 0, ordered.size - 1)]


def _widths(ordered: Any, m: int) -> Any:
    return _shifted(ordered, m) - _shifted(ordered, -m)


def _vasicek(ordered: Any, m: int) -> Any:
    return np.mean(np.log(_widths(ordered, m))) + math.log(ordered.size / (2 * m))


def _ebrahimi(ordered: Any, m: int) -> Any:
    steps = _widths(np.arange(ordered.size), m)  # fewer than 2m near the ends
    return np.mean(np.log(_widths(ordered, m))) + np.mean(np.log(ordered.size / steps))


def _van_es(ordered: Any, m: int) -> Any:
    return np.mean(np.log(ordered[m:] - ordered[:-m])) + np.sum(1 / np.arange(m, ordered.size + 1))


def _correa(ordered: Any, m: int) -> Any:
    """The density is the slope of the ranks on the values, by least squares in each window."""
    require(_widths(ordered, m) > 1e-6 * abs(ordered))  # a window of ties has no slope
    gaps = {j: _shifted(ordered, j) - ordered for j in range(-m, m + 1) if j}
    products = sum(j * gap for j, gap in gaps.items())
    squares = sum(gap * gap for gap in gaps.values()) - sum(gaps.values()) ** 2 / (2 * m + 1)
    estimate = np.mean(np.log(ordered.size * squares / products))
    require(np.isfinite(estimate))
    return estimate


_ESTIMATORS = {"vasicek": _vasicek, "ebrahimi": _ebrahimi, "van es": _van_es, "correa": _correa}


def differential_entropy(
    values: Any, window_length: int | None, base: float | None, method: str
) -> Any:
    x = sample(values)
    m = math.floor(math.sqrt(x.size) + 0.5) if window_length is None else window_length
    if not 2 <= 2 * m < x.size:
        decline(f"it calls differential_entropy with a window of {m} on {x.size} values")
    method = one_of("differential_entropy", "method", method.lower(), "auto", *_ESTIMATORS)
    if method == "auto":
        method = "van es" if x.size <= 10 else "ebrahimi" if x.size <= 1000 else "vasicek"
    return _in_base(_ESTIMATORS[method](np.sort(x), m), base)


FORMS = table("scipy.stats", entropy, differential_entropy)
