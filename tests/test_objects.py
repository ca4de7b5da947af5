"""The objects in which users hold their lifetimes."""

import datetime
import re

import numpy as np
import pandas as pd
import pytest
from helpers import ROUGH_INTERVALS
from scipy.stats import CensoredData

import gpurel as gr

pytestmark = ROUGH_INTERVALS
TIME = np.array([12.0, 30, 45, 61, 80, 96, 110, 150])
EVENT = np.array([1, 0, 1, 1, 1, 0, 1, 1], bool)
QUICK = {"n_resamples": 199, "rng": 1}
HOURS = pd.to_timedelta(TIME, unit="h")
USES = {
    "Lifetimes": lambda data: gr.Lifetimes(data).total_time,
    "run_test": lambda data: gr.run_test(data, "cox_oakes", **QUICK).pvalue,
    "run_battery": lambda data: gr.run_battery(data, **QUICK).pvalue,
    "bootstrap": lambda data: gr.bootstrap(data, "mrl", **QUICK).standard_error,
    "fit": lambda data: gr.fit(data).loglik,
    "curve": lambda data: gr.curves.kaplan_meier(data)[1].tolist(),
    "statistic": lambda data: gr.stats.cox_oakes_censored(data),
}


def records(**fields):
    return np.rec.fromarrays(list(fields.values()), names=list(fields)).view(np.ndarray)


@pytest.mark.parametrize("use", [name for name in USES if name != "Lifetimes"])
@pytest.mark.parametrize(
    "data",
    [
        CensoredData.right_censored(TIME, ~EVENT),
        CensoredData.interval_censored(TIME, np.where(EVENT, TIME, np.inf)),
        records(cens=EVENT, futime=TIME),
        records(a=TIME.astype(int), b=EVENT),
        records(time=TIME, status=EVENT.astype(int)),
    ],
)
def test_containers_of_censored_data(data, use):
    assert USES[use](data) == USES[use](gr.Lifetimes(TIME, EVENT))


@pytest.mark.parametrize("use", USES)
@pytest.mark.parametrize(
    "data",
    [
        pd.Series(HOURS),
        TIME.astype("m8[h]"),
        list(HOURS),
        list(HOURS.to_numpy()),
        [datetime.timedelta(hours=t) for t in TIME],
        pd.Series(TIME, dtype="Int64"),
        pd.array(TIME, dtype="Float64"),
        CensoredData(TIME),
    ],
)
def test_durations_and_nullable_columns(data, use):
    assert USES[use](data) == USES[use](TIME)


def test_durations_keep_their_unit():
    data = gr.Lifetimes([datetime.timedelta(days=2), np.timedelta64(90, "m")])
    assert (data.time.tolist(), data.unit) == ([48, 1.5], "hours")
    days = gr.Lifetimes(TIME, unit="days")
    for call in (
        lambda: gr.compare(HOURS, days),
        lambda: gr.bootstrap((HOURS, days), "cre"),
        lambda: gr.stats.ks_two_sample(HOURS, days),
    ):
        with pytest.raises(gr.InputError, match="in hours and another in days"):
            call()
    with pytest.raises(gr.InputError, match="divide it by one hour"):
        gr.run_test(HOURS, "gini", resolution=np.timedelta64(5, "ns"))


DATES = pd.date_range("2020-01-01", periods=8)


@pytest.mark.parametrize("use", USES)
@pytest.mark.parametrize(
    ("data", "message"),
    [
        (CensoredData(TIME, left=[3]), "left censoring"),
        (CensoredData(TIME, interval=[[3, 4]]), "interval censoring"),
        (pd.Series(DATES), "end - start"),
        (pd.Series(DATES.tz_localize("UTC")), "end - start"),
        (list(DATES.date), "end - start"),
        (pd.Series([1, None, 3], dtype="Int64"), "index 1 is nan"),
        ([HOURS[0], pd.NaT], "index 1 is nan"),
        ([np.timedelta64(1, "D"), 3], "bare numbers"),
        (TIME.astype("m8[M]"), "no fixed length"),
    ],
)
def test_what_is_no_lifetime_is_refused_by_name(data, message, use):
    with pytest.raises(gr.InputError, match=message):
        USES[use](data)


def test_missing_flags_and_groups():
    assert gr.Lifetimes(TIME, pd.array(EVENT, dtype="boolean")).failures == 6
    with pytest.raises(gr.InputError, match="flag at index 1 is missing"):
        gr.Lifetimes([1, 2], pd.array([True, None], dtype="boolean"))
    with pytest.raises(gr.InputError, match="index 1 is missing"):
        gr.Lifetimes([1, 2], group=pd.array(["a", None], dtype="string")).by_group()


def test_a_field_that_seems_to_mark_survivors_gets_a_warning():
    with pytest.warns(gr.GpurelWarning, match=r"~data\['censored'\]"):
        assert gr.Lifetimes(records(censored=EVENT, time=TIME)).failures == 6


def test_series_are_matched_by_label():
    table = pd.DataFrame(
        {"time": TIME, "event": EVENT, "group": list("aabbbbbb")}, list("stuvwxyz")
    )
    data = gr.Lifetimes(table.time, table.event[::-1], group=table.group[::-1])
    assert (data.event.tolist(), "".join(data.group)) == (EVENT.tolist(), "aabbbbbb")
    statistic = gr.stats.cox_oakes_censored
    assert statistic(table.time, table.event[::-1]) == statistic(TIME, EVENT)
    assert statistic(table.time, event=table.event[::-1]) == statistic(TIME, EVENT)
    times, events = (
        pd.DataFrame([TIME, TIME + 9], [7, 8]),
        pd.DataFrame([EVENT, EVENT[::-1]], [7, 8]),
    )
    assert statistic(times, events[::-1]).tolist() == statistic(times, events).tolist()


def test_a_default_index_beside_a_shuffled_one_may_mean_either():
    time, event = pd.Series([10, 20, 30])[::-1], pd.Series([1, 0, 0])
    with pytest.raises(gr.InputError, match="labels or positions"):
        gr.Lifetimes(time, event)
    by_label = gr.Lifetimes(time, event.reindex_like(time))
    by_position = gr.Lifetimes(time, event.to_numpy())
    assert (by_label.time @ by_label.event, by_position.time @ by_position.event) == (10, 30)


@pytest.mark.parametrize("labels", [[1, 2, 3], [0, 0, 1], ["a", "b", "c"]])
def test_series_with_other_labels_are_refused(labels):
    time, event = pd.Series([1, 2, 3]), pd.Series([1, 0, 1], labels)
    with pytest.raises(gr.InputError, match="different indexes"):
        gr.Lifetimes(time, event)
    assert gr.Lifetimes(time, event.to_numpy()).failures == 2
    assert gr.Lifetimes(time.set_axis(labels), event).failures == 2


def test_a_question_about_a_table_is_answered_in_python():
    data = pd.DataFrame({"pump a": TIME, "pump b": TIME[::-1] + 0.5})
    with pytest.raises(gr.InputError, match="--time") as caught:
        gr.run_test(data, "gini")
    calls = re.findall(r"gpurel\.read_lifetimes\(.*?\)", str(caught.value))
    totals = {eval(call, {"gpurel": gr, "data": data}).total_time for call in calls}
    assert {TIME.sum(), TIME.sum() + 4} <= totals


def test_a_table_of_units_is_no_batch_of_samples():
    with pytest.raises(gr.InputError, match="read_lifetimes"):
        gr.measures.cre(pd.DataFrame({"time": TIME, "event": EVENT}))
    assert gr.measures.cre(pd.DataFrame({"a": TIME, "b": 2 * TIME})).shape == (8,)
