"""Studies and tables that are too large are refused before they are built."""

import functools
import subprocess
import sys

import pytest

import gpurel as gr
from gpurel import _machine
from gpurel._cli import main

HEAD = "format_version = 1\nseed = 1\nn_resamples = 999\n"
STATISTICS, LAWS, SIZES = "fgcre:beta=0.001..1/0.001", "gamma:1.001..2/0.001", "11..1010"


def table(name="a", statistics='"gini"', distributions='"weibull:2"', n="10", alpha="0.05"):
    return "[[power]]\n" + "".join(
        f"{key} = {value}\n" for key, value in (locals() | {"name": repr(name)}).items()
    )


STUDIES = {
    "lists": (table(n="[" * 5000 + "]" * 5000), "20 deep"),
    "fewer lists": (table(n="[" * 30 + "]" * 30), "20 deep"),
    "inline tables": ("a = " + "{a = " * 5000 + "1" + "}" * 5000, "20 deep"),
    "dotted key": ("a." * 100_000 + "a = 1", "20 deep"),
    "integer": (table(n="9" * 5000), "1e308"),
    "hexadecimal": (table(n="0x" + "f" * 3900), "1e308"),
    "product": (table("a", *map(repr, (STATISTICS, LAWS, SIZES))), "limit is 100,000"),
    "levels": (table(n=repr(SIZES), alpha='"0.001..0.9/0.001"'), "limit is 500,000"),
    "tables": ("".join(table(f"t{k}") for k in range(5001)), "limit is 5,000"),
    "sum": ("".join(table(f"t{k}", n=repr(SIZES)) for k in range(101)), "limit is 100,000"),
    "ranges": (table(n=["1..10000"] * 10_000), "over 100,000 values"),
    "values": (table(n="[" + "5," * 2_000_000 + "]"), "1,100,000 values"),
    "keys": ("a = 1\n" * 100_001, "100,000 keys"),
}


@pytest.mark.parametrize("case", STUDIES)
def test_a_study_past_a_limit(case, tmp_path):
    text, limit = STUDIES[case]
    (tmp_path / "study.toml").write_text(HEAD + text)
    with pytest.raises(gr.InputError, match=limit):
        gr.run_study(tmp_path / "study.toml", tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_arguments_past_a_limit(tmp_path):
    deep = functools.reduce(lambda inner, _: [inner], range(5000), [])
    wide = functools.reduce(lambda inner, _: [inner] * 100, range(10), [])
    for call, limit in [
        (lambda: gr.run_study({"seed": deep}, tmp_path), "20 deep"),
        (lambda: gr.run_study({"seed": wide}, tmp_path), "1,100,000 values"),
        (lambda: gr.run_study({"seed": 10**5000}, tmp_path), "1e308"),
        (lambda: gr.critical_values(deep, 10), "20 deep"),
        (lambda: gr.critical_values("gini", 10**5000), "over 40 digits"),
        (lambda: gr.critical_values(STATISTICS, SIZES), "limit is 100,000"),
        (lambda: gr.power(STATISTICS, LAWS, SIZES), "limit is 100,000"),
        (lambda: gr.accuracy(STATISTICS, LAWS, SIZES), "limit is 100,000"),
        (lambda: gr.run_battery([1, 2, 3], [STATISTICS] * 10_000), "over 100,000 values"),
    ]:
        with pytest.raises(gr.InputError, match=limit):
            call()


@pytest.mark.parametrize("command", [["power", "--n", SIZES], ["sample-size"]])
def test_a_command_past_a_limit(command, capsys):
    assert main([command[0], STATISTICS, "--against", LAWS, *command[1:]]) == 2
    assert "limit is 100,000" in capsys.readouterr().err


def test_a_table_that_memory_cannot_hold(monkeypatch):
    monkeypatch.setattr(_machine, "memory", lambda: 4e9)
    with pytest.raises(gr.InputError, match="100,000 histograms"):
        gr.critical_values("moran", SIZES, "0.001..0.1/0.001")
    with pytest.raises(gr.InputError, match="these sizes"):
        gr.critical_values("gini", "9999000..10000000")


@pytest.mark.skipif(sys.platform != "linux", reason="the limit is read from /proc")
def test_an_address_limit_bounds_the_free_memory():
    code = (
        "import resource; from gpurel import _machine; "
        "resource.setrlimit(resource.RLIMIT_AS, (2**28, 2**28)); print(_machine.memory())"
    )
    assert 0 < float(subprocess.check_output([sys.executable, "-c", code])) < 2**28


def test_lists_may_be_iterators():
    options = {"n_resamples": 999, "rng": 1}
    lists = ["gini", "moran"], ["weibull:2", "gamma:2"], [10, 12], [0.05, 0.1]
    assert gr.power(*map(iter, lists), **options).equals(gr.power(*lists, **options))


@pytest.mark.parametrize("lam", [1e-120, 1e120])
def test_a_rate_whose_cube_overflows_is_refused(lam):
    with pytest.raises(gr.InputError, match="between 1e-100 and 1e100"):
        gr.null_distribution(gr.stats.nbucl_published(lam=lam), 5)
    with pytest.raises(gr.InputError, match="lam must"):
        gr.stats.nbucl([1, 2, 4], lam=lam)
