"""Computes kernels/cuda/tables.cuh. Run this file to write it."""

import struct
from pathlib import Path

import mpmath
import numpy as np

HEADER = Path(__file__).parents[1] / "kernels" / "cuda" / "tables.cuh"
CELL_BITS = 7
CELLS = 2**CELL_BITS
FIRST_LOG_WORD = 0x3FE6B000  # near sqrt(1/2), and such that 1 is in the middle of its cell


def log_cell(number):
    """1/c and log c for a c near the middle, with log c within 1/64 ulp of a float (Gal 1986)."""
    word = FIRST_LOG_WORD + (2 * number + 1) * 2 ** (19 - CELL_BITS)
    inverse = 1 / struct.unpack(">d", struct.pack(">II", word, 0))[0]
    while True:
        exact = -mpmath.log(inverse)
        if 64 * abs(exact - float(exact)) <= abs(np.spacing(float(exact))):
            return inverse, exact
        inverse += 1e-9  # a step of one ulp would move the logarithm by a whole number of ulp


def exp_cell(number):
    exponent = mpmath.ln2 * number / CELLS
    power = float(mpmath.exp(exponent))
    return power, exponent - mpmath.log(power)


def terms(function, low, high, count):
    """Chebyshev's interpolant of q in function(r) = r + r^2 q(r), the highest power first."""

    def quotient(r):
        r = r if abs(r) > 1e-20 else mpmath.mpf(1e-20)
        return (function(r) - r) / r**2

    nodes = [
        (low + high + (high - low) * mpmath.cospi(mpmath.mpf(2 * k + 1) / (2 * count))) / 2
        for k in range(count)
    ]
    powers = mpmath.matrix([[r**k for k in reversed(range(count))] for r in nodes])
    return mpmath.lu_solve(powers, [quotient(r) for r in nodes])


def literal(value, kind="double"):
    if kind == "float":
        return float(np.float32(value)).hex().replace("0000000p", "p") + "f"
    return float(value).hex()


def array(kind, name, items, width):
    rows = [", ".join(items[k : k + width]) for k in range(0, len(items), width)]
    lines = "".join(f"    {row},\n" for row in rows)
    return f"__device__ constexpr {kind} {name}[{len(items)}] = {{\n{lines}}};"


def series(kind, name, *arguments):
    return array(kind, name, [literal(term, kind) for term in terms(*arguments)], 4)


def cells(kind, name, cell):
    pairs = ["{" + ", ".join(map(literal, cell(number))) + "}" for number in range(CELLS)]
    return array(kind, name, pairs, 1)


@mpmath.workdps(80)
def header():
    step = mpmath.ln2 / CELLS
    return f"""\
// Written by tests/cuda_tables.py. Change that file, not this one.
#pragma once

// clang-format off
namespace gpurel {{

constexpr int kCellBits = {CELL_BITS};
constexpr int kFirstLogWord = 0x{FIRST_LOG_WORD:X};  // the high word at which log's cells start
constexpr double kLog2 = {literal(mpmath.ln2)};
constexpr double kExpStep = {literal(step)};  // log(2) / {CELLS}
constexpr double kExpStepRest = {literal(step - float(step))};

// The terms of q, where log1p(r) or expm1(r) is r + r^2 q(r) within a cell.
{series("double", "kLogTerms", mpmath.log1p, -0.5 / CELLS, 0.5 / CELLS, 5)}
{series("double", "kExpTerms", mpmath.expm1, -step / 2, step / 2, 4)}
// The same for log1p in float32, with 1 + r from sqrt(1/2) to sqrt(2).
{series("float", "kFloatLogTerms", mpmath.log1p, 0.5**0.5 - 1, 2**0.5 - 1, 9)}

// 1/c and log c, for a c near the middle of the cell whose logarithm hardly rounds (Gal 1986).
struct alignas(16) LogCell {{ double inverse, logarithm; }};
{cells("LogCell", "kLogCells", log_cell)}

// In cell j, 2^(j / {CELLS}) is power * exp(rest).
struct alignas(16) ExpCell {{ double power, rest; }};
{cells("ExpCell", "kExpCells", exp_cell)}

}}  // namespace gpurel
// clang-format on
"""


if __name__ == "__main__":
    HEADER.write_text(header())
