"""Passes, segments and machine code: they must change the speed, and nothing else."""

import platform
import random

import numpy as np
import programs
import pytest
from helpers import need
from hypothesis import given
from hypothesis import strategies as st

import gpurel as gr
from gpurel._backends import choice
from gpurel._backends.native import compiler
from gpurel._backends.native.instructions import OPCODES
from gpurel._backends.native.lowering import lower
from gpurel._catalogue import registry
from gpurel._engine.job import Job
from gpurel._program import build
from gpurel._program.graph import flatten
from gpurel._program.operations import BINARY, SCANS, UNARY

SETS = [name for name in need("gpurel._native").supported() if name != "baseline"]
generates = pytest.mark.skipif(not SETS or platform.system() != "Linux", reason="needs AVX2")
pytestmark = pytest.mark.usefixtures("compile_at_once")

EXACT = ["absolute", "floor", "add", "subtract", "minimum", "maximum", "less", "equal"]


def random_program(seed, n, *, exact):
    """A tangle of vectors and scalars, with more values alive than there are registers."""
    rng, given = random.Random(seed), build.placeholder(n)
    constants = [build.constant([rng.randint(-8, 8) / 4 for _ in range(k)]) for k in (n, 1)]
    vectors, scalars = [given, build.integers(n, 1, 5, ordered=False)], [build.part(given, 0, 1)]
    vectors += [] if exact else [build.exponential(n, 0), build.exponential(n, 1)]

    def vector():
        return rng.choice(vectors[-3:] if rng.random() < 0.5 else vectors)

    def operand():
        return rng.choice([vector(), vector(), rng.choice(scalars), rng.choice(constants)])

    def elementwise(first, other):
        op = rng.choice(EXACT if exact else [*UNARY, *BINARY, *["add", "multiply", "divide"] * 3])
        args = [first] if op in UNARY else rng.sample([first, other()], 2)
        return build.elementwise(op, *args)

    def looked_up():
        whole = (build.elementwise("floor", x) for x in (vector(), constants[0]))
        return build.take(vector(), rng.choice([*whole, vectors[1]]))

    def shifted():
        x, y = build.part(vector(), 1, n - 1), build.part(vector(), 0, n - 1)
        return build.concatenate([build.elementwise("subtract", x, y), rng.choice(scalars)])

    of_vectors = {
        lambda: elementwise(vector(), operand): 16,
        lambda: build.elementwise("where", *rng.sample([vector(), operand(), operand()], 3)): 2,
        lambda: build.scan("spacings" if exact else rng.choice(SCANS), vector()): 2,
        looked_up: 1,
        lambda: build.sort(vector()): 0.3,
        lambda: build.polynomial(vector(), [1, 0] if exact else [0.3, -1, 2, 0.1]): 0.5,
        shifted: 0.5,
    }
    of_scalars = {
        lambda: elementwise(rng.choice(scalars), lambda: rng.choice(scalars)): 3,
        lambda: build.extreme(rng.choice(["min", "max"]), vector()): 1,
        lambda: build.total(vector()): 1,
        lambda: build.dot(vector(), constants[0] if exact else vector()): 2,
        lambda: build.part(vector(), rng.randrange(n), 1): 1,
    }
    share_of_scalars = rng.choice([0.02, 0.2, 0.9])
    for _ in range(rng.randint(5, 120)):
        makers = of_scalars if rng.random() < share_of_scalars else of_vectors
        node = rng.choices(list(makers), makers.values())[0]()
        node = build.elementwise("minimum", node, build.constant(64)) if exact else node
        if node.op != "constant":
            (vectors if node.size == n else scalars).append(node)
    joined = vectors[-1]
    for node in rng.sample(vectors, min(len(vectors), 40)):
        joined = build.elementwise("maximum", joined, node)
    return [joined, rng.choice(vectors), *scalars], [given]


def inputs_for(seed, n, count, dtype):
    """Quarters, and in a few replicates a special value at any position."""
    rng = np.random.default_rng(seed)
    x = rng.integers(1, 40, (n, count)) / 4
    x[rng.integers(n, size=3), rng.integers(count, size=3)] = rng.choice([0, np.inf, np.nan, -3], 3)
    return x.astype(dtype)


def both_ways(nodes, given, name, dtype, count, inputs=None):
    """The bytes of the interpreter's values, and of the machine code's."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("GPUREL_SIMD", name)
        for compiles in "01":
            patch.setenv("GPUREL_JIT", compiles)
            job = Job(choice.named("native"), nodes, given, dtype=dtype)
            yield job.values(0, count, inputs).tobytes()


SEEDS, SIZES = st.integers(0, 2**32), st.sampled_from([3, 9, 64, 65, 300])


@given(SEEDS, SIZES, st.sampled_from([1, 70]))
def test_passes_compute_what_the_array_replay_does(seed, n, count):
    program, x = random_program(seed, n, exact=True), inputs_for(seed, n, count, float)
    got, expected = (
        Job(choice.named(name), *program).values(0, count, x) for name in ("native", "numpy")
    )
    np.testing.assert_allclose(got, expected, rtol=1e-13)


@generates
@pytest.mark.parametrize("name", SETS)
@given(seed=SEEDS, n=SIZES, count=st.sampled_from([1, 200]), single=st.booleans())
def test_machine_code_gives_the_interpreter_s_bits(name, seed, n, count, single):
    dtype = "float32" if single else "float64"
    program, x = random_program(seed, n, exact=False), inputs_for(seed, n, count, dtype)
    interpreted, compiled = both_ways(*program, name, dtype, count, x)
    assert interpreted == compiled


@generates
@pytest.mark.parametrize("name", SETS)
@pytest.mark.parametrize("dtype", ["float64", "float32"])
def test_machine_code_gives_the_same_bits_for_the_whole_catalogue(name, dtype):
    nodes = [programs.record(entry, plan)[0] for entry, plan in programs.entries()]
    interpreted, compiled = both_ways(nodes, [], name, dtype, 100)
    assert interpreted == compiled


@given(SEEDS, SIZES)
def test_an_output_has_the_same_bits_whatever_is_fused_with_it(seed, n):
    (first, *others), given = random_program(seed, n, exact=False)
    x = inputs_for(seed, n, 40, float)
    alone, among = (
        Job(choice.named("native"), nodes, given).values(0, 40, x)[-n:]
        for nodes in ([first], [*others, first])
    )
    assert alone.tobytes() == among.tobytes()


@generates
@pytest.mark.parametrize("name", SETS)
@pytest.mark.parametrize("item_bytes", [4, 8])
@pytest.mark.parametrize("wide", [False, True])
def test_every_segment_that_can_be_fused_gets_machine_code(name, item_bytes, wide):
    nodes, inputs = programs.operations_program(9)
    kernels = need("gpurel._native").supported()[name]
    program = flatten(nodes + programs.draws_program(9), inputs)
    instructions = lower(program.code, kernels.vector_bytes).instructions
    segments = instructions[instructions[:, 0] == OPCODES["segment"]]
    code = kernels.compile(wide, instructions, item_bytes)
    draws = instructions[instructions[:, 0] == OPCODES["integers"]]
    fused, sorts = np.count_nonzero(segments[:, -2]), np.count_nonzero(draws[:, -2])
    assert code.count == fused + wide * sorts > 10


def test_a_linear_statistic_needs_no_room_for_its_sample():
    rows = [
        lower(programs.code_of(registry.resolve_one("fgcre"), None, n).code, 32).rows
        for n in (100, 100_000)
    ]
    assert rows[0] == rows[1] < 200


class Counter:
    """Stands for the kernels."""

    compilations, vector_bytes = 0, 32

    def compile(self, wide, instructions, item_bytes):
        self.compilations += 1
        return "machine code"


def test_a_few_replicates_are_interpreted_and_many_are_compiled_once(monkeypatch):
    monkeypatch.undo()
    kernels, code = Counter(), flatten([build.total(build.exponential(50, 0))]).code
    program = compiler.Compiler(kernels, True, code, 8)
    given = [program.code_for(100) for _ in range(1000)]
    assert (given[0], given[-1], kernels.compilations) == (None, "machine code", 1)


def test_compiling_can_be_forbidden(monkeypatch):
    monkeypatch.setattr(compiler.Compiler, "code_for", lambda *_: pytest.fail("it compiled"))
    monkeypatch.setenv("GPUREL_JIT", "0")
    assert gr.null_distribution("gini", 9, backend="native").n_nan == 0
    monkeypatch.setenv("GPUREL_JIT", "no")
    with pytest.raises(gr.InputError, match="GPUREL_JIT"):
        gr.null_distribution("gini", 9, backend="native")
