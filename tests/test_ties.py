"""Values that fall exactly on one another, on an age or on a limit."""

import itertools

import numpy as np
import pytest
import scipy.stats

import gpurel as gr


def test_deshpande_counts_a_tie_one_half_even_among_zeros():
    x = [0, 0, 1, 2, 4, 7]
    wins = [(np.sign(a - 0.5 * b) + 1) / 2 for a, b in itertools.permutations(x, 2)]
    assert gr.stats.deshpande_ifra(x, b=0.5) == pytest.approx(np.mean(wins))


@pytest.mark.parametrize("t", [2, 2.5, 3])
def test_relative_crex_at_an_age_compares_the_units_that_outlive_it(t):
    x, y = np.array([1, 2, 3, 5, 8]), np.array([2, 2, 4, 6, 7, 11])
    energy = scipy.stats.energy_distance(x[x > t], y[y > t]) ** 2
    assert gr.measures.relative_crex(x, y, t=t) == pytest.approx(energy / 4)


def test_a_design_may_cost_its_budget_but_no_more():
    def best(budget):
        return gr.designs.budget_design(20, 5, "exponential", budget, (20, 10, 50))

    # It lasts 1/20 + 1/6 + 1/5 + 1/4 + 1/3 = 1, and so costs 20 + 5 * 10 + 50.
    assert best(120).scheme == (13, 0, 0, 0, 2)
    assert best(119.999999).cost <= 119.999999
