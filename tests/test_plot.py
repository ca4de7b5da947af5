import numpy as np
import pytest
from helpers import load, need, noise

import gpurel as gr

plt = need("matplotlib.pyplot")
CENSORED, QUICK = load("efron1988_head_neck"), {"n_resamples": 999, "rng": 1}
PLOTS = {
    "ttt": lambda: [CENSORED],
    "qq": lambda: [CENSORED],
    "weibull": lambda: [CENSORED],
    "kaplan_meier": lambda: [CENSORED],
    "null_distribution": lambda: [gr.null_distribution("proschan_pyke", 9, **QUICK), 25],
    "power": lambda: [
        gr.power(
            [gr.statistic(name=r"_$\bad{$")(lambda x: x[0] / x[1]), "gini"],
            "weibull:1,2",
            [8, 9],
            **QUICK,
        )
    ],
    "critical_values": lambda: [gr.critical_values("gwse_signed", "5..9", **QUICK)],
    "bootstrap": lambda: [gr.bootstrap(CENSORED, "cre", alternative="less", **QUICK)],
    "band": lambda: [gr.bootstrap(CENSORED, "mrl:t=0..300/100", **QUICK)],
    "efficiency": lambda: [gr.designs.efficiency_curve(9, 4, "weibull:2", (100, 10, 50))],
}


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


@pytest.mark.parametrize("name", gr.plot.__all__)
def test_every_plot_draws_on_the_axes_that_it_is_given(name):
    figure, ax = plt.subplots()
    assert getattr(gr.plot, name)(*PLOTS[name](), ax=ax) is ax
    figure.canvas.draw()
    assert ax.get_xlabel() and ax.get_ylabel() and ax.get_legend() and ax.lines


def test_the_ttt_band_holds_null_curves_at_its_level():
    corners = gr.plot.ttt(np.arange(1, 21)).collections[0].get_paths()[0].vertices
    low, high = (
        np.array([f(corners[np.isclose(corners[:, 0], i / 20), 1]) for i in range(21)])
        for f in (min, max)
    )
    curves = np.array(
        [gr.curves.ttt_curve(x)[1] for x in gr.sample("exponential", 20, n_resamples=4000, rng=1)]
    )
    assert ((low <= curves) & (curves <= high)).all(axis=1).mean() == noise(0.95, 4000, 20_000)


def test_names_stay_text_in_notebooks():
    named = gr.statistic(name="<script>")(lambda x: x[0] / x[1])
    assert "<script>" not in gr.run_battery([1, 2, 4, 9], [named, "gini"], **QUICK)._repr_html_()
