import itertools
import math

import numpy as np
import pytest
from helpers import need
from hypothesis import given
from hypothesis import strategies as st

import gpurel as gr
from gpurel._engine.simulator import Simulator
from gpurel._sampling import enumeration


@pytest.fixture(params=["numpy", "native", pytest.param("jax", marks=pytest.mark.slow)])
def backend(request):
    need({"native": "gpurel._native"}.get(request.param, request.param))
    return request.param


def arrangements(formula, count, backend="auto", start=0, size=None):
    number, size = enumeration.number(count), size or count
    job = Simulator(backend=backend).job([x.node for x in formula(number)], [number.node])
    return job.values(start, size, enumeration.numbers(start, size)).T.tolist()


def all_splits(left, sizes):
    if not sizes:
        yield []
        return
    for chosen in itertools.combinations(left, sizes[0]):
        for rest in all_splits([k for k in left if k not in chosen], sizes[1:]):
            yield [*chosen, *rest]


def check_splits(sizes, backend="auto"):
    count = enumeration.count_splits(sizes)
    found = arrangements(lambda number: enumeration.splits(number, sizes), count, backend)
    assert found == list(all_splits(range(sum(sizes)), sizes))


@pytest.mark.parametrize("sizes", [(5, 3), (2, 3, 2)])
def test_splits_come_in_lexicographic_order(sizes, backend):
    check_splits(sizes, backend)


@given(st.lists(st.integers(1, 3), min_size=2, max_size=3) | st.tuples(*[st.integers(1, 7)] * 2))
def test_splits_of_any_sizes(sizes):
    check_splits(sizes)


@pytest.mark.parametrize("sizes", [(2, 1000), (1000, 2), (16, 17), (3, 2000)])
def test_the_last_splits_of_many(sizes):
    n, count = sum(sizes), enumeration.count_splits(sizes)
    found = arrangements(lambda k: enumeration.splits(k, sizes), count, start=count - 50, size=50)
    # The second samples come in the reverse order.
    seconds = list(itertools.islice(itertools.combinations(range(n), sizes[1]), 50))[::-1]
    assert found == [[*sorted(set(range(n)) - set(second)), *second] for second in seconds]


@pytest.mark.parametrize(("n", "samples"), [(5, 1), (3, 3)])
def test_orders(n, samples, backend):
    count = enumeration.count_orders(n, samples)
    expected = itertools.product(itertools.permutations(range(n)), repeat=samples)
    found = arrangements(lambda number: enumeration.orders(number, n, samples), count, backend)
    assert found == [list(itertools.chain(*each)) for each in expected]


def test_the_last_order_of_twelve_values_reverses_them():
    count = math.factorial(12)
    found = arrangements(lambda k: enumeration.orders(k, 12), count, start=count - 1, size=1)
    assert found == [list(range(11, -1, -1))]


@pytest.mark.parametrize(("rows", "samples"), [(6, 2), (3, 3)])
def test_exchanges(rows, samples, backend):
    count = enumeration.count_exchanges(rows, samples)
    sources = itertools.product(itertools.permutations(range(samples)), repeat=rows)
    expected = [(np.transpose(each) * rows + np.arange(rows)).ravel().tolist() for each in sources]
    found = arrangements(lambda k: enumeration.exchanges(k, rows, samples), count, backend)
    assert found == expected


def test_a_number_that_is_not_supplied_is_drawn_from_all_arrangements():
    first, _ = enumeration.splits(enumeration.number(10), (2, 3))
    drawn = Simulator(rng=1).job([first.node]).values(0, 500).T
    assert set(map(tuple, drawn)) == set(itertools.combinations(range(5), 2))


def test_too_many_arrangements_are_refused():
    with pytest.raises(gr.InputError, match="smaller n_resamples"):
        enumeration.number(enumeration.count_splits((50, 50)))
