"""Explains a call that does not fit a public function, in the function's own terms."""

from __future__ import annotations

import difflib
import functools
import inspect
from collections.abc import Callable, Sequence
from typing import Any, TypeVar, cast

import numpy as np

from gpurel._errors import CallError

F = TypeVar("F", bound=Callable[..., Any])

# What other libraries call our arguments. A word may stand for several, as `size` does.
_SYNONYMS = {
    "rng": "seed random_state random_seed generator",
    "n": "size sample_size nobs",
    "n_resamples": "size b r reps replicates resamples n_samples n_boot nboot n_sim nsim n_iter "
    "iterations permutations n_permutations n_mc_samples n_bootstrap",
    "workers": "n_jobs threads cores processes",
    "confidence_level": "level confidence conf_level ci",
    "alternative": "tail side sided",
    "time": "times duration durations t",
    "event": "status event_observed observed failed e",
    "group": "by groups strata",
    "by": "group groups strata",
    "family": "dist distribution",
    "distribution": "dist law",
    "distributions": "dist law against",
    "dist": "distribution law",
    "ax": "axes axis",
}
_FLAGS = ("event", "events", "status", "event_observed", "censored")
_PASS_LIFETIMES = "Pass gpurel.Lifetimes(time, event) as the data, with True for a failure."
_REMEDIES = {
    "paired": "Only bootstrap and compare take pairs. Leave it out.",
    "vectorized": "Functions of one sample are vectorised for you. Leave it out.",
}


def guarded(function: F) -> F:
    """Check the keywords of each call, and that event flags do not follow the data."""
    parameters = inspect.signature(function).parameters
    if any(p.kind is p.VAR_KEYWORD for p in parameters.values()):
        return function
    name = function.__qualname__.removesuffix(".__init__")
    keywords = [k for k, p in parameters.items() if p.kind is not p.POSITIONAL_ONLY and k != "self"]
    first = next(iter(parameters.values()), None)
    takes_data = first is not None and (
        first.name == "data" or (first.name == "x" and str(first.annotation).startswith("Data"))
    )

    @functools.wraps(function)
    def checked(*args: Any, **given: Any) -> Any:
        for keyword in given:
            if keyword not in keywords:
                remedy = _remedy(keyword, keywords, takes_data)
                raise CallError(
                    f"{name}() got an unexpected keyword argument {keyword!r}. {remedy}"
                )
        if takes_data and len(args) > 1 and not given.get("paired"):
            _refuse_flags(name, args[0], args[1], second_is_sample="y" in parameters)
        return function(*args, **given)

    return cast(F, checked)


def guard_all(namespace: dict[str, Any]) -> None:
    """Guard the functions in the ``__all__`` of a public module, given its ``globals()``."""
    for name in namespace["__all__"]:
        if inspect.isfunction(namespace[name]):
            namespace[name] = guarded(namespace[name])
            namespace[name].__module__ = namespace["__name__"]  # where pickle will find it


def _remedy(keyword: str, known: Sequence[str], takes_data: bool) -> str:
    word = keyword.lower()
    if takes_data and word in _FLAGS:
        return _PASS_LIFETIMES
    if word == "censored" and "event" in known:
        return "Did you mean 'event'? It is the opposite: True for a failure."
    if word == "alpha" and "confidence_level" in known:
        return "Did you mean 'confidence_level'? It is 1 - alpha."
    if word in _REMEDIES:
        return _REMEDIES[word]
    meant = [name for name in known if word in _SYNONYMS.get(name, "").split()]
    if not meant and word in ("rng", *_SYNONYMS["rng"].split()):
        return (
            "A study has its own seed. Set the key seed there."
            if "study" in known
            else "It takes no seed. Leave it out."
        )
    meant = meant or difflib.get_close_matches(word, known, n=2)
    if meant:
        return f"Did you mean {' or '.join(map(repr, meant))}?"
    return f"It takes {', '.join(known) or 'no arguments'}."


def _refuse_flags(name: str, data: Any, second: Any, *, second_is_sample: bool) -> None:
    """A second sample may be any numbers but flags. No other second argument is a column."""
    if isinstance(second, str) or hasattr(second, "total_time"):
        return
    try:
        if len(second) != len(data) or np.ndim(second) != 1 or isinstance(next(iter(second)), str):
            return
        values = np.asarray(second, float)
        flags = np.isin(values, (0, 1)).all()
        if second_is_sample and (not flags or np.isin(np.asarray(data), (0, 1)).all()):
            return
    except (TypeError, ValueError, StopIteration):  # it is no column of numbers
        return
    if second_is_sample:
        raise CallError(
            f"{name}() takes two samples, but the second looks like event flags. One censored "
            "sample is gpurel.Lifetimes(time, event), for run_test or run_battery. If these are "
            "times, pass gpurel.Lifetimes(y)."
        )
    raise CallError(f"{name}() takes times and event flags as one argument. {_PASS_LIFETIMES}")
