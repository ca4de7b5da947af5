"""Fits the polynomials of the special functions, with mpmath.

python docs/coefficients.py > gpurel/_program/special/coefficients.py
"""

import textwrap

import mpmath as mp
from numpy.polynomial import Chebyshev, Polynomial

mp.mp.dps = 80
TOLERANCE = 2.0**-57  # of the function's least size: a sixteenth of an ulp or less
NODES = 48
HALF = mp.mpf(1) / 2


def fit(function, low, high):
    """The Chebyshev series, cut where it is accurate enough, as powers with the highest first."""
    middle, radius = (mp.mpf(high) + low) / 2, (mp.mpf(high) - low) / 2
    angles = [mp.pi * (k + HALF) / NODES for k in range(NODES)]
    values = [function(middle + radius * mp.cos(angle)) for angle in angles]
    series = [2 * mp.fdot(values, [mp.cos(j * a) for a in angles]) / NODES for j in range(NODES)]
    series[0] /= 2
    allowed = TOLERANCE * min(map(abs, values))
    count = next(j for j in range(2, NODES - 4) if mp.norm(series[j:], 1) < allowed)
    powers = Chebyshev(series[:count])(Polynomial([-middle / radius, 1 / radius]))
    return [float(term) for term in powers.coef[::-1]]


def from_one(function, high):
    """A fit in the argument's square whose constant term is exactly 1."""
    return [*fit(lambda z: (function(mp.sqrt(z)) - 1) / z, 0, mp.mpf(high) ** 2), 1.0]


def pieces(value, bits, count):
    """Numbers that add up to `value`. All but the last are cut to so many bits."""
    found = []
    for _ in range(count - 1):
        fraction, exponent = mp.frexp(value)
        found.append(mp.ldexp(mp.floor(mp.ldexp(fraction, bits)), exponent - bits))
        value -= found[-1]
    return [float(piece) for piece in (*found, value)]


def scaled_tail(width, knee):
    def function(t):
        u = t + HALF
        x = knee * u / (1 - u)
        return ((1 + x / width) * mp.erfc(x / mp.sqrt(width)) * mp.exp(x * x / width) - 1) / u

    return fit(function, -HALF, HALF)


def normal_quantile_middle(t):
    y = mp.sqrt(-mp.expm1(-t - 1.5))
    return mp.sqrt(8) * mp.erfinv(y) / y


def normal_quantile_tail(t):
    w = (t + 0.4375) ** -4
    return mp.findroot(lambda x: mp.log(2 * mp.ncdf(-x)) + w, mp.sqrt(2 * w)) / mp.sqrt(w)


def from_1_to_8(function):
    return fit(lambda t: function(3 * (1 + t) / (1 - t)), -HALF, mp.mpf(5) / 11)


def from_8_on(function):
    return fit(lambda z: function(1 / mp.sqrt(z)), 0, mp.mpf(1) / 64)


def stirling(x):
    return x * (mp.loggamma(x) - (x - HALF) * mp.log(x) + x - mp.log(2 * mp.pi) / 2)


def tables():
    """Each table's name, what it approximates, and its numbers."""
    reach, zero = mp.pi / 4 + 0.001, mp.findroot(mp.digamma, 1.5)
    yield "HALF_PI", "pi / 2 in pieces of 27 bits, and the rest", pieces(mp.pi / 2, 27, 4)
    yield "HALF_PI_SINGLE", "the same in pieces of 12 bits", pieces(mp.pi / 2, 12, 4)
    yield "SIN", "sin(x) / x in x^2, to pi / 4", from_one(mp.sinc, reach)
    yield "COS", "cos(x) in x^2, to pi / 4", from_one(mp.cos, reach)
    yield "ARCSIN", "arcsin(x) / x in x^2, to 1/2", from_one(lambda x: mp.asin(x) / x, HALF)
    yield "ARCTAN", "arctan(x) / x in x^2, to 1", from_one(lambda x: mp.atan(x) / x, 1)
    yield "ERF", "erf(x) / x in x^2, to 1", fit(lambda z: mp.erf(z**HALF) / z**HALF, 0, 1)
    yield "ERFCX", "((1 + x) erfcx(x) - 1) / u in u - 1/2, with u = x / (x + 4)", scaled_tail(1, 4)
    yield (
        "NORMAL_TAIL",
        "((1 + x / 2) erfcx(x / sqrt 2) - 1) / u in u - 1/2, with u = x / (x + 5)",
        scaled_tail(2, 5),
    )
    yield (
        "NDTRI_MIDDLE",
        "ndtri(p) / (p - 1/2) in w - 3/2, with w = -log(4 p (1 - p)) to 7/2",
        fit(normal_quantile_middle, -1.5, 2),
    )
    yield (
        "NDTRI_TAIL",
        "-ndtri(p) / sqrt(w) in w^(-1/4) - 7/16, with w = -log(2 p) from 4 to 745",
        fit(normal_quantile_tail, 745**-0.25 - 0.4375, 4**-0.25 - 0.4375),
    )
    yield (
        "GAMMALN",
        "gammaln(x) (x + 3) / ((x - 1) (x - 2)) in (x - 3) / (x + 3), from 1 to 8",
        from_1_to_8(lambda x: mp.loggamma(x) * (x + 3) / ((x - 1) * (x - 2))),
    )
    yield "STIRLING", "x times the error of Stirling's formula, in 1 / x^2", from_8_on(stirling)
    yield (
        "GAMMA",
        "(gamma(1 + x) - 1) / (x (x - 1)) in x - 1/2, to 1",
        fit(lambda t: (mp.gamma(t + 1.5) - 1) / (t * t - 0.25), -HALF, HALF),
    )
    yield "SINC", "sin(pi x) / (pi x) in x^2, to 1/2", from_one(mp.sincpi, HALF)
    yield "DIGAMMA_ZERO", "the positive zero, c, in two pieces", pieces(zero, 53, 2)
    yield "DIGAMMA_ZERO_SINGLE", "the same with a piece of 24 bits", pieces(zero, 24, 2)
    yield (
        "DIGAMMA",
        "digamma(x) (x + 3) / (x - c) in (x - 3) / (x + 3), from 1 to 8",
        from_1_to_8(lambda x: mp.digamma(x) * (x + 3) / (x - zero)),
    )
    yield (
        "DIGAMMA_TAIL",
        "x^2 (log(x) - 1 / (2 x) - digamma(x)) in 1 / x^2, from 8 on",
        from_8_on(lambda x: x * x * (mp.log(x) - HALF / x - mp.digamma(x))),
    )
    yield (
        "COT",
        "pi x cot(pi x) / (1 - 4 x^2) in x^2, to 1/2",
        from_one(lambda x: mp.pi * x * mp.cot(mp.pi * x) / (1 - 4 * x * x), HALF),
    )


if __name__ == "__main__":
    print('"""Written by docs/coefficients.py. Polynomials have their highest power first."""')
    print("\n# fmt: off")
    for name, meaning, numbers in tables():
        lines = textwrap.wrap(" ".join(f"{number!r}," for number in numbers), 96)
        print(f"\n# {meaning}\n{name} = (", *lines, sep="\n    ", end="\n)\n")
