"""Random functions of a sample, as lines of Python over a few arrays and one scalar.

Their arithmetic is exact on quarters, so no rounding can tip a comparison.
"""

import math
import random

import numpy as np

SIZE = 6
_ARRAYS = """
{a} + {b}; {a} - {b}; {a} * {b}; -{a}; abs({a}); {a} / 2; {a} * s; {a} - 1; 2 * {a}; {a} + True
{a} > {b}; {a} <= 1; {a} == {b}; {a} != s; ({a} > 0) & ({b} < 2); ~({a} > s); np.isnan({a})
np.logical_xor({a}, {b}); np.isfinite({a}); np.sign({a}); np.floor({a}); np.ceil({a}); np.rint({a})
np.trunc({a}); np.square({a}); {a} // 2; {a} % 2; {a} % 3; {a} // {b}; {a} % {b}
np.minimum({a}, {b}); np.maximum({a}, s); np.fmin({a}, {b}); np.clip({a}, 0, 2)
np.where({a} > 1, np.nan, {b}); np.where({a} < 1, np.inf, {b}); np.where({a}, {b}, -np.inf)
np.where({a} > s, {a}, {b}); np.heaviside({a} * 1.0, 0.5); np.hypot({a} * 3.0, {a} * 4.0)
{a}.astype(int); {a}.astype(bool); {a}.astype(float); {a}.astype(np.uint8); {a}.astype(np.float32)
{a}.copy(); {a}[:]; {a}[::-1]; np.flip({a}); {a}.ravel(); {a}.T; {a}.astype(float, copy=False)
np.sort({a}); np.cumsum({a}); np.roll({a}, 2); np.argsort({a}, kind='stable')
{a}[[1, 1, 0, 5, 4, 2]]; np.append(np.diff({a}), s); np.append({b}[:2], np.diff({a}, 2))
np.insert({a}[1:], 2, 0.5); np.searchsorted(np.sort({a}), {b})
np.searchsorted(np.sort({a}), {b}, side='right'); {a}[np.argsort({b}, kind='stable')]
np.zeros_like({a}); np.full_like({a}, 2.5); np.round({a}, -1); ({a}[:, None] > {b}).sum(axis=0)
np.stack([{a}[0], {a}[3], {b}[1], {b}[2], {a}[5], {b}[5]]); np.concatenate([{a}[:2], {b}[2:]])
np.floor(np.log2(np.ceil(abs({a} * 8.0)))); np.asarray({a}); np.array({a})
np.asarray({a}, dtype=float); np.array(sorted({a})); np.zeros(6); np.array([t * 2 for t in {a}])
np.array([max(t, 1) for t in {a}]); np.array({a}.tolist())
np.array([t if t > 1 else s for t in {a}]); np.full(6, s); np.arange(6); np.ones(6, dtype=int)
{a}.reshape(2, 3).T.ravel(); {a}.reshape(3, 2).ravel(); {a}[::-1].ravel(); {a}.flatten()
np.vstack([{a}, {b}]).max(axis=0); np.array([{a}, {b}])[1]; np.repeat({a}[:3], 2)
np.tile({a}[3:], 2); np.maximum.accumulate({a}); np.r_[s, {a}[1:]]
np.nan_to_num({a}, posinf=9, neginf=-9); np.histogram({a}, [-1, 0, 1, 2, 3, 5, 8])[0]
np.digitize({a}, [0, 1, 2]); np.isin({a}, {b}); np.sort({a}.reshape(2, 3)).ravel()
({a}[:, None] * {b})[2]; np.isclose({a}, {b}); np.pad({a}[:4], 1)
np.select([{a} > 1, {b} > 1], [{a}, {b}], 3); np.convolve({a}, [1, 2], 'same')
"""
_SCALARS = """
{a}.sum(); {a}.min(); {a}.max(); np.ptp({a}); {a} @ {b}; np.dot({a}, {b}); {a}[2]; {a}[-1]
np.median({a}); np.quantile({a} * 1.0, 0.25); {a}.argmax(); np.argmin({a}); {a}.any(); {a}.all()
np.count_nonzero({a}); np.nansum({a}); sum({a}); {a}[:4].mean(); {a}[{b}.argmin()]; abs(s); s + s
np.sum({a}, where={b} > 0); np.sum({a}, dtype=int); np.sum({a} > 0, dtype=bool); {a}[:2].prod()
max({a}); min({a}[0], s); max(s, 0); max(s, {a}[1], {b}[2], 1.5); float(s); int(s); bool(s)
round(s); math.floor(s); math.sqrt(s * s); math.fabs(s); math.isnan(s); 1 / 2 ** int(s > 1); -s
s * 2; s > 1; float({a}[0]) / 2; (s > 1) + (s > 2); int(s) // int({a}[1])
sorted({a}, reverse=True)[1]; not s; {a}[{b} > 1].sum(); len({a}[{a} > 0]); {a}[{b} > 0].size
{a}[{b} >= 0].max(); np.median({a}[{b} > 0]); ({a}[{b} > 0] * 2 + s).sum(); sum({a}[{b} > 1])
np.sort({a}[{a} >= 0])[-1]; {a}[{b} != 1][0]; np.diff({a}[{b} > 0]).sum()
np.cumsum({a}[{b} > 0]).sum(); len(np.unique({a})); np.nanmax({a}); any(t > 2 for t in {a})
all({a}); s and {a}[0]; s or {a}[1]; sum(t for t in {a} if t > 1); s in {a}
np.where({a} > 1)[0].sum(); {a}[np.where({b} > 1)].sum(); {a}[:int({b}[0] > 1) + 2].sum()
{a}[3].item(); np.unique({a}, return_counts=True)[1].max(); len([t for t in {a} if t]); {a}[int(s)]
math.fsum({a})
"""
_CHANGES = """
{a}[0] = s; {a}[1:3] = {b}[3:5]; {a}[{b} > 1] = 0.5; {a} += {b}; {a} *= 2; {a}[2:] -= 1; {a}.sort()
{a}[::2] = 1.5; {a}[:3][1] = 7; {a}[::-1].sort(); s += 1; np.add({a}, 1, out={b}); {a}[...] = {b}
s = s if {a}[0] > 1 else 0.0; s = s if isinstance({a}, np.ndarray) else 0.0
s = s if {a}.dtype.kind == 'f' else s * 2; s = caught({a}, s); {a}[{b} > 1] += 1
{a}[{b} > 0] = {b}[{b} > 0]; {a}[np.argsort({b}, kind='stable')] = np.arange(6)
{a}[{b}.argmax()] = 3; {a}.fill(s); {a}.reshape(2, 3)[1] = 2; {a}.reshape(2, 3)[:, 1] += 1
{a}[({b} > 1) + 2] = {b}; np.maximum({a}, {b}, out={a}, where={b} > 1); np.split({a}, 2)[1][0] = 5
for k in range(1, 6): {a}[k] = {a}[k - 1] + {b}[k]
if s > 1: {a}[1] = 4
if {a}[2] > {b}[3]: s = {a}[0]
if {a}[4] > 12 or s < -9: raise ValueError
if {a}[1] > 2: return np.concatenate([u * 2.0, v * 2.0, w * 2.0, [0]])
for t in {a}: s = s + 1 if t > 1 else s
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
    text, scope = (
        "\n    ".join(["def function(x):", *lines]),
        {"np": np, "math": math, "caught": caught},
    )
    exec(text, scope)
    return scope["function"], text
