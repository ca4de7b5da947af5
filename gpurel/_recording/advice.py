"""The warning that a function falls back: where, why, and what to write instead."""

from __future__ import annotations

from gpurel._program.traced import Unrecordable
from gpurel._recording import sites
from gpurel._recording.call import Call

_ANY_REWRITE = "write that step as a formula of NumPy's arithmetic, sums and sorting"
# By a word of the cause, where that gives no rewrite of its own.
_REWRITES = {
    "fit": "solve its equation with gpurel.find_root or gpurel.iterate",
    "minimize": "solve for the zero of its derivative with gpurel.find_root",
    "fsolve": "use gpurel.find_root or scipy.optimize.brentq",
    "quad": "use np.trapezoid on a fixed grid",
    "pandas": "keep the sample a NumPy array",
    "partition": "use np.sort",
    "made outside it": "make that array inside the function, with np.zeros",
    "matrix": "sum over pairs, as in np.sum(f(x[:, None], x)), or work on vectors",
    "three or more": "loop over one index, and sum over the pairs of the others",
    "other values": "avoid comparing numbers that are equal but for rounding",
}


def on_falling_back(call: Call, error: Exception, on_batches: bool) -> str:
    site, called = sites.of_error(error)
    site = getattr(error, "site", None) or site or sites.of_function(call.formula)
    if called:
        cause = f"it calls {called} in a way that is not recorded"
    elif isinstance(error, Unrecordable):
        cause = str(error)
    else:
        cause = f"it does something that is not recorded: {error or type(error).__name__}"
    if not cause.endswith(")") or not isinstance(error, Unrecordable):
        rewrites = (rewrite for word, rewrite in _REWRITES.items() if word in cause)
        cause += f" ({next(rewrites, _ANY_REWRITE)})"
    return (
        f"{call.name} cannot be recorded{f' at {site}' if site else ''}, because {cause}. It is "
        f"called {'on batches' if on_batches else 'on one sample at a time'} instead: the results "
        "are right, but much slower."
    )
