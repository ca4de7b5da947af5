"""Takes times and event flags out of other libraries' objects."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from gpurel._engine.host import is_censored_data, is_structured
from gpurel._errors import InputError, warn

_SURVIVAL = re.compile(r"(?<!un)censored|survived|survivor|alive|suspen|running|working", re.I)


def holds_events(x: Any) -> bool:
    """Whether `x` is a container that has event flags as well as times."""
    return is_censored_data(x) or is_structured(x)


def unpack(x: Any) -> tuple[Any, Any]:
    """The times and the flags of such a container."""
    return _of_scipy(x) if is_censored_data(x) else _of_records(x)


def _of_scipy(data: Any) -> tuple[Any, Any]:
    # SciPy offers no public way to the values.
    for kind, values in (("left", data._left), ("interval", data._interval)):
        if len(values):
            raise InputError(
                f"These data have {kind} censoring, in {len(values):,} of {len(data):,} values, "
                "and gpurel handles right censoring alone. If units were inspected at equal "
                "steps, give each failure the time at which it was found, and test with "
                "resolution=STEP. Otherwise fit a law with SciPy."
            )
    time = np.concatenate([data._uncensored, data._right])
    return time, np.arange(time.size) < len(data._uncensored)


def survival_fields(records: Any) -> tuple[str, str] | None:
    """The fields of time and of event, if the layout is scikit-survival's."""
    names = records.dtype.names
    times = [name for name in names if records.dtype[name].kind in "fium"]
    flags = [name for name in names if records.dtype[name].kind == "b"]
    return (times[0], flags[0]) if (len(names), len(times), len(flags)) == (2, 1, 1) else None


def _of_records(records: Any) -> tuple[Any, Any]:
    fields = survival_fields(records)
    if fields is None:
        raise InputError(
            "A structured array needs two fields, a boolean event and a time, but this has "
            f"{', '.join(map(repr, records.dtype.names))}. Read it as a table, with "
            "gpurel.read_lifetimes(pandas.DataFrame(data))."
        )
    time, event = fields
    if _SURVIVAL.search(event):
        warn(
            f"True in the field {event!r} is taken for a failure, as in scikit-survival. If it "
            f"marks a survivor, pass gpurel.Lifetimes(data[{time!r}], ~data[{event!r}])."
        )
    return records[time], records[event]


def aligned(**columns: Any) -> list[Any]:
    """Columns about the same units, with those of pandas in the order of the first's labels."""
    labelled = [name for name, column in columns.items() if hasattr(column, "reindex_like")]
    for name in labelled[1:]:
        lead, column = columns[labelled[0]], columns[name]
        pairs = list(zip(lead.axes, column.axes, strict=False))
        if all(ours.equals(theirs) for ours, theirs in pairs):
            continue
        # A first column without labels could be in the order of either of the others.
        if labelled[0] != next(iter(columns)) or not all(_same_labels(*pair) for pair in pairs):
            raise InputError(
                f"{labelled[0]} and {name} have different indexes, so it is not clear which values "
                "belong to one unit. Take both from the same rows of one table, or pair them by "
                "position with .to_numpy()."
            )
        if any(_is_default(a) != _is_default(b) for a, b in pairs):
            raise InputError(
                f"{labelled[0]} and {name} have different indexes, and one is just 0, 1, 2, ..., "
                f"which may be labels or positions. Pair them by label with "
                f"{name}.reindex_like({labelled[0]}), or by position with {name}.to_numpy()."
            )
        columns[name] = column.reindex_like(lead)
    return list(columns.values())


def _is_default(index: Any) -> bool:
    """Whether it is the index that pandas gives to a column made from an array."""
    return index.name is None and np.array_equal(index, np.arange(len(index)))


def _same_labels(ours: Any, theirs: Any) -> bool:
    distinct = ours.is_unique and theirs.is_unique and ours.nlevels == theirs.nlevels
    return distinct and len(ours) == len(theirs) and bool((theirs.get_indexer(ours) >= 0).all())
