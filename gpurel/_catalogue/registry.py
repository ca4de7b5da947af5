"""The catalogue: statistics and measures by name."""

from __future__ import annotations

import functools
import importlib
import inspect
from collections.abc import Callable
from typing import Any, TypeVar, overload

from gpurel import _checks, _names
from gpurel._catalogue.statistic import TAILS, Statistic
from gpurel._errors import InputError, unknown_name

S = TypeVar("S", bound=Statistic)
Formula = Callable[..., Any]

TESTS: dict[str, Statistic] = {}
MEASURES: dict[str, Any] = {}
DEFINED: dict[str, Statistic] = {}  # by users; a new definition replaces the old
_PUBLIC_FIELDS = ("tail", "ageing", "null", "source")


def make(kind: type[S], formula: Formula, name: str, **fields: Any) -> S:
    """Build an entry of the catalogue. Fields that are not public take their leading underscore."""
    fields = {"builtin": True} | fields
    return kind(
        formula, name, **{k if k in _PUBLIC_FIELDS else "_" + k: v for k, v in fields.items()}
    )


def test(source: str, **fields: Any) -> Callable[[Formula], Statistic]:
    """Enter a test. It rejects in its ageing tail, unless it names a tail of its own."""

    def enter(formula: Formula) -> Statistic:
        tail = fields.get("tail") or fields["ageing"]
        usual = {"tail": tail, "omnibus": tail != "both" and "ageing" not in fields, "min_n": 3}
        TESTS[formula.__name__] = make(
            Statistic, formula, formula.__name__, source=source, **usual | fields
        )
        return TESTS[formula.__name__]

    return enter


@functools.cache
def catalogue() -> dict[str, Statistic]:
    """Every statistic and measure that comes with gpurel."""
    for module in ("stats", "measures"):
        importlib.import_module(f"gpurel.{module}")
    return TESTS | MEASURES


def lookup(name: str) -> Statistic:
    found = catalogue().get(name) or DEFINED.get(name)
    if found is None:
        hint = "The command 'gpurel list' shows them all."
        raise unknown_name("statistic", name, [*catalogue(), *DEFINED], hint)
    return found


def resolve(spec: Any) -> list[Statistic]:
    """Every statistic that a name, an object, a function or a list of them stands for."""
    return [s for item in _names.several(spec, "The list of statistics") for s in _resolve(item)]


def resolve_one(spec: Any) -> Statistic:
    found = resolve(spec)
    if len(found) > 1:
        raise InputError(f"{spec!r} names {len(found)} statistics. Give one here.")
    return found[0]


def as_two_sample(spec: Any) -> Statistic:
    """One statistic of two samples. A plain function may call its arguments anything."""
    if callable(spec) and not isinstance(spec, Statistic):
        return Statistic(spec, _name_of(spec), _takes="two-sample")
    found = resolve_one(spec)
    if found._takes != "two-sample":
        raise InputError(
            f"{found.label} takes one sample. Use crex_z, ks_two_sample, wilcoxon_rank_sum or a "
            "function of (x, y)."
        )
    return found


def _resolve(spec: Any) -> list[Statistic]:
    if isinstance(spec, Statistic):
        return [spec]
    if isinstance(spec, str):
        entry = lookup(_names.head(spec))
        return [
            entry._with(**given) for given in _names.parse_parameters(spec, list(entry._defaults))
        ]
    if callable(spec):
        return [Statistic(spec, _name_of(spec), _takes=_takes(spec))]
    raise InputError(f"{spec!r} is no statistic. Give a name such as 'fgcre', or a function.")


def _name_of(function: Any) -> str:
    return str(getattr(getattr(function, "func", function), "__name__", "statistic"))


def _takes(function: Formula) -> str:
    """A second required argument is the event flags if it is called ``event``, else a sample."""
    try:
        every = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return "complete"
    positional = [p for p in every if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
    second = next((p.name for p in positional[1:2] if p.default is p.empty), None)
    return {"event": "censored", "y": "two-sample"}.get(second or "", "complete")


@overload
def statistic(function: Formula, /) -> Statistic: ...
@overload
def statistic(
    *,
    tail: str = ...,
    null: Any = ...,
    ageing: str | None = ...,
    name: str | None = ...,
    sort: bool = ...,
) -> Callable[[Formula], Statistic]: ...
def statistic(
    function: Formula | None = None,
    /,
    *,
    tail: str = "both",
    null: Any = "exponential",
    ageing: str | None = None,
    name: str | None = None,
    sort: bool = True,
) -> Any:
    """Declare a NumPy function of one sorted sample as a statistic, which can then be named.

    A function of ``(time, event)`` takes censored data, and one of ``(x, y)`` two samples.

    Parameters
    ----------
    tail : {"upper", "lower", "both"}
        Where it rejects.
    null : str or distribution
        The law that it tests. A family that is named without its scale has an unknown one.
    ageing : {"upper", "lower"}, optional
        The tail that signals an increasing hazard.
    name : str, optional
        By default, the function's.
    sort : bool
        If false, the function gets the sample in its order of observation.

    Examples
    --------
    >>> @gr.statistic(tail="lower")
    ... def moment_ratio(x, power=2.0):
    ...     return np.mean((x / x.mean()) ** power)
    >>> float(moment_ratio([1, 3]))
    1.25
    """
    tail = _checks.choice("tail", "both" if tail == "two-sided" else tail, TAILS)
    ageing = ageing and _checks.choice("ageing tail", ageing, TAILS[:2])

    def declare(formula: Formula) -> Statistic:
        if not callable(formula):
            raise InputError("statistic decorates a function. Give its options by keyword.")
        takes = _takes(formula) if sort else "series"
        return define(
            Statistic(formula, name or _name_of(formula), tail, ageing, null, _takes=takes)
        )

    return declare if function is None else declare(function)


def define(entry: S) -> S:
    """Make a user's statistic known by name."""
    DEFINED[_checks.canonical(entry.name)] = entry
    return entry
