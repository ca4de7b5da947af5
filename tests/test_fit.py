"""The fits: their values, the formula on every backend, and awkward data."""

import dataclasses
import json
import pickle

import numpy as np
import pytest
import reference_life as reference
from helpers import DATA, load
from hypothesis import given
from hypothesis import strategies as st

import gpurel as gr
from gpurel._engine.simulator import Simulator
from gpurel._fits import model_of
from gpurel._likelihood import newton
from gpurel._likelihood.families import FAMILIES
from gpurel._likelihood.rows import Rows

each_family = pytest.mark.parametrize("family", FAMILIES)

# mu, sigma and the log-likelihood, as R's survival 3.5-3 gives them.
CHECKS = {
    "gupta2003_bearings": "4.405419 .4755331 -113.6887; 4.150741 .5215034 -113.1287; "
    "4.159245 .2986159 -113.3694",
    "ShockAbsorber.txt": "10.22986 .3164086 -123.9954; 10.14477 .5300680 -124.6085; "
    "10.12914 .2809818 -124.3654",
    "Fan.txt": "10.17720 .9447814 -135.1527; 10.14324 1.679593 -134.5496; "
    "9.960158 .8803405 -135.0084",
    "electronics.csv": "50.17716 6.504262 -144.6168; 68.67989 20.48611 -144.2103; "
    "50.13256 6.498497 -144.6137",
}


@pytest.mark.parametrize("name", CHECKS)
def test_check_values(name):
    data = reference.published(name) if "." in name else load(name)
    for family, text in zip(FAMILIES, CHECKS[name].split(";"), strict=True):
        fit = gr.fit(data, family)
        expected = [float(x) for x in text.split()]
        assert [*reference.mu_and_sigma(fit), fit.loglik] == pytest.approx(expected, rel=5e-7)


@each_family
def test_censored_fits_are_the_maximum_that_a_search_finds(family):
    grouped = gr.Lifetimes(np.repeat([3, 20, 45, 900], [1, 2, 3, 4000]), np.arange(4006) < 6)
    for data in (load("efron1988_head_neck"), grouped):
        fit = gr.fit(data, family)
        found = *reference.mu_and_sigma(fit), fit.loglik
        assert found == pytest.approx(reference.fitted(family, data), rel=1e-6)
        assert (fit.aic, fit.bic) == pytest.approx(
            np.array([4, 2 * np.log(data.n)]) - 2 * fit.loglik
        )


ROW = st.tuples(st.floats(-25, 25), st.booleans(), st.sampled_from([1, 1, 1, 2, 300]))


@each_family
@given(st.lists(ROW, max_size=8))
def test_no_neighbour_is_likelier_whatever_the_outliers_and_counts(family, rows):
    y, event, counts = map(np.array, zip((0.0, True, 1), (0.01, False, 1), *rows, strict=True))
    data = gr.Lifetimes(np.repeat(np.exp(y), counts), np.repeat(event, counts))
    fit = gr.fit(data, family)
    mu, sigma = reference.mu_and_sigma(fit)
    assert fit.loglik == pytest.approx(
        reference.loglik(family, data, mu, sigma), rel=1e-8, abs=1e-8
    )
    for step in (-1e-3, 1e-3):
        assert reference.loglik(family, data, mu + step * sigma, sigma) < fit.loglik
        assert reference.loglik(family, data, mu, sigma * (1 + step)) < fit.loglik


@pytest.mark.parametrize(
    "family", [*FAMILIES, "exponential", "rayleigh", "generalized_exponential"]
)
def test_the_law_is_the_fitted_one(family):
    data = load("gupta2003_bearings")
    fit = gr.fit(data, family)
    assert fit.family == family
    assert fit.law.logpdf(data.time).sum() == pytest.approx(fit.loglik, rel=1e-12)
    assert gr.measures.mrl(fit.distribution) == pytest.approx(fit.law.mean(), rel=1e-6)


@each_family
@pytest.mark.parametrize("dtype", ["float64", "float32"])
def test_every_backend_refits_a_replicate_as_the_host_does(backend, family, dtype):
    if backend != "native" and (dtype, family) not in (
        ("float64", "weibull"),
        ("float32", "lognormal"),
    ):
        pytest.skip("two cases use every operation")
    rows = model_of(gr.fit(reference.censored(1, 12), family)).replicate()
    outputs = [*newton.estimate(FAMILIES[family], rows), rows.y, rows.failed]
    job = Simulator(rng=1, backend=backend, dtype=dtype).job([x.node for x in outputs])
    for column in job.values(0, 20).T.astype(float):
        found, y, failed = np.split(column, [3, 3 + rows.y.size])
        expected = newton.estimate(FAMILIES[family], Rows(y, failed, rows.units))
        np.testing.assert_allclose(
            found,
            expected,
            **dict.fromkeys(("rtol", "atol"), 1e-10 if dtype == "float64" else 1e-4),
        )


def test_a_known_shape_and_the_exponential():
    data = load("efron1988_head_neck")
    assert gr.fit(data, "exponential").parameters == {"scale": data.total_time / data.failures}
    fit = gr.fit(data, shape=2)
    scale = np.sqrt(np.sum(data.time**2) / data.failures)
    assert fit.parameters == pytest.approx({"shape": 2, "scale": scale})
    assert fit.loglik == pytest.approx(reference.loglik("weibull", data, np.log(scale), 0.5))
    assert fit.aic == pytest.approx(2 - 2 * fit.loglik)
    with pytest.raises(gr.InputError, match="Only a Weibull"):
        gr.fit(data, "lognormal", shape=2)


@each_family
@pytest.mark.parametrize(
    ("time", "event", "cause"),
    [
        ([5, 6, 7], [0, 0, 0], "No unit has failed.*shape=2"),
        ([4, 4, 4], [1, 1, 1], "no unit outlasts a failure.*shape=2"),
        ([2, 3, 4], [0, 0, 1], "no unit outlasts a failure"),
        ([0.3, 0.1 + 0.2], [1, 1], "no unit outlasts a failure"),
        ([0, 3, 4], [1, 1, 1], "time of zero.*dead on arrival"),
        ([0, 0], [0, 0], "Every time is zero"),
        ([1e-300, *[1e300] * 20], [1, *[0] * 20], "too extreme"),
    ],
)
def test_data_without_a_fit_are_told_why(family, time, event, cause):
    with pytest.raises(gr.NotApplicableError, match=cause):
        gr.fit(gr.Lifetimes(time, event), family)


def test_a_fit_stays_plain_data():
    fit = gr.fit(load("gupta2003_bearings"))
    fields = json.loads(json.dumps(dataclasses.asdict(fit)))
    assert list(fields) == ["distribution", "parameters", "loglik", "aic", "bic"]
    assert gr.Fit(**fields) == fit and vars(fit) == fields
    tables = [x.intervals(n_resamples=999, rng=1) for x in (fit, pickle.loads(pickle.dumps(fit)))]
    assert tables[0].equals(tables[1])


def test_a_fit_that_the_first_release_pickled_has_a_law_but_no_data():
    stored = pickle.loads((DATA / "results_v1.pickle").read_bytes())["Fit"]
    fresh = gr.fit(load("grubbs1971_carriers"))
    assert stored.parameters == pytest.approx(fresh.parameters, rel=1e-12)
    assert stored.law.mean() == pytest.approx(fresh.law.mean())
    with pytest.raises(gr.NotApplicableError, match="fit on them again"):
        stored.intervals()


def test_a_parametric_bootstrap_fits_the_new_families():
    data = load("gupta2003_bearings")
    by_name, by_fit = (
        gr.bootstrap(data, np.median, parametric=law, n_resamples=1999, rng=1)
        for law in ("lognormal", gr.fit(data, "lognormal"))
    )
    assert by_name.confidence_interval == by_fit.confidence_interval


def test_an_exponential_without_a_failure_warns_and_keeps_its_bound():
    with pytest.warns(gr.GpurelWarning, match="infinite"):
        fit = gr.fit(gr.Lifetimes([1, 2], [0, 0]), "exponential")
    assert fit.intervals(alternative="greater").low[0] == pytest.approx(3 / -np.log(0.05))
    with pytest.raises(gr.NotApplicableError, match="No unit had failed"):
        gr.bootstrap([1, 2], np.mean, parametric=fit)
