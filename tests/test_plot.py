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
    "probability": lambda: [gr.fit(CENSORED)],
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


def drawn_data(ax):
    (line,) = [line for line in ax.lines if line.get_gid() == "data"]
    return line


def test_the_kaplan_meier_plot_steps_down_at_failures_and_marks_survivors():
    ax = gr.plot.kaplan_meier(gr.Lifetimes([1, 2, 3, 4, 5], [1, 0, 1, 1, 0]))
    steps = [[0, 1], [1, 4 / 5], [2, 4 / 5], [3, 8 / 15], [4, 4 / 15], [5, 4 / 15]]
    np.testing.assert_allclose(drawn_data(ax).get_xydata(), steps)
    assert drawn_data(ax).get_drawstyle() == "steps-post"
    (ticks,) = [line for line in ax.lines if line.get_marker() == "|"]
    np.testing.assert_allclose(ticks.get_xydata(), [steps[2], steps[5]])
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("Time", "Survival")


def test_the_ttt_plot_draws_time_on_test_against_the_share_of_failures():
    ax = gr.plot.ttt([2, 3, 5])  # the total time on test is 6, 8 and 10 at the failures
    points = [[0, 0], [1 / 3, 0.6], [2 / 3, 0.8], [1, 1]]
    np.testing.assert_allclose(drawn_data(ax).get_xydata(), points)
    assert "failures" in ax.get_xlabel() and "time on test" in ax.get_ylabel()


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


@pytest.mark.filterwarnings("ignore::gpurel.GpurelWarning")
def test_an_infinite_limit_runs_off_the_axes():
    result = gr.bootstrap(gr.datasets.load("grubbs1971_carriers"), "mrl:t=0,500,2500", **QUICK)
    ax = gr.plot.band(result)
    assert result.table.high.iloc[-1] == float("inf")
    assert ax.collections[0].get_paths()[0].vertices[:, 1].max() > ax.get_ylim()[1]
    assert ax.get_ylim()[1] > result.table.high.iloc[1]
