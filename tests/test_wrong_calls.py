"""Calls that do not fit a public function."""

import inspect
import pickle
import re

import numpy as np
import pandas as pd
import pytest

import gpurel as gr

MODULES = [gr, *filter(inspect.ismodule, (getattr(gr, name) for name in gr.__all__))]
PUBLIC = [getattr(module, name) for module in MODULES for name in module.__all__]
TIME, EVENT = [12, 30, 45, 61, 80], [1, 0, 1, 1, 1]


def test_every_public_function_explains_a_wrong_keyword():
    for function in [gr.Lifetimes, *filter(inspect.isfunction, PUBLIC)]:
        with pytest.raises(TypeError, match=rf"^{function.__name__}\(\) .*'seed'\. \w") as caught:
            function(seed=1)
        assert isinstance(caught.value, gr.InputError)
        assert not re.search(r"Simulator|\b_", str(caught.value))
        assert ("'rng'" in str(caught.value)) == ("rng" in inspect.signature(function).parameters)
        assert pickle.loads(pickle.dumps(function)) is function


@pytest.mark.parametrize(
    ("function", "keyword", "remedy"),
    [
        (gr.run_test, "random_state", "Did you mean 'rng'"),
        (gr.bootstrap, "n_resample", "Did you mean 'n_resamples'"),
        (gr.sample, "size", "Did you mean 'n' or 'n_resamples'"),
        (gr.run_battery, "paired", "Only bootstrap and compare"),
        (gr.bootstrap, "alpha", "1 - alpha"),
        (gr.fit, "event", r"Lifetimes\(time, event\)"),
        (gr.Lifetimes, "censored", "the opposite"),
        (gr.run_study, "seed", "the key seed"),
        (gr.fit, "xyz", "It takes data, family"),
    ],
)
def test_the_remedy_fits_the_keyword(function, keyword, remedy):
    with pytest.raises(TypeError, match=remedy):
        function(**{keyword: 1})


@pytest.mark.parametrize("column", [list, np.array, lambda flags: pd.Series(flags, dtype=bool)])
@pytest.mark.parametrize(
    ("function", "rest"),
    [
        (gr.run_battery, []),
        (gr.run_test, ["fgcre"]),
        (gr.run_test, []),
        (gr.bootstrap, ["mrl"]),
        (gr.compare, []),
        (gr.fit, []),
        (gr.curves.kaplan_meier, []),
        (gr.plot.ttt, []),
        (gr.measures.crex_interval, []),
        (gr.stats.fgcre_sigma_hat, []),
    ],
)
def test_flags_after_the_times_are_sent_to_lifetimes(function, rest, column):
    with pytest.raises(gr.InputError, match=r"Lifetimes\(time, event\)"):
        function(TIME, column(EVENT), *rest)


def test_second_arguments_that_only_resemble_flags():
    options = {"n_resamples": 99, "rng": 1}
    assert gr.compare(TIME, gr.Lifetimes(EVENT), "ks_two_sample", **options).statistic > 0
    statistics = ["gini", "moran", "lorenz", "jackson", "pietra"]
    assert len(gr.run_battery(TIME, statistics, **options).table) == 5
