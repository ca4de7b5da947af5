"""The measure `quantile`: the first age by which a share of the units has failed."""

from fractions import Fraction

import numpy as np
import pytest
import scipy.stats
from hypothesis import given
from hypothesis import strategies as st

import gpurel as gr
from gpurel._catalogue import registry

UNITS = st.lists(st.tuples(st.integers(1, 12), st.booleans()), min_size=1, max_size=30)


def by_fractions(units, share):
    level, ordered = Fraction(1), sorted(units, key=lambda unit: (unit[0], not unit[1]))
    for position, (time, failed) in enumerate(ordered):
        level *= 1 - Fraction(int(failed), len(ordered) - position)
        if level <= 1 - share:
            return time
    return np.nan


@pytest.mark.filterwarnings("ignore:.*(not estimable|censored)")
@given(UNITS, st.integers(1, 19))
def test_it_is_the_first_age_at_which_kaplan_meier_is_at_most_one_less_p(units, twentieths):
    found = gr.measures.quantile(gr.Lifetimes(*zip(*units, strict=True)), p=twentieths / 20)
    np.testing.assert_equal(found, by_fractions(units, Fraction(twentieths, 20)))


def test_complete_samples_give_the_inverse_of_their_distribution_function():
    x, p = np.random.default_rng(1).exponential(size=(4, 37)), [0.01, 0.1, 0.5, 0.99]
    expected = np.quantile(x, p, axis=1, method="inverted_cdf").T
    np.testing.assert_array_equal(gr.measures.quantile(x, p=p), expected)
    assert gr.measures.quantile(np.arange(1, 101), p=0.07) == 7  # 0.07 * 100 exceeds 7 in floats


def test_a_law_gives_its_own_quantile():
    expected = scipy.stats.weibull_min(2).ppf(0.1)
    assert gr.measures.quantile("weibull:2", p=0.1) == pytest.approx(expected, rel=1e-14)


def test_a_share_that_the_curve_never_reaches_is_explained():
    data = gr.Lifetimes([1, 2, 3, 4], [1, 0, 0, 0])
    with pytest.warns(gr.GpurelWarning, match="only 0.25 has failed.*Choose a p below"):
        np.testing.assert_equal(gr.measures.quantile(data, p=[0.25, 0.3]), [1, np.nan])


@pytest.mark.parametrize(
    ("given", "message"), [({}, "quantile:p=0.1"), ({"p": 10}, "write 0.1"), ({"p": 0}, "between")]
)
def test_a_wrong_share_is_refused(given, message):
    with pytest.raises(gr.InputError, match=message):
        gr.measures.quantile([1, 2, 3], **given)


def test_a_user_s_own_quantile_keeps_its_name(monkeypatch, tmp_path):
    monkeypatch.setattr(registry, "DEFINED", {})
    (tmp_path / "own.py").write_text("def quantile(x):\n    return x.max()\n")
    table = {"name": "own", "data": [1, 2, 9], "statistics": "quantile", "n_resamples": 99}
    study = {"format_version": 1, "seed": 1, "bootstrap": [table]}
    tables = gr.run_study(study, tmp_path / "out", define=[tmp_path / "own.py"])
    assert tables["own"].estimate.tolist() == [9]


def test_a_studentized_quantile_is_the_same_in_any_unit():
    whole, tenths = (
        gr.bootstrap(np.arange(1, 31) / unit, "quantile:p=0.5", method="studentized", rng=1)
        for unit in (1, 10)
    )
    assert 10 * np.array(tenths.confidence_interval) == pytest.approx(whole.confidence_interval)
