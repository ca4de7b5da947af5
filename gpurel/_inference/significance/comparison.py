"""Tests that samples share one law."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Unpack

import numpy as np

from gpurel import _checks
from gpurel._catalogue import order, registry
from gpurel._catalogue.domain import sample_for
from gpurel._data.observed import Observed
from gpurel._data.together import together
from gpurel._engine.simulator import Options, Simulator, simulates
from gpurel._errors import NotApplicableError, warn
from gpurel._inference import hypotheses
from gpurel._inference.pairs import paired_samples
from gpurel._inference.significance.listing import Listing, arrangements
from gpurel._inference.significance.nulls import Permutations
from gpurel._inference.significance.single import TestResult, Trial, conclude
from gpurel._inference.significance.swaps import Swaps
from gpurel._types import (
    Alternative,
    Data,
    NullMethod,
    StatisticLike,
)


@simulates
def compare(
    x: Data,
    y: Data,
    statistic: StatisticLike = "crex_z",
    *,
    alternative: Alternative | None = None,
    method: NullMethod = "auto",
    paired: bool = False,
    **options: Unpack[Options],
) -> TestResult:
    """Test whether two complete samples share one law, by permuting the pooled values.

    Parameters
    ----------
    x, y : array_like or Lifetimes
        Values may be negative, except for ``"crex_z"``, which is a statistic of lifetimes.
    statistic : str, Statistic or callable
        ``"crex_z"``, ``"ks_two_sample"``, ``"wilcoxon_rank_sum"``, or a function of ``(x, y)``.
    alternative
        As in `run_test`.
    method : {"auto", "simulate", "exact", "normal"}
        "auto" draws random permutations. "exact" goes through all of them, up to 2^31, in float64.
    paired : bool
        The samples have one length, and values are only swapped within their pairs. Your own
        function then gets them as they are, not sorted.

    Examples
    --------
    >>> gr.compare([1, 2, 3, 4, 5], [6, 7, 8, 9, 10], "ks_two_sample", rng=1).pvalue < 0.01
    True
    """
    simulator, paired = Simulator(**options), _checks.flag("paired", paired)
    entry = registry.as_two_sample(statistic, paired=paired)
    samples = (
        paired_samples([x, y], [entry]) if paired else [sample_for([entry], z) for z in (x, y)]
    )
    data = [Observed(sample) for sample in together(samples)]
    if any(observed.kind != "none" for observed in data):
        raise NotApplicableError(
            "The two-sample tests need complete samples, but some times are censored. Instead, "
            "bootstrap the difference of a measure such as mrl, which goes through Kaplan-Meier."
        )
    method = _checks.choice("method", method, hypotheses.METHODS)
    if paired and method == "normal":
        raise NotApplicableError("Paired samples have no normal null law. Use method='auto'.")
    matched: Listing | Swaps | Permutations
    if method == "exact":
        matched = Listing(*data, paired=paired)
        if simulator.dtype != "float64":
            warn("dtype has no effect on an exact comparison, which needs float64. Omit it.")
            simulator = Simulator(**options | {"dtype": "float64", "rng": simulator.seed})
    else:
        matched = Swaps(*data) if paired else Permutations(*data)
    trial = Trial(entry, data, matched, alternative, "simulate" if method == "exact" else method)
    if isinstance(matched, Listing):
        _count_all(trial, matched, simulator)
        trial.notes += [Swaps.note] if paired else []
    if trial.method != "normal":
        trial.notes += ["permutation test", _note_if_few(data, len(trial.uppers), paired)]
    if paired:
        trial.notes.append(order.note_on_pairs(entry, data))
    return conclude(simulator, trial, matched.values, "none")


def _count_all(trial: Trial, listing: Listing, simulator: Simulator) -> None:
    at_least, at_most, valid = listing.around(trial.value, trial.recorded, simulator)
    trial.tails = [(at_least if upper else at_most) / valid for upper in trial.uppers]
    trial.pvalue, trial.method = min(1.0, len(trial.tails) * min(trial.tails)), "exact"
    trial.notes.append(f"all {listing.count:,} arrangements")
    if valid < listing.count:
        trial.notes.append(f"{listing.count - valid:,} undefined ones left out")


def _note_if_few(data: Sequence[Observed], tails: int, paired: bool) -> str:
    """A few values have so few arrangements that no outcome is significant."""
    x, y = (observed.data.time for observed in data)
    differing = int(np.count_nonzero(x != y)) if paired else x.size
    count = arrangements(differing, y.size, paired=paired)
    if count >= 20 * tails:
        return ""
    return f"so few values cannot give a p-value below about {min(1, tails / count):.2g}"
