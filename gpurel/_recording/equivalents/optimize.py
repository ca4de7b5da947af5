"""SciPy's solvers of one equation, with its steps and its stopping rules, and so with its values.

Wherever SciPy would raise or warn, the state becomes NaN, and a guard leaves the replicate to it.
"""

from __future__ import annotations

import functools
import operator
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, NoReturn

import numpy as np

from gpurel._recording import loops
from gpurel._recording.arrays.numbers import number
from gpurel._recording.control.paths import decline, require
from gpurel._recording.loops import EPSILON, Value, choose

Function = Callable[[Value], Value]

_MOST_STEPS = 500  # a replicate that needs more is left to SciPy as well
# In float32's epsilons. A bracket can shrink to a few, but an open method's steps hold more noise.
_NARROWEST, _SMALLEST_STEP = 4, 64


class _Solution:
    """Stands for ``RootResults``. The replicates that do not converge never get one."""

    converged, flag = True, "converged"

    def __init__(self, root: Value) -> None:
        self.root = root

    def __getattr__(self, name: str) -> NoReturn:
        if name.startswith("_"):
            raise AttributeError(name)
        decline(f"it reads {name} from the result of a solver (root and converged are recorded)")


def _real(value: Value, most_dimensions: int = 0) -> Value:
    dtype = value.dtype if loops.is_recorded(value) else np.asarray(value).dtype
    if np.ndim(value) > most_dimensions or not (dtype.kind in "biu" or dtype == np.float64):
        decline("it gives a solver something other than one real number")
    return loops.as_float(value)


def _bound(f: Callable[..., Any], args: Sequence[Any], most_dimensions: int = 0) -> Function:
    return lambda x: _real(f(loops.as_float(x), *args), most_dimensions)


def _coarser(rtol: float, epsilons: int, epsilon: Value) -> Value:
    """The relative tolerance as it is in float64, and within reach in float32."""
    return np.maximum(rtol, epsilons * (epsilon - EPSILON))


def _solved(
    advance: loops.Advance, start: Sequence[Value], steps: int, done: Value = False
) -> Value:
    """The first part of the last state."""
    state, converged = loops.repeat(advance, start, min(steps, _MOST_STEPS), done)
    require(converged)
    return state[0]


def _returned(root: Value, full_output: bool) -> Any:
    return (root, _Solution(root)) if full_output else root


class _Bracket(NamedTuple):
    """The state of Brent's (1973) method. The root lies between `best` and `far`."""

    best: Value
    f_best: Value
    previous: Value
    f_previous: Value
    far: Value
    f_far: Value
    step: Value
    older_step: Value

    @np.errstate(all="ignore")
    def moved_to(self, x: Value, fx: Value, step: Value, older_step: Value) -> _Bracket:
        here, gap = (self.best, self.f_best), x - self.best
        kept = self.far, self.f_far, step, older_step
        crossed = (fx != 0) & ((fx < 0) != (self.f_best < 0))
        far, f_far, step, older_step = choose(crossed, (*here, gap, gap), kept)
        points = choose(
            abs(f_far) < abs(fx), (far, f_far, x, fx, x, fx), (x, fx, *here, far, f_far)
        )
        return _Bracket._make([*points, step, older_step])

    @np.errstate(all="ignore")
    def next_steps(self, slack: Value, curve: Callable[..., Value]) -> list[Value]:
        """The step to take, and the one before. It bisects unless they shrink fast enough."""
        half, rise = (self.far - self.best) / 2, self.f_best - self.f_previous
        secant = -self.f_best * (self.best - self.previous) / rise
        near_slope = rise / (self.best - self.previous)
        far_slope = (self.f_far - self.f_best) / (self.far - self.best)
        trial = np.where(self.previous == self.far, secant, curve(self, near_slope, far_slope))
        improving = (abs(self.older_step) > slack) & (abs(self.f_best) < abs(self.f_previous))
        short = 2 * abs(trial) < np.minimum(abs(self.older_step), 3 * abs(half) - slack)
        return choose(improving & short, (trial, self.step), (half, half))


def _inverse_parabola(at: _Bracket, near_slope: Value, far_slope: Value) -> Value:
    bend = at.f_far * far_slope - at.f_previous * near_slope
    return -at.f_best * bend / (far_slope * near_slope * (at.f_far - at.f_previous))


def _hyperbola(at: _Bracket, near_slope: Value, far_slope: Value) -> Value:
    """The step of Bus and Dekker (1975)."""
    bend = at.f_far * near_slope - at.f_previous * far_slope
    return -at.f_best * (at.f_far - at.f_previous) / bend


class _Ends(NamedTuple):
    a: Value
    fa: Value
    b: Value
    fb: Value


def _brent(
    curve: Callable[..., Value], f: Function, ends: _Ends, xtol: float, rtol: float, steps: int
) -> Value:
    def slack(at: _Bracket, epsilon: Value) -> Value:
        return (xtol + _coarser(rtol, _NARROWEST, epsilon) * abs(at.best)) / 2

    def is_last(at: _Bracket, epsilon: Value) -> Value:
        return (at.f_best == 0) | (abs(at.far - at.best) / 2 < slack(at, epsilon))

    def advance(state: Sequence[Value], epsilon: Value) -> loops.Outcome:
        at = _Bracket(*state)
        least = slack(at, epsilon)
        step, older_step = at.next_steps(least, curve)
        x = at.best + np.where(abs(step) > least, step, np.where(at.far > at.best, least, -least))
        at = at.moved_to(x, f(x), step, older_step)
        return at, is_last(at, epsilon)

    a, fa, b, fb = ends
    start = _Bracket(a, fa, a, fa, a, fa, 0.0, 0.0).moved_to(b, fb, 0.0, 0.0)
    start = start._replace(best=np.where(fa == 0, a, start.best))
    # SciPy counts the look at the ends as a step.
    return _solved(advance, start, steps - 1, is_last(start, loops.epsilon(*start)))


def _bisection(f: Function, ends: _Ends, xtol: float, rtol: float, steps: int) -> Value:
    a, fa, b, fb = ends

    def advance(state: Sequence[Value], epsilon: Value) -> loops.Outcome:
        _, near, width = state
        middle = near + width / 2
        value = f(middle)
        narrow = abs(width / 2) < xtol + _coarser(rtol, _NARROWEST, epsilon) * abs(middle)
        near = np.where((value < 0) == (fa < 0), middle, near)
        return (np.where(np.isnan(value), np.nan, middle), near, width / 2), narrow | (value == 0)

    return _solved(advance, (np.where(fa == 0, a, b), a, b - a), steps, (fa == 0) | (fb == 0))


def _bracketed(
    method: Callable[..., Value],
    /,
    f: Callable[..., Any],
    a: Any,
    b: Any,
    args: Any = (),
    xtol: float = 2e-12,
    rtol: float = 4 * EPSILON,
    maxiter: int = 100,
    full_output: bool = False,
    disp: bool = True,
) -> Any:
    require((xtol > 0) & (rtol >= 4 * EPSILON) & (operator.index(maxiter) > 0))
    # These solvers deal in Python's floats, with which a division by zero is an error.
    function = _bound(
        lambda x, *rest: f(number(x), *rest), args if type(args) is tuple else (args,)
    )
    a, b = _real(a), _real(b)
    fa, fb = function(a), function(b)
    require(((fa <= 0) & (fb >= 0)) | ((fa >= 0) & (fb <= 0)))
    root = method(function, _Ends(a, fa, b, fb), xtol, rtol, maxiter)
    return _returned(number(root), full_output)


def _finite_or_nan(x: Value) -> Value:
    return np.where(np.isfinite(x), x, np.nan)


def _newton(
    func: Callable[..., Any],
    x0: Any,
    fprime: Callable[..., Any] | None = None,
    args: Sequence[Any] = (),
    tol: float = 1.48e-8,
    maxiter: int = 50,
    fprime2: Callable[..., Any] | None = None,
    x1: Any = None,
    rtol: float = 0.0,
    full_output: bool = False,
    disp: bool = True,
) -> Any:
    require((tol > 0) & (operator.index(maxiter) > 0))

    def is_close(new: Value, old: Value, epsilon: Value) -> Value:
        return abs(new - old) <= tol + _coarser(rtol, _SMALLEST_STEP, epsilon) * abs(old)

    f, x0 = _bound(func, args), _real(x0)
    if fprime is None:
        return _returned(_secant(f, x0, x1, is_close, maxiter), full_output)
    derivatives = [_bound(each, args) for each in (fprime, fprime2) if each]

    def advance(state: Sequence[Value], epsilon: Value) -> loops.Outcome:
        (x,) = state
        value = f(x)
        step = _tangent_step(value, *(derivative(x) for derivative in derivatives))
        new = _finite_or_nan(np.where(value == 0, x, x - step))
        return [new], is_close(new, x, epsilon)

    return _returned(_solved(advance, [x0], maxiter), full_output)


@np.errstate(all="ignore")
def _tangent_step(value: Value, slope: Value, curvature: Value = None) -> Value:
    """Newton's step, or Halley's where that goes the same way."""
    step = value / slope
    if curvature is None:
        return step
    bend = step * curvature / slope / 2
    return np.where(abs(bend) < 1, step / (1 - bend), step)


def _secant(f: Function, x0: Value, x1: Any, is_close: Callable[..., Value], steps: int) -> Value:
    if x1 is None:
        x1 = x0 * (1 + 1e-4)
        x1 = x1 + np.where(x1 >= 0, 1e-4, -1e-4)
    x1 = _real(x1)

    def advance(state: Sequence[Value], epsilon: Value) -> loops.Outcome:
        x, fx, before, f_before = state
        # The ratio of the smaller value to the larger cannot overflow.
        small, f_small, large, f_large = choose(
            abs(fx) > abs(f_before), (before, f_before, x, fx), state
        )
        with np.errstate(all="ignore"):
            ratio = f_small / f_large
            new = _finite_or_nan((small - ratio * large) / (1 - ratio))
        return (new, f(new), x, fx), is_close(new, x, epsilon)

    f0, f1 = f(x0), f(x1)
    return _solved(advance, choose(abs(f1) < abs(f0), (x0, f0, x1, f1), (x1, f1, x0, f0)), steps)


def _fixed_point(
    func: Callable[..., Any],
    x0: Any,
    args: Sequence[Any] = (),
    xtol: float = 1e-8,
    maxiter: int = 500,
    method: str = "del2",
) -> Value:
    f, x0 = _bound(func, args, 1), _real(x0, 1)
    require(method in ("del2", "iteration"))
    require(np.isfinite(x0))

    def advance(state: Sequence[Value], epsilon: Value) -> loops.Outcome:
        (x,) = state
        new = f(x)
        if new.shape != x.shape:
            decline("the function of its fixed point changes the shape of its argument")
        new = _aitken(x, new, f(new)) if method == "del2" else new
        with np.errstate(all="ignore"):
            error = np.where(x == 0, new, (new - x) / x)
        return [new], loops.all_of([abs(error) < _coarser(xtol, _SMALLEST_STEP, epsilon)])

    return _solved(advance, [x0], operator.index(maxiter))


@np.errstate(all="ignore")
def _aitken(x: Value, once: Value, twice: Value) -> Value:
    bend = twice - 2.0 * once + x
    return np.where(bend == 0, twice, x - (once - x) * (once - x) / bend)


_BRACKETED = {
    "brentq": functools.partial(_bracketed, functools.partial(_brent, _inverse_parabola)),
    "brenth": functools.partial(_bracketed, functools.partial(_brent, _hyperbola)),
    "bisect": functools.partial(_bracketed, _bisection),
}


def _root_scalar(
    f: Callable[..., Any],
    args: Any = (),
    method: str | None = None,
    bracket: Any = None,
    fprime: Any = None,
    fprime2: Any = None,
    x0: Any = None,
    x1: Any = None,
    xtol: float | None = None,
    rtol: float | None = None,
    maxiter: int | None = None,
    options: dict[str, Any] | None = None,
) -> _Solution:
    args = args if type(args) is tuple else (args,)
    limits = {"xtol": xtol, "rtol": rtol, "maxiter": maxiter}
    given: dict[str, Any] = {key: value for key, value in limits.items() if value is not None}
    given |= options or {}
    if not all(callable(each) for each in (fprime, fprime2) if each):
        decline("its function returns derivatives too (give fprime as a function of its own)")
    by_default = "secant" if not fprime else "halley" if fprime2 else "newton"
    name = method.lower() if method else "brentq" if bracket is not None else by_default
    if name in _BRACKETED:
        return _Solution(_BRACKETED[name](f, bracket[0], bracket[1], args, **given))
    needs: Any = {
        "secant": {"x1": x1} if method or x1 is not None else None,
        "newton": {"fprime": fprime} if fprime else None,
        "halley": {"fprime": fprime, "fprime2": fprime2} if fprime and fprime2 else None,
    }.get(name)
    if needs is None:
        decline("root_scalar is recorded with brentq, brenth, bisect, secant or given derivatives")
    given = {"tol" if key == "xtol" else key: value for key, value in given.items()}
    return _Solution(_newton(f, x0, args=args, **needs, **given))


def _compiled(name: str, rewrite: str, /, *args: Any, **options: Any) -> NoReturn:
    """MINPACK would print the error that a stand-in raises in it."""
    decline(f"it calls scipy.optimize.{name} ({rewrite})")


_REWRITES = {
    **dict.fromkeys(("fsolve", "root"), "use gpurel.find_root or scipy.optimize.brentq"),
    **dict.fromkeys(("leastsq", "curve_fit"), "solve the normal equations, with gpurel.iterate"),
}
FORMS: dict[str, Callable[..., Any]] = {
    **{f"scipy.optimize.{k}": functools.partial(_compiled, k, v) for k, v in _REWRITES.items()},
    **{f"scipy.optimize.{name}": form for name, form in _BRACKETED.items()},
    "scipy.optimize.newton": _newton,
    "scipy.optimize.fixed_point": _fixed_point,
    "scipy.optimize.root_scalar": _root_scalar,
}
# The function may close over the sample, so no argument need be a stand-in.
ALWAYS = set(FORMS)
