"""The warning that a function is slow: where, why, and what to write instead."""

from __future__ import annotations

import linecache
import re
from collections.abc import Callable
from typing import Any

from gpurel._program.traced import Unrecordable
from gpurel._recording import sites
from gpurel._recording.call import Call

_ANY_REWRITE = "write that step as a formula of NumPy's arithmetic, sums and sorting"
# By a pattern in the cause, where that gives no rewrite of its own.
_REWRITES = {
    r"\.fit\b": "solve its equation with gpurel.find_root or gpurel.iterate",
    "minimize": "solve for the zero of its derivative with gpurel.find_root",
    "quad": "use np.trapezoid on a fixed grid",
    "pandas": "keep the sample a NumPy array",
    "partition": "use np.sort",
    "lstsq": "use np.polyfit of degree 1, or np.cov",
    "Counter": "use np.unique with return_counts=True",
    "gaussian_kde": "sum the kernel over pairs, as in np.exp(-((x[:, None] - x) / h) ** 2 / 2)",
    "Normal": "use scipy.stats.norm",
    r"\.(interval|median)\b": "use the law's ppf",
    "p-value|pvalue": "use the statistic, whose p-value gpurel.run_test simulates",
    "matrix": "sum over pairs, as in np.sum(f(x[:, None], x)), or work on vectors",
    "three or more": "loop over one index, and sum over the pairs of the others",
    "other values": "avoid differences of nearly equal numbers, and tests of an array's type",
}
_SORTS_A_LIST = "it sorts a list in place, which branches on each comparison (use sorted)"


def on_falling_back(call: Call, error: Exception, on_batches: bool) -> str:
    return (
        f"{call.name} cannot be recorded{reason(call.formula, error)}. It is called "
        f"{'on batches' if on_batches else 'on one sample at a time'} instead: the results are "
        "right, but much slower."
    )


def on_straying(call: Call, error: Exception) -> str:
    return (
        f"{call.name} often leaves the paths that were recorded{reason(call.formula, error)}. "
        "It is then called on one sample at a time: the results are right, but slower."
    )


def reason(formula: Callable[..., Any], error: Exception) -> str:
    """The end of a sentence: the place, the cause and a rewrite."""
    site, called = sites.of_error(error)
    site = getattr(error, "site", None) or site or sites.of_function(formula)
    text = re.sub(r" (?:\w+\.)*_(\w+\(\))", r" \1", f" {error}")[1:]  # without private names
    if called:
        cause = f"it calls {called} in a way that is not recorded"
    elif not isinstance(error, Unrecordable):
        cause = f"it does something that is not recorded: {text or type(error).__name__}"
    elif "too many paths" in text and site and ".sort(" in linecache.getline(*site):
        cause = _SORTS_A_LIST
    else:
        cause = text
    if not cause.endswith(")") or not isinstance(error, Unrecordable):
        rewrites = (rewrite for word, rewrite in _REWRITES.items() if re.search(word, cause))
        cause += f" ({next(rewrites, _ANY_REWRITE)})"
    return f"{f' at {site}' if site else ''}, because {cause}"
