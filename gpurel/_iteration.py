"""Fixed points and roots, on plain numbers or inside a recorded statistic."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from gpurel import _checks
from gpurel._calls import guarded
from gpurel._errors import InputError, brief
from gpurel._recording import loops
from gpurel._recording.loops import Value
from gpurel._types import Real, Values

_FINEST = 4  # epsilons: rounding alone moves a number by nearly as much
_NOISE = 1024  # epsilons: what the rounding of sums over a sample can add to a step


@overload
def iterate(
    step: Callable[[Any], Any],
    start: Sequence[Real | NDArray[Any]],
    tolerance: float = ...,
    max_steps: int = ...,
) -> tuple[Values, ...]: ...
@overload
def iterate(
    step: Callable[[Any], Any],
    start: Real | NDArray[Any],
    tolerance: float = ...,
    max_steps: int = ...,
) -> Values: ...
@guarded
def iterate(
    step: Callable[[Any], Any], start: Any, tolerance: float = 1e-12, max_steps: int = 100
) -> Any:
    """Repeat ``state = step(state)`` until the state no longer changes.

    Inside a statistic this is recorded as one loop, in which each replicate stops by itself.

    Parameters
    ----------
    step : callable
        Takes a state and returns the next. It may use the sample, and must change nothing else.
    start : float, 1-D array, or tuple of them
        The first state.
    tolerance : float
        Stop once no number changes by more than this share of its size, or by more than rounding
        explains.
    max_steps : int
        Give up after this many steps.

    Returns
    -------
    float, array or tuple
        The last state, in the form of `start`. It is all NaN if it did not settle within
        `max_steps`, or if any of it became NaN.

    See Also
    --------
    find_root : needs no derivative and no good start, but a bracket.

    Examples
    --------
    >>> print(round(gr.iterate(lambda r: (r + 2 / r) / 2, 1.0), 12))
    1.414213562373
    >>> print(gr.iterate(lambda r: r + 1, 1.0))
    nan
    """
    tolerance, max_steps = _checked("step", step, tolerance, max_steps)
    several = type(start) in (tuple, list)
    first = [_numbers("start", part, 1) for part in (start if several else [start])]
    if not (count := len(first)):
        raise InputError("start is empty. Give a number, or a tuple of numbers.")

    def advance(state: Sequence[Value], epsilon: Value) -> loops.Outcome:
        old, scales, changes = state[:count], state[count : 2 * count], state[2 * count :]
        copies = tuple(map(loops.as_float, old))  # the step is free to change them
        new = _next_state(step(copies) if several else [step(copies[0])], old)
        with np.errstate(all="ignore"):
            parts = zip(old, new, scales, changes, strict=True)
            settled, scales, changes = zip(
                *(_progress(*part, tolerance, epsilon) for part in parts), strict=True
            )
        return [*new, *scales, *changes], loops.all_of(settled)

    scales, changes = ([np.full(x.shape, value) for x in first] for value in (0.0, np.inf))
    state, converged = loops.repeat(advance, [*first, *scales, *changes], max_steps)
    last = tuple(loops.as_float(np.where(converged, x, np.nan)) for x in state[:count])
    return last if several else last[0]


def _progress(
    old: Value, new: Value, scale: Value, last_change: Value, tolerance: float, epsilon: Value
) -> tuple[Value, Value, Value]:
    """Whether a number has settled, with its scale and its change for the next step.

    The test is relative, so that a rate of 1e-9 gets all its digits. Near 0 it cannot be met, and
    the scale stands in: the largest size so far, but at most 1, lest a wild step excuse any error.
    """
    size, change = abs(new), abs(new - old)
    scale = np.minimum(np.maximum(scale, abs(old)), 1.0)
    small = change <= _allowance(size, scale, tolerance, epsilon)
    stalled = (change >= last_change) & (change <= _NOISE * epsilon * np.maximum(size, scale))
    return (small | stalled) & (size < np.inf), scale, np.fmin(change, np.inf)


def _allowance(size: Value, scale: Value, tolerance: float, epsilon: Value) -> Value:
    return np.maximum(tolerance, _FINEST * epsilon) * (size + epsilon * scale)


@guarded
def find_root(
    f: Callable[[Any], Any], low: Real, high: Real, tolerance: float = 1e-12, max_steps: int = 200
) -> float:
    """Find where a function changes sign between two ends.

    This is Chandrupatla's (1997) method: inverse quadratic interpolation where the last three
    points show it to be safe, and bisection elsewhere. Inside a statistic it is recorded as one
    loop, in which each replicate stops by itself.

    Parameters
    ----------
    f : callable
        Takes a number and returns a number. It may use the sample, and must change nothing else.
    low, high : float
        Finite ends, at which `f` has opposite signs. It may be infinite there.
    tolerance : float
        Stop once the bracket is no wider than this share of the root.
    max_steps : int
        Give up after this many values of `f`, besides those at the ends.

    Returns
    -------
    float
        The root. It is NaN if `f` has one sign at both ends, if `f` gave NaN, or if the steps ran
        out.

    Examples
    --------
    The maximum-likelihood shape of a Weibull law:

    >>> def shape(x):
    ...     logs = np.log(x / x.max())
    ...     def score(k):
    ...         weights = np.exp(k * logs)
    ...         return 1 / k + logs.mean() - weights @ logs / weights.sum()
    ...     return gr.find_root(score, 0.01, 100)
    >>> print(round(shape(np.array([17.0, 42.0, 51.0, 68.0, 105.0])), 4))
    2.0475
    """
    tolerance, max_steps = _checked("f", f, tolerance, max_steps)
    low, high = _end("low", low), _end("high", high)

    def value(x: Value) -> Value:
        return _numbers("The value of f", f(loops.as_float(x)), 0)

    def allowance(root: Value, epsilon: Value) -> Value:
        return _allowance(abs(root), np.minimum(abs(high - low), 1.0), tolerance, epsilon)

    def advance(state: Sequence[Value], epsilon: Value) -> loops.Outcome:
        a, fa, b, fb, _, _, root = state
        x = _next_point(state[:6], allowance(root, epsilon) / 2)
        fx = value(x)
        b, fb, c, fc = loops.choose((fx < 0) == (fa < 0), (b, fb, a, fa), (a, fa, b, fb))
        root = _better(x, fx, b, fb)
        return (x, fx, b, fb, c, fc, root), (abs(b - x) <= allowance(root, epsilon)) | (fx == 0)

    f_low, f_high = value(low), value(high)
    at_an_end = (f_low == 0) | (f_high == 0)
    brackets = (at_an_end | ((f_low < 0) != (f_high < 0))) & np.isfinite(high - low)
    root = _better(low, f_low, high, f_high)
    start = low, np.where(brackets, f_low, np.nan), high, f_high, low, f_low, root
    state, converged = loops.repeat(advance, start, max_steps, at_an_end)
    return loops.as_float(np.where(converged, state[-1], np.nan))


def _better(a: Value, fa: Value, b: Value, fb: Value) -> Value:
    return np.where(abs(fa) < abs(fb), a, b)


@np.errstate(all="ignore")
def _next_point(state: Sequence[Value], margin: Value) -> Value:
    """The root lies between the newest point `a` and `b`, and `c` is the point dropped last."""
    a, fa, b, fb, c, fc = state
    xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
    safe = (phi * phi < xi) & ((1 - phi) * (1 - phi) < 1 - xi)
    share = fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
    x = a + np.where(safe, share, 0.5) * (b - a)
    # A point kept off the ends falls beyond a root that is close to one, which closes the bracket.
    margin = np.minimum(margin, abs(b - a) / 2)
    return np.minimum(np.maximum(x, np.minimum(a, b) + margin), np.maximum(a, b) - margin)


def _checked(name: str, function: Any, tolerance: Any, max_steps: Any) -> tuple[float, int]:
    if not callable(function):
        raise InputError(f"{name} must be a function, not {brief(function)}.")
    if _checks.nonnegative("tolerance", tolerance) >= 1:
        raise InputError(f"tolerance is relative, so it must be below 1, not {tolerance!r}.")
    return float(tolerance), _checks.whole("max_steps", max_steps)


def _numbers(name: str, value: Any, most_dimensions: int) -> Value:
    wanted = "a real number or a 1-D array" if most_dimensions else "one real number"
    if not loops.is_recorded(value):
        if type(value) in (tuple, list) or np.asarray(value).dtype.kind not in "biuf":
            shown = f"a {type(value).__name__}" if type(value) in (tuple, list) else brief(value)
            raise InputError(f"{name} must be {wanted}, not {shown}.")
        value = np.asarray(value)
    if value.ndim > most_dimensions or not value.size:
        raise InputError(f"{name} must be {wanted}, not an array of shape {value.shape}.")
    return loops.as_float(value)


def _end(name: str, value: Any) -> Value:
    end = _numbers(name, value, 0)
    if not loops.is_recorded(end) and np.isinf(end):
        raise InputError(f"{name} must be finite. Give a number that is surely beyond the root.")
    return end


def _next_state(returned: Any, old: Sequence[Value]) -> list[Value]:
    is_sequence = type(returned) in (tuple, list) or getattr(returned, "ndim", 0) == 1
    if not is_sequence or len(returned) != len(old):
        raise InputError(f"step must return a tuple of {len(old)} values, as start is.")
    new = [_numbers("The result of step", part, 1) for part in returned]
    for before, after in zip(old, new, strict=True):
        if before.shape != after.shape:
            raise InputError(
                f"step turned a state of shape {before.shape} into one of shape {after.shape}. "
                "Give start the shape that step returns."
            )
    return new
