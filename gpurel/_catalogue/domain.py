"""Keeps negative values from the statistics of lifetimes, and lets them reach all others."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from gpurel._catalogue.entry import Entry
from gpurel._data.lifetimes import Lifetimes, NegativeTimeError
from gpurel._errors import InputError
from gpurel._reader.objects import as_lifetimes


def take_any_sign(statistics: Sequence[Entry]) -> bool:
    return not any(statistic.is_of_lifetimes for statistic in statistics)


def sample_for(statistics: Sequence[Entry], data: Any) -> Lifetimes:
    """The data as one sample that all the statistics can take."""
    try:
        return as_lifetimes(data, signed=take_any_sign(statistics))
    except NegativeTimeError as error:
        strict = next((each for each in statistics if each.is_of_lifetimes), None)
        if strict is None:
            raise
        others = "ks_two_sample, wilcoxon_rank_sum" if strict.takes.samples == 2 else "quantile"
        raise InputError(
            f"{error} If negative values are right, {strict.label} cannot serve, as it is a "
            f"statistic of lifetimes: use {others} or a function of your own."
        ) from None
