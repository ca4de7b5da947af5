"""Random functions of a sample, as lines of Python over a few arrays and one scalar.

Their arithmetic is exact on quarters, so no rounding can tip a comparison.
"""

import random

import numpy as np

SIZE = 6
_ARRAYS = """
{a} + {b}; {a} - {b}; {a} * {b}; -{a}; abs({a}); {a} / 2; {a} * s; {a} - 1; 2 * {a}; {a} + True
{a} > {b}; {a} <= 1; {a} == {b}; {a} != s; ({a} > 0) & ({b} < 2); ~({a} > s); np.isnan({a})
np.logical_xor({a}, {b}); np.isfinite({a}); np.sign({a}); np.floor({a}); np.ceil({a})
np.rint({a}); np.trunc({a}); np.square({a}); {a} // 2; {a} % 2; {a} % 3; {a} // {b}; {a} % {b}
np.minimum({a}, {b}); np.maximum({a}, s); np.fmin({a}, {b}); np.clip({a}, 0, 2)
np.where({a} > 1, np.nan, {b}); np.where({a} < 1, np.inf, {b}); np.where({a}, {b}, -np.inf)
np.where({a} > s, {a}, {b}); np.heaviside({a} * 1.0, 0.5); np.hypot({a} * 3.0, {a} * 4.0)
{a}.astype(int); {a}.astype(bool); {a}.astype(float); {a}.astype(np.uint8); {a}.astype(np.float32)
{a}.copy(); {a}[:]; {a}[::-1]; np.flip({a}); {a}.ravel(); {a}.T; {a}.astype(float, copy=False)
np.sort({a}); np.cumsum({a}); np.roll({a}, 2); np.argsort({a}, kind='stable')
{a}[[1, 1, 0, 5, 4, 2]]
np.append(np.diff({a}), s); np.append({b}[:2], np.diff({a}, 2)); np.insert({a}[1:], 2, 0.5)
np.searchsorted(np.sort({a}), {b}); np.searchsorted(np.sort({a}), {b}, side='right')
{a}[np.argsort({b}, kind='stable')]; np.zeros_like({a}); np.full_like({a}, 2.5); np.round({a}, -1)
({a}[:, None] > {b}).sum(axis=0); np.stack([{a}[0], {a}[3], {b}[1], {b}[2], {a}[5], {b}[5]])
np.concatenate([{a}[:2], {b}[2:]]); np.floor(np.log2(np.ceil(abs({a} * 8.0))))
"""
_SCALARS = """
{a}.sum(); {a}.min(); {a}.max(); np.ptp({a}); {a} @ {b}; np.dot({a}, {b}); {a}[2]; {a}[-1]
np.median({a}); np.quantile({a} * 1.0, 0.25); {a}.argmax(); np.argmin({a}); {a}.any(); {a}.all()
np.count_nonzero({a}); np.nansum({a}); sum({a}); {a}[:4].mean(); {a}[{b}.argmin()]; abs(s); s + s
np.sum({a}, where={b} > 0); np.sum({a}, dtype=int); np.sum({a} > 0, dtype=bool); {a}[:2].prod()
"""
_CHANGES = """
{a}[0] = s; {a}[1:3] = {b}[3:5]; {a}[{b} > 1] = 0.5; {a} += {b}; {a} *= 2; {a}[2:] -= 1; {a}.sort()
{a}[::2] = 1.5; {a}[:3][1] = 7; {a}[::-1].sort(); s += 1; np.add({a}, 1, out={b}); {a}[...] = {b}
s = s if {a}[0] > 1 else 0.0; s = s if isinstance({a}, np.ndarray) else 0.0
s = s if {a}.dtype.kind == 'f' else s * 2; s = caught({a}, s)
"""


def caught(a, s):
    try:
        return s * 2 if a[-1] > 2 else s
    except Exception:
        return s


def _choices(text):
    return [part.strip() for line in text.strip().splitlines() for part in line.split(";")]


def _line(rng):
    kind, target = rng.choice([(_ARRAYS, "{c} = ")] * 3 + [(_SCALARS, "s = "), (_CHANGES, "")])
    names = {key: rng.choice("uvw") for key in "abc"}
    return (target + rng.choice(_choices(kind))).format(**names)


def random_function(seed):
    """A function and its text. Its value is all that it holds at the end."""
    rng = random.Random(seed)
    lines = [
        "u = np.floor(x * 4) / 4; v = u[[3, 0, 5, 1, 4, 2]] > 0.5",
        "w = (u[::-1] * 2).astype(int) - 1; s = u[2]",
        *(_line(rng) for _ in range(rng.randint(2, 7))),
        "return np.concatenate([u * 1.0, v * 1.0, w * 1.0, [s * 1.0]])",
    ]
    text, scope = "\n    ".join(["def function(x):", *lines]), {"np": np, "caught": caught}
    exec(text, scope)
    return scope["function"], text
