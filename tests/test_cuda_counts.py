"""The static counts of instructions, and the counter itself.

The counts in docs/performance.md are the stored ones. They hold for the NVRTC that the page names.
If another version moves them by a tenth, look at its machine code before storing its counts.
"""

import functools
import importlib.metadata
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from helpers import need

from gpurel._backends.cupy import codegen
from gpurel._program import build
from gpurel._program.graph import flatten
from gpurel._program.traced import Traced

ROOT = Path(__file__).parents[1]
# For sm_89. These stay when new counts are stored, so that small losses cannot add up.
TARGETS = {
    "W1": {"FP64": 14, "total": 65, "total in float32": 60},
    "W2": {"FP64": 50},
    "W3": {"FP64": 45},
    "W5": {"total": 45, "local bytes": 0},
}


def table_in(text):
    lines = text[text.index("| kernel | sm |") :].split("\n\n")[0].splitlines()
    (_, _, *columns), _, *rows = (line.strip("| ").split(" | ") for line in lines)
    return {
        (kernel, int(architecture)): dict(zip(columns, map(float, cells), strict=True))
        for kernel, architecture, *cells in rows
    }


def in_benchmarks(*arguments, given=""):
    need("cupy")
    installed = any(importlib.metadata.distributions(name="nvidia-cuda-nvdisasm"))
    if not installed and not os.environ.get("GPUREL_TEST_ALL"):
        pytest.skip("nvdisasm is in the dev extra")
    done = subprocess.run(
        [sys.executable, *arguments],
        cwd=ROOT / "benchmarks",
        input=given,
        text=True,
        capture_output=True,
    )
    assert done.returncode == 0, done.stderr[-3000:]
    return done.stdout


@functools.cache
def counted():
    return table_in(in_benchmarks("instructions.py"))


@pytest.mark.slow
def test_no_count_has_grown_by_a_tenth():
    stored = table_in((ROOT / "docs" / "performance.md").read_text())
    assert counted().keys() == stored.keys()
    grown = {
        (*kernel, column): (stored[kernel][column], count)
        for kernel, row in counted().items()
        for column, count in row.items()
        if column != "compiling, s" and count > 1.1 * stored[kernel][column]
    }
    assert not grown


@pytest.mark.slow
@pytest.mark.parametrize("kernel", TARGETS)
def test_the_counts_meet_their_targets(kernel):
    for column, most in TARGETS[kernel].items():
        assert counted()[kernel, 89][column] <= most, column


@pytest.mark.slow
def test_a_sort_in_local_memory_stays_a_loop_on_sm_120():
    # Unrolled, it has over 10,000 instructions and takes many seconds to compile.
    code = flatten([np.sort(Traced(build.exponential(50, 0))).node]).code
    script = (
        "import sys, machine_code, nvrtc;"
        "print(machine_code.disassemble(nvrtc.compiled(sys.stdin.read(), 120)[0]))"
    )
    listing = in_benchmarks("-c", script, given=codegen.kernel(code, "float64").source)
    assert listing.count(";") < 4000


@pytest.fixture
def issued(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    counter = importlib.import_module("machine_code")

    def count(*lines):
        listing = (line if line.endswith(":") else f"/*0000*/ {line} ;" for line in lines)
        return counter.issued("\n".join(["kernel:", *listing, "/*0000*/ EXIT ;"]), "kernel")

    return count


def loop(*body, step="IADD3 R0, R0, 0x1, RZ"):
    """Ten turns, with the counter in R0. P1 depends on data."""
    test = "ISETP.NE.AND P0, PT, R0, 0xa, PT"
    return "MOV R0, RZ", ".L_loop:", *body, step, test, "@P0 BRA `(.L_loop)"


ADD = "DADD R4, R4, R6"


def test_the_counter_follows_loops_and_sorts_instructions_into_kinds(issued):
    body = ADD, "I2F.F64 R4, R2", "I2FP.F32.U32 R2, R2", "@P1 LDL.64 R6, [R1]"
    assert issued(*loop(*body)) == {"fp64": 20, "local": 10, "integer": 21, "other": 21}


def test_a_branch_on_the_counter_counts_as_often_as_it_is_taken(issued):
    odd = "LOP3.LUT P2, RZ, R0, 0x1, RZ, 0xc0, !PT"
    assert issued(*loop(odd, "@P2 BRA `(.L_on)", ADD, ".L_on:"))["fp64"] == 5


def test_a_branch_on_data_counts_both_arms_but_no_slow_path(issued):
    def arms(*second):
        return loop("@P1 BRA `(.L_else)", ADD, "BRA `(.L_on)", ".L_else:", *second, ".L_on:", ADD)

    assert issued(*arms(ADD))["fp64"] == 30
    assert issued(*arms(ADD, "CALL.REL.NOINC `(slow)"))["fp64"] == 20


@pytest.mark.parametrize(
    ("lines", "report"),
    [
        (loop(step="LDG.E R0, [R2.64]"), "how often the loop"),
        (loop("CALL.REL.NOINC `(power)"), "not on a slow path"),
    ],
)
def test_the_counter_refuses_what_it_cannot_follow(issued, lines, report):
    with pytest.raises(ValueError, match=report):
        issued(*lines)
