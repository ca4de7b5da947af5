"""An argument is honoured, or its user is told that it has no effect."""

import json

import pytest
from helpers import load

import gpurel as gr
from gpurel._cli import main

CARRIERS, QUICK = load("grubbs1971_carriers"), {"n_resamples": 199, "rng": 1}
STOPPED = gr.Lifetimes([1, 2, 4, 6, 6], [1, 1, 1, 0, 0])


def test_a_law_s_first_interval_is_the_stretch_before_its_support():
    law = "uniform:2:3"
    assert gr.measures.mrl(law) == pytest.approx(2.5)
    assert gr.measures.mrl(law, first_interval=False) == pytest.approx(0.5)
    assert gr.measures.mrl(law, first_interval=False, t=[1, 2.5]) == pytest.approx([0.5, 0.25])
    assert gr.measures.mrl(law, first_interval=False, horizon=1) == 0
    assert gr.accuracy("mrl:first_interval=false", law, 9, **QUICK).true_value[0] == pytest.approx(
        2.5
    )


@pytest.mark.parametrize(
    "call",
    [
        lambda: gr.measures.crex_kernel("exponential", h=0.2),
        lambda: gr.measures.vasicek_entropy("exponential", m=3),
        lambda: gr.measures.residual_entropy("exponential", k=3),
        lambda: gr.run_test(CARRIERS, "gini", rounding="up"),
        lambda: gr.run_battery(CARRIERS, rounding="up", **QUICK),
        lambda: gr.run_test(STOPPED, "wcrkl_type1:stop=9", **QUICK),
        lambda: gr.critical_values("wcrkl_type1:stop=9", 30, censoring="type1:time=2", **QUICK),
        lambda: gr.accuracy("mrl", "exponential", 9, confidence_level=0.9, **QUICK),
    ],
)
def test_an_argument_without_effect_is_warned_of(call):
    with pytest.warns(gr.GpurelWarning, match="no effect"):
        call()


def test_a_tuned_estimator_still_has_a_true_value():
    table = gr.accuracy("vasicek_entropy:m=3", "exponential", 20, **QUICK)
    assert table.true_value[0] == pytest.approx(1)


def write(path, *more):
    return main(["critical", "gini", "--n", "9", "--output", str(path), *more])


@pytest.mark.parametrize(
    ("name", "sign"),
    [
        ("r.CSV", "statistic,n,"),
        ("r.json", '"rows"'),
        ("r.md", "| ---"),
        ("r.tex", r"\begin"),
        ("r.txt", "backend on"),
        ("r", "backend on"),
        ("alpha0.05", "backend on"),
    ],
)
def test_the_format_follows_the_extension(name, sign, tmp_path):
    assert write(tmp_path / name) == 0
    assert sign in (tmp_path / name).read_text()


@pytest.mark.parametrize("name", ["r.docx", "r.XLSX", "r.pdf", "r.csv.gz"])
def test_a_format_that_cannot_be_written_is_refused(name, tmp_path, capsys):
    assert write(tmp_path / name) == 2
    assert "cannot write" in capsys.readouterr().err and not (tmp_path / name).exists()


@pytest.mark.parametrize("name", ["r.csv", "r.xls"])
def test_a_format_that_is_named_wins(name, tmp_path, capsys):
    assert write(tmp_path / name, "--format", "json") == 0
    assert json.loads((tmp_path / name).read_text())["rows"]
    assert ("warning" in capsys.readouterr().err) == (name == "r.xls")
