"""The law from which a parametric bootstrap resamples."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from gpurel import _checks
from gpurel._catalogue.entry import Entry
from gpurel._data.lifetimes import Lifetimes
from gpurel._data.observed import sampled
from gpurel._errors import NotApplicableError, warn
from gpurel._likelihood import laws
from gpurel._reader.objects import as_lifetimes
from gpurel._sampling import families
from gpurel._sampling.laws import Law, doubt_as_lifetimes

_LOCATED = {"normal": "norm", "logistic": "logistic"}  # with SciPy's names


def law_for(parametric: Any, data: Lifetimes, statistics: Sequence[Entry]) -> Law:
    """The bare name of a family is fitted first, if it can be."""
    name = _checks.canonical(parametric) if isinstance(parametric, str) else None
    if name in laws.NAMES:
        fitted = laws.fitted(name, sampled(as_lifetimes(data)))
        parametric = families.named(name, **fitted.parameters)
    elif name in _LOCATED:
        parametric = _fit_located(name, data)
    elif getattr(parametric, "loglik", None) == 0:
        raise NotApplicableError("No unit had failed, so this fit has no law to resample from.")
    law = families.law(getattr(parametric, "distribution", parametric))
    strict = next((each for each in statistics if each.is_of_lifetimes), None)
    if strict and (doubt := doubt_as_lifetimes(law, data.n, strict.label)):
        warn(doubt)
    return law


def _fit_located(family: str, data: Lifetimes) -> Law:
    """By maximum likelihood, on standardised values, which suit SciPy's solver."""
    import scipy.stats

    mean, spread = data.time.mean(), data.time.std()
    if not np.ptp(data.time):
        raise NotApplicableError(f"No {family} law fits equal values. Give its loc and scale.")
    loc, scale = getattr(scipy.stats, _LOCATED[family]).fit((data.time - mean) / spread)
    return families.named(family, loc=float(mean + spread * loc), scale=float(spread * scale))
