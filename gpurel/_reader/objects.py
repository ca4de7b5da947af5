"""Accepts the objects in which users hold their lifetimes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from gpurel._data import containers
from gpurel._data.lifetimes import Lifetimes, Reals, check_times
from gpurel._engine.host import is_structured
from gpurel._errors import InputError, QuestionError
from gpurel._reader.options import Reading
from gpurel._reader.reader import read


def as_lifetimes(data: Any, *, signed: bool = False) -> Lifetimes:
    """Accept a table, or anything that `Lifetimes` does. If `signed`, values may be negative."""
    if isinstance(data, Reals) and not signed:
        check_times(data.time)
    if isinstance(data, Lifetimes):
        return data
    if isinstance(data, str) or hasattr(data, "__fspath__"):
        raise InputError("Data must be numbers. Read a file with gpurel.read_lifetimes(path).")
    if is_structured(data) and data.ndim == 1 and not containers.survival_fields(data):
        import pandas as pd

        return _read(pd.DataFrame(data), "pandas.DataFrame(data)", signed)
    if hasattr(data, "columns"):
        return _read(data, "data", signed)
    return Reals(data) if signed else Lifetimes(data)


def _read(table: Any, spelt: str, signed: bool) -> Lifetimes:
    """Read a table unaided. The function that was given it has no reading options to add."""
    try:
        return read(table, Reading(signed=signed))
    except InputError as error:
        answers = error.answers if isinstance(error, QuestionError) else ()
        calls = [
            f"gpurel.read_lifetimes({spelt}, {', '.join(f'{k}={v!r}' for k, v in options.items())})"
            for options in answers
        ]
        if calls:
            remedy = f"In Python, pass {' or '.join(calls)} in place of the table."
        elif " --" in str(error):
            remedy = f"In Python, the options are keywords of gpurel.read_lifetimes({spelt}, ...)."
        else:
            raise
        raise InputError(f"{error} {remedy}") from None


def as_arguments(data: Sequence[Any], *, flagged: bool) -> list[Any]:
    """A statistic's arguments as arrays or `Lifetimes`. If `flagged`, a second one is flags."""
    data = [as_lifetimes(x) if containers.holds_events(x) else x for x in data]
    if len(data) == 1 and _has_status_column(data[0]):
        raise InputError(
            "A statistic takes each row of a table for one sample, but this table seems to have a "
            "column of event flags. Pass gpurel.read_lifetimes(data), or data.to_numpy() if the "
            "rows are samples."
        )
    return containers.aligned(time=data[0], event=data[1]) if flagged and len(data) == 2 else data


def _has_status_column(x: Any) -> bool:
    """Whether a DataFrame has some named columns of zeros and ones, and some of other values."""
    if not (hasattr(x, "reindex_like") and x.ndim == 2 and len(x) > 3):
        return False
    if not all(isinstance(name, str) for name in x.columns):
        return False
    flags = (x.eq(0) | x.eq(1)).all()
    return bool(flags.any() and not flags.all())
