"""Times that are recorded in whole steps, with survivors."""

import re

import numpy as np
import pytest
import scipy.stats
from helpers import noise

import gpurel as gr
from gpurel._data.observed import Observed
from gpurel._inference.significance.rounding import doubt

WEEKS, FAILED = np.repeat([1, 2, 3, 4, 5, 6, 6], [10, 6, 6, 4, 5, 10, 59]), np.arange(100) < 41
ROUND = {"up": np.ceil, "nearest": np.round, "down": np.floor}


@pytest.mark.parametrize("dtype", ["float64", "float32"])
@pytest.mark.parametrize("rounding", ROUND)
@pytest.mark.parametrize("event", [FAILED, FAILED & (np.arange(100) % 7 > 0)])
def test_the_pvalue_is_the_same_in_any_unit(event, rounding, dtype):
    options = {"rounding": rounding, "dtype": dtype, "n_resamples": 999, "rng": 1}
    pvalues = {
        gr.run_test(
            gr.Lifetimes(WEEKS * unit, event), "total_time_on_test", resolution=unit, **options
        ).pvalue
        for unit in (1, 7, 168, 0.1, 1 / 52, 604_800)
    }
    assert len(pvalues) == 1


@pytest.mark.parametrize("unit", [1, 168])
def test_failures_at_the_last_inspection_count_in_the_null(unit, backend):
    """Each inspection finds a working unit failed with one chance, here 41 in all the steps."""
    result = gr.run_test(
        gr.Lifetimes(WEEKS * unit, FAILED),
        lambda time, event: event.sum(),
        alternative="greater",
        resolution=unit,
        n_resamples=4000,
        rng=1,
        backend=backend,
    )
    failures = scipy.stats.binom(100, 1 - (1 - 41 / WEEKS.sum()) ** 6)
    assert (result.censoring, result.pvalue) == ("type1", noise(failures.sf(40), 4000))


def test_no_failure_is_simulated_in_a_step_that_was_not_watched():
    def at_the_stop(time, event):
        return event @ (time == time[-1])

    data = gr.Lifetimes(WEEKS - FAILED, FAILED)  # completed weeks
    options = {"resolution": 1, "rounding": "down", "n_resamples": 999, "rng": 1}
    assert gr.run_test(data, at_the_stop, alternative="less", **options).pvalue == 1


def test_without_a_resolution_the_result_says_what_to_give():
    data = gr.Lifetimes(np.repeat([2, 4, 7, 7], [9, 9, 20, 900]) / 24, np.arange(938) < 38)
    with pytest.warns(gr.GpurelWarning, match=r"perhaps 0\.0416667"):
        result = gr.run_battery(data, n_resamples=199, rng=1)
    assert (
        "may be the cause" in result.verdict and result.table.note.str.contains("resolution").all()
    )


@pytest.mark.parametrize(("resolution", "doubt"), [(1, "more than"), (100, "no multiples")])
def test_a_resolution_that_does_not_fit_the_times(resolution, doubt):
    data = gr.Lifetimes(WEEKS * 168, FAILED)
    with pytest.warns(gr.GpurelWarning, match=doubt):
        result = gr.run_test(data, "cox_oakes", resolution=resolution, n_resamples=99, rng=1)
    assert doubt in result.note


def sizes(n, inspections, count, rounding="up", staggered=False, censoring=None):
    """How often the battery, and each of its tests, rejects a mean life of 10 steps at 0.05."""
    generator, pvalues = np.random.default_rng([n, inspections]), []
    for seed in range(count):
        life, stop = generator.exponential(10, n), inspections
        if staggered:
            stop = np.minimum(generator.integers(1, 2 * inspections, n), inspections)
        data = gr.Lifetimes(np.where(life <= stop, ROUND[rounding](life), stop), life <= stop)
        options = {"censoring": censoring, "n_resamples": 199, "rng": seed, "workers": 1}
        result = gr.run_battery(data, resolution=1, rounding=rounding, **options)
        assert result.censoring == ("random" if staggered else "type1")
        pvalues.append([result.pvalue, *result.table.pvalue])
    return np.mean(np.array(pvalues) <= 0.05, axis=0)


@pytest.mark.slow
@pytest.mark.parametrize("n", [100, 200])
@pytest.mark.parametrize("inspections", [3, 4, 5, 6])
def test_the_size_with_a_fixed_stop(n, inspections):
    """With 3,000 data sets, 0.065 lies 3.8 standard errors above 0.05."""
    censoring = "type1" if (n, inspections) == (200, 6) else None  # the others are recognised
    found = sizes(n, inspections, 3000, censoring=censoring)
    print(n, inspections, found.round(3))
    assert found.max() <= 0.065 and found[0] > 0.01  # a battery that never rejects is no answer


@pytest.mark.slow
@pytest.mark.parametrize("rounding", ROUND)
def test_the_size_with_staggered_stops(rounding):
    assert sizes(200, 4, 1500, rounding, staggered=True).max() <= 0.065


@pytest.mark.parametrize("decimals", [3, 5])
def test_months_may_be_written_as_years_to_a_few_decimals(decimals):
    months = np.ceil(np.random.default_rng(3).exponential(10, 200))
    exact = gr.Lifetimes(np.minimum(months, 14), months <= 14)
    years = gr.Lifetimes((exact.time / 12).round(decimals), exact.event)
    options = {"n_resamples": 999, "rng": 1}
    with pytest.warns(gr.GpurelWarning, match="perhaps 0.083") as caught:
        gr.run_test(years, "cox_oakes", **options)
    hint = float(re.search(r"perhaps ([\d.]+)", str(caught[0].message))[1])
    expected = gr.run_test(exact, "cox_oakes", resolution=1, **options).pvalue
    for step in (1 / 12, hint):
        result = gr.run_test(years, "cox_oakes", resolution=step, **options)
        assert result.pvalue == pytest.approx(expected, abs=0.01)


def test_only_ties_that_the_resolution_cannot_explain_are_doubted():
    def doubts(samples, step):
        return sum("explains" in doubt(Observed(gr.Lifetimes(x)), step) for x in samples)

    lives = gr.sample("exponential", 25, n_resamples=1000, rng=1)
    inspections = np.array([1, 2, 4, 7, 10, 15, 20, 30, 60, 200.0])
    assert doubts(np.ceil(5 * lives), 1) == 0
    assert doubts(inspections[np.searchsorted(inspections, 8 * lives)], 1) > 900
