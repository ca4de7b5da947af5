"""A user's script. tests/test_typing.py type-checks it, and runs all but `wrong_calls`."""

from fractions import Fraction
from typing import Any, assert_type

import jax
import jax.numpy as jnp
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray
from scipy import stats  # type: ignore[import-untyped, unused-ignore]

import gpurel as gr
from gpurel._types import Values

Floats = NDArray[np.float64]
FloatArray = NDArray[np.floating[Any]]

data = gr.datasets.load("wang2000_devices")
times = [3.0, 5.5, 8.0, 13.0, 21.0, 34.0]
flags = [True, False, True, True, False, True]
frame = pd.DataFrame({"time": times, "event": flags})
rows = np.random.default_rng(1).exponential(size=(4, 6))
on_device = jnp.asarray(rows)


@gr.statistic(tail="lower")
def moment_ratio(x: Floats, power: float = 2.0) -> np.floating[Any]:
    ratios: Floats = x / x.mean()
    return np.mean(ratios**power)


def statistics() -> None:
    assert_type(data, gr.Lifetimes)
    assert_type(gr.stats.fgcre(data, beta=0.6), np.float64)
    assert_type(gr.stats.fgcre([3, 5, 8]), np.float64)
    assert_type(gr.stats.fgcre(frame["time"], beta=np.float64(0.6)), np.float64)
    assert_type(gr.stats.fgcre(rows), Values)
    assert_type(gr.stats.fgcre(rows[0:1].astype(np.float32)), Values)
    assert_type(gr.stats.fgcre([times, times]), Values)
    assert_type(gr.stats.fgcre(pd.DataFrame(rows)), Values)
    assert_type(gr.stats.fgcre(on_device), jax.Array)
    assert_type(gr.stats.fgcre(beta=0.6)(times), np.float64)
    assert_type(gr.stats.fgcre(beta=0.6).label, str)
    assert_type(gr.stats.gnedenko(times, r=np.int64(2)), np.float64)
    assert_type(gr.stats.fgcre_coefficients(10), Floats)
    assert_type(gr.stats.durl_null_moments(20), tuple[float, float])


def flags_and_second_samples() -> None:
    assert_type(gr.stats.nbucl_censored(times, flags), np.float64)
    assert_type(gr.stats.nbucl_censored(frame["time"], event=frame["event"], lam=0.5), np.float64)
    assert_type(gr.stats.nbucl_censored(times, event=np.array(flags)), Values)
    assert_type(gr.stats.nbucl(rows, event=rows < 1), Values)
    assert_type(gr.stats.nbucl(on_device, event=on_device < 1), jax.Array)
    assert_type(gr.stats.crex_z(data, times, unbiased=False), np.float64)
    assert_type(gr.stats.crex_z(times, rows), Values)
    assert_type(gr.stats.crex_z(on_device, on_device), jax.Array)


def kinds_of_data() -> None:
    columns = gr.Lifetimes(frame["time"].values, frame["event"].values, group=frame["event"].values)
    assert_type(gr.fit(columns), gr.Fit)
    assert_type(gr.fit(frame["time"].values), gr.Fit)
    assert_type(gr.fit(frame["time"].array), gr.Fit)
    assert_type(gr.fit(range(1, 9)), gr.Fit)
    assert_type(gr.fit(["3", "5.5", "8"]), gr.Fit)
    assert_type(gr.fit([np.timedelta64(k, "h") for k in (3, 5, 8)]), gr.Fit)
    assert_type(gr.fit(on_device[0]), gr.Fit)


def measures() -> None:
    assert_type(gr.measures.mrl(data, t=10), Values)
    assert_type(gr.measures.mrl(frame["time"]), np.float64)
    assert_type(gr.measures.mrl(data, t=[10, 20]), Values)
    assert_type(gr.measures.mrl(rows, t=np.linspace(0, 0.2, 3)), Values)
    assert_type(gr.measures.cre(rows, t=rows[0, 0] / 100), Values)
    assert_type(gr.measures.cre(data, t=data.time[3]), Values)
    assert_type(gr.measures.cre("weibull:2", t=data.time[0] / 100), Values)
    assert_type(gr.measures.hazard("weibull:2", data.time[3]), Values)
    assert_type(gr.measures.mrl(on_device), jax.Array)
    assert_type(gr.measures.mrl(t=[10, 20])(data), Values)
    assert_type(gr.measures.crex("weibull:2"), float)
    assert_type(gr.measures.crex("weibull:2", t=[0.5, 1]), Values)
    assert_type(gr.measures.ttt(data), Values)
    assert_type(gr.measures.ttt(data, p=0.5), Values)
    assert_type(gr.measures.crkl(times, "exponential:0.1"), float)
    assert_type(gr.measures.kl("weibull:2", "exponential"), float)
    assert_type(gr.measures.hazard(stats.weibull_min(2), 1.0), Values)
    assert_type(gr.measures.hazard("weibull:2", range(1, 4)), Values)
    assert_type(gr.measures.measure_slope(gr.measures.mrl, "weibull:2", 1), Values)
    assert_type(gr.measures.ageing_classes("weibull:2"), pd.DataFrame)


def numbers_or_arrays() -> None:
    one, several = gr.stats.gini(np.array(times)), gr.stats.gini(rows)
    number: float = round(one, 3) + round(1 - 2 * one, 3) + round(several[0], 3)
    array: Floats = several[several > number / 10]
    print(len(array), (several > 0.5).mean(), sorted([one, one]), [round(g, 3) for g in several])
    assert_type(several / one, Values)
    result = gr.bootstrap(times, "cre", method="percentile", n_resamples=999)
    low, high = result.confidence_interval
    print(round(result.estimate, 2), round(high - low, 2), round(result.standard_error, 2))
    both = gr.bootstrap(times, ["cre", "mrl"], method="percentile", n_resamples=999)
    assert_type(both.confidence_interval.low[1], Values)
    print(round(gr.designs.phi_a(np.array([2, 0, 3]), "weibull:2"), 2))


def own_statistics() -> None:
    assert_type(moment_ratio, gr.Statistic)
    assert_type(moment_ratio(power=3), gr.Statistic)
    assert_type(moment_ratio(times, power=3), Values)
    assert_type(moment_ratio(frame["time"]), Values)
    assert_type(moment_ratio(rows), Values)
    assert_type(moment_ratio(on_device), jax.Array)
    cubed = gr.measures.define(lambda u: u**3, name="cubed")
    assert_type(cubed("exponential"), Values)
    assert_type(cubed(rows), Values)


def curves_and_plots() -> None:
    assert_type(gr.batched.sort(rows), FloatArray)
    assert_type(gr.batched.spacings(on_device, normalized=True), jax.Array)
    assert_type(gr.curves.kaplan_meier(frame), tuple[Floats, Floats])
    assert_type(gr.fit(data).parameters["shape"], float)
    assert_type(gr.plot.ttt(data, Figure().add_subplot()), Axes)


def systems_and_designs() -> None:
    bridge = gr.systems.signature_from_paths([{1, 4}, {2, 5}, {1, 3, 5}, {2, 3, 4}])
    assert_type(bridge, tuple[Fraction, ...])
    assert_type(gr.systems.system_crex(bridge, stats.expon()), float)
    assert_type(gr.systems.system_crex(np.eye(3)), Values)
    assert_type(gr.systems.distortion_crex(lambda v: v**2), float)
    h = gr.systems.copula_distortion("12 13", 3, gr.systems.fgm_copula(0.5))
    assert_type(h(0.5), Values)
    assert_type(gr.systems.system_distribution(h).sf([1, 2]), Values)
    assert_type(gr.measures.mrl(gr.systems.system_distribution(bridge)), float)
    best = gr.designs.optimal_design(np.int64(10), 5, "weibull:2", costs=(100, 10, 50))
    assert_type(best.scheme, tuple[int, ...])
    assert_type(gr.designs.phi_a(best, "weibull:2"), float)
    assert_type(gr.designs.phi_a(gr.designs.all_schemes(5, 2), "weibull:2"), Values)
    assert_type(gr.designs.progressive_sample("2,0,3", "weibull:2", n_resamples=4), FloatArray)


def simulations() -> None:
    table = gr.power([gr.stats.fgcre(beta=0.6), "gini"], "weibull:2", [10, 20], n_resamples=1e3)
    assert_type(table, pd.DataFrame)
    assert_type(gr.plot.power(table, Figure().add_subplot()), Axes)
    result = gr.run_test(data, moment_ratio, n_resamples=999, rng=1, backend="numpy")
    assert_type(result, gr.TestResult)
    assert_type(result.pvalue, float)
    assert_type(result.run.seed, int)
    gr.run_test(data, "gini", alternative=result.alternative)
    for method in ("basic", "BCa"):
        gr.bootstrap(times, "cre", method=method, n_resamples=999)
    null = gr.null_distribution(moment_ratio, 18, n_resamples=999, rng=np.random.default_rng(1))
    assert_type(gr.plot.null_distribution(null, result, Figure().add_subplot()), Axes)
    assert_type(null.pvalue(null.values[0]), Values)
    assert_type(null.quantile([0.1, 0.9])[0], Values)
    interval = gr.bootstrap(frame["time"], gr.measures.mrl, method="percentile", n_resamples=999)
    assert_type(interval.confidence_interval, gr.ConfidenceInterval)
    assert_type(interval.table, pd.DataFrame)
    assert_type(gr.Lifetimes(times, flags).failures, int)


def numpys_numbers() -> None:
    ten, half = np.int64(10), np.float32(0.5)
    assert_type(gr.stats.fgcre(times, beta=half), np.float64)
    assert_type(gr.stats.fgcre_coefficients(ten, half), Floats)
    assert_type(gr.null_moments("fgcre", ten), tuple[float, float])
    assert_type(gr.sample("weibull:2", 1e1, n_resamples=ten, workers=np.int64(1)), FloatArray)
    gr.null_distribution("gini", ten, n_resamples=1e3, batch=ten * 50)
    gr.bootstrap(times, "cre", method="basic", block=np.int64(2), confidence_level=half)


def wrong_calls() -> None:
    """Under --strict, mypy reports each of these comments that is not needed."""
    gr.stats.fgcer(times)  # type: ignore[attr-defined]
    gr.measures.mlr(times)  # type: ignore[attr-defined]
    gr.stats.fgcre(times, bta=0.6)  # type: ignore[call-overload]
    gr.stats.fgcre(times, beta="0.6")  # type: ignore[call-overload]
    gr.stats.fgcre(times, 0.6)  # type: ignore[call-overload]
    gr.stats.gini("weibull:2")  # type: ignore[arg-type]
    gr.stats.crex_z(times)  # type: ignore[call-overload]
    gr.stats.crex_z(times, times, event=flags)  # type: ignore[call-overload]
    gr.measures.shannon_entropy(times)  # type: ignore[call-overload]
    gr.measures.kl("weibull:2")  # type: ignore[call-overload]
    gr.systems.system_crex([1, 0], 2.0)  # type: ignore[call-overload]
    gr.designs.optimal_design("10", 5, "weibull:2")  # type: ignore[arg-type]
    gr.plot.band(frame)  # type: ignore[arg-type]
    gr.stats.gini(rows).upper()  # type: ignore[attr-defined]
    gr.run_battery("file.csv")  # type: ignore[arg-type]
    gr.run_battery(3.0)  # type: ignore[arg-type]
    gr.run_battery(np.float64(3))  # type: ignore[arg-type]
    gr.bootstrap("cre", "cre")  # type: ignore[arg-type]
    gr.power("gini", "weibull:2", 10, censoring=0.3)  # type: ignore[arg-type]
    gr.bootstrap(times, "cre", method="bac")  # type: ignore[arg-type]
    gr.power("gini", "weibull:2", 10, backend="gpu")  # type: ignore[arg-type]
    gr.run_test(times, "gini", alternative="up")  # type: ignore[arg-type]
    gr.run_test(times, "gini", resolution=0.5, rounding="off")  # type: ignore[arg-type]
    gr.statistic(tail="left")  # type: ignore[call-overload]
    gr.measures.shannon_entropy("weibull:2", side="future")  # type: ignore[call-overload]
    gr.fit(None)  # type: ignore[arg-type]
    gr.power("fgcre", "weibull:2", 20, n_resample=1000)  # type: ignore[call-arg]
    gr.power("fgcre", "weibull:2", 20, workers="2")  # type: ignore[arg-type]
    gr.power("fgcre", 2.0, 20)  # type: ignore[arg-type]
    print(gr.run_test(data, "fgcre").p_value)  # type: ignore[attr-defined]


if __name__ == "__main__":
    statistics()
    flags_and_second_samples()
    kinds_of_data()
    measures()
    numbers_or_arrays()
    own_statistics()
    curves_and_plots()
    systems_and_designs()
    simulations()
    numpys_numbers()
