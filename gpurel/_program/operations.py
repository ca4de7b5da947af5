"""The table of operations that every backend implements.

Within one replicate every value is a vector of floats whose size is known; a scalar has size 1,
and truth values are 0 and 1. The table's order gives the operation codes of the C++ interpreter.
"""

from __future__ import annotations

SOURCES = {
    "constant": "the same numbers in every replicate",
    "input": "numbers that the caller supplies for each replicate",
    "exponential": "standard exponential draws; parameters (stream word)",
    "integers": "uniform draws from 0..bound-1; parameters (stream word, bound, sorted)",
}
# These have NumPy's names and meanings. An argument of size 1 is broadcast.
UNARY = ("absolute", "sqrt", "floor", "exp", "expm1", "log", "log1p")
BINARY = (
    *("add", "subtract", "multiply", "divide", "power", "minimum", "maximum"),
    *("less", "less_equal", "equal"),
)
ELEMENTWISE = (*UNARY, *BINARY, "where")
REDUCTIONS = ("sum", "dot", "min", "max")
SCANS = ("cumsum", "cumprod", "spacings")  # spacings keep the size: the first is x[0] - 0
ARRANGEMENTS = {
    "slice": "consecutive values; parameters (start)",
    "concatenate": "the arguments, end to end",
    "take": "source[positions], with positions clamped to the source and NaN read as 0",
    "sort": "ascending, with NaN last",
    "sort_by": "(keys, values) sorted by key, ties by value, end to end; NaN keys become +inf",
    "rank": "how many of a sorted vector lie below each query; parameters (count equals too)",
    "spline": "a tabulated function of a positive argument; parameters (log2 pieces per octave)",
    "polynomial": "(x, coefficients), the highest power first; Horner's rule, fused or not",
    "pick": "inside a loop, the element at the loop's index",
    "loop": "the sum of a body's result over an index; parameters (body, count)",
    "iterate": "(state..., others...): the state, end to end, once the body has replaced it until "
    "its first number is 0 in every replicate; parameters (body, most steps)",
}
OPERATIONS = (*SOURCES, *ELEMENTWISE, *REDUCTIONS, *SCANS, *ARRANGEMENTS)
LOOPS = ("loop", "iterate")  # their first parameter is a program, whose inputs are the arguments

# A spline covers [2**-64, 2**6). Each octave is cut into equal pieces, and each piece holds the
# coefficients, lowest first, of a polynomial in the position within the piece, from -1/2 to 1/2.
SPLINE_OCTAVES = range(-64, 6)
SPLINE_TERMS = 6
