"""One horizon for the measures of several groups, so that their values can be compared."""

from __future__ import annotations

from collections.abc import Sequence

from gpurel._catalogue import registry
from gpurel._catalogue.entry import Entry
from gpurel._catalogue.statistic import Statistic, entry_of
from gpurel._data.lifetimes import Lifetimes
from gpurel._types import Statistics


def _lacks_horizon(entry: Entry) -> bool:
    takes_one = entry.traits.is_measure and "horizon" in entry.defaults
    return takes_one and entry.parameters.get("horizon") is None


def with_one_horizon(
    statistics: Statistics, groups: Sequence[Lifetimes]
) -> tuple[list[Statistic], str]:
    """If any group is censored, stop all measures where the first group ends, and say so."""
    each = registry.expand(statistics)
    if all(group.event.all() for group in groups):
        return each, ""
    horizon = float(min(group.time.max() for group in groups))
    limited = [s(horizon=horizon) if _lacks_horizon(entry_of(s)) else s for s in each]
    note = (
        f"All groups share the horizon {horizon:,.10g}, the least of their longest times. Set "
        "horizon= to change that."
    )
    return limited, "" if limited == each else note
