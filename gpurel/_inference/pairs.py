"""Checks that samples can be paired, unit by unit."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from gpurel._catalogue.domain import sample_for
from gpurel._catalogue.entry import Entry
from gpurel._data.lifetimes import Lifetimes
from gpurel._engine.host import is_censored_data
from gpurel._errors import InputError


def paired_samples(data: Sequence[Any], statistics: Sequence[Entry]) -> list[Lifetimes]:
    """Samples whose values belong together by their positions."""
    samples = [_numbered(number, item, statistics) for number, item in enumerate(data, 1)]
    if len({sample.n for sample in samples}) > 1:
        sizes = " and ".join(f"{sample.n:,}" for sample in samples)
        raise InputError(
            f"Paired samples must have one length, but these have {sizes} values. Drop the "
            "incomplete pairs, or leave paired out if the samples are independent."
        )
    labels = [item.index for item in data if hasattr(getattr(item, "index", None), "equals")]
    if not all(labels[0].equals(other) for other in labels[1:]):
        raise InputError(
            "The paired samples have different indexes. Pair them by label with "
            "x.align(y, join='inner'), or by position with .to_numpy()."
        )
    return samples


def _numbered(number: int, item: Any, statistics: Sequence[Entry]) -> Lifetimes:
    if is_censored_data(item) and item.num_censored():
        raise InputError(
            f"Sample {number} cannot be paired, because SciPy's CensoredData puts failures before "
            "survivors and forgets their order. Give gpurel.Lifetimes(time, event)."
        )
    try:
        return sample_for(statistics, item)
    except InputError as error:
        raise InputError(f"In sample {number}: {error}") from None
