"""Computes kernels/cpu/cell_tables.hpp. Run this file to write it."""

from pathlib import Path

import mpmath
import numpy as np
from cuda_tables import literal, terms

HEADER = Path(__file__).parents[1] / "kernels" / "cpu" / "cell_tables.hpp"
TYPES = {"double": np.float64, "float": np.float32}
TERMS = {"double": (8, 5, 6), "float": (4, 2, 3)}  # of log, exp and expm1


def log_cell(number, rounded):
    """1/c and log c for a c near 1 + number / 15 whose logarithm hardly rounds (Gal 1986).

    Just below 1 the rounded log 2 is taken from the upper logarithms, so they share its error.
    """
    error = float(rounded(mpmath.ln2)) - mpmath.ln2 if number > 6 else 0
    inverse = rounded(15 / (15 + number))
    while True:
        exact = error - mpmath.log(float(inverse))
        if 256 * abs(exact - float(rounded(exact))) <= np.spacing(rounded(exact)):
            return inverse, exact
        inverse += max(rounded(1e-9), np.spacing(inverse))


def exp_cell(number, rounded):
    exponent = mpmath.ln2 * number / 16
    power = float(rounded(mpmath.exp(exponent)))
    return power, exponent - mpmath.log(power)


def array(kind, name, values):
    items = [literal(value, kind) for value in values]
    lines = "".join(f"    {', '.join(items[k : k + 3])},\n" for k in range(0, len(items), 3))
    return f"  alignas(64) static constexpr {kind} {name}[] = {{\n{lines}  }};\n"


def tables(kind):
    inverses, logarithms = zip(*(log_cell(j, TYPES[kind]) for j in range(16)), strict=True)
    powers, rests = zip(*(exp_cell(j, TYPES[kind]) for j in range(16)), strict=True)
    of_log, of_exp, of_expm1 = TERMS[kind]
    step = mpmath.ln2 / 16
    arrays = {
        "kInverses": inverses,
        "kLogarithms": logarithms,
        "kPowers": powers,
        "kRests": rests,
        "kLog": terms(mpmath.log1p, -1 / 30, 1 / 30, of_log),
        "kExp": terms(mpmath.expm1, -step / 2, step / 2, of_exp),
        "kExpm1": terms(mpmath.expm1, -step / 2, step / 2, of_expm1),
    }
    members = "".join(array(kind, name, values) for name, values in arrays.items())
    return f"template <>\nstruct CellTables<{kind}> {{\n{members}}};"


@mpmath.workdps(80)
def header():
    return f"""\
// Written by tests/cpu_tables.py. Change that file, not this one.
#pragma once

// clang-format off
namespace gpurel {{
namespace {{

// In cell j of log, 1/c and log c are for a c near 1 + j / 15. In cell j of exp, 2^(j / 16) is
// power * exp(rest). The last three hold q, where log1p(r) or expm1(r) is r + r^2 q(r) in a cell.
template <class T>
struct CellTables;

{tables("double")}

{tables("float")}

}}  // namespace
}}  // namespace gpurel
// clang-format on
"""


if __name__ == "__main__":
    HEADER.write_text(header())
