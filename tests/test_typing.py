"""What a type checker sees of the installed package, and that it is true."""

import contextlib
import inspect
import io
import os
import re
import runpy
import subprocess
import sys
import types
import typing
from pathlib import Path

import numpy as np
import pytest
from helpers import DATA, ROOT, ROUGH_INTERVALS, need

import gpurel as gr
from gpurel import _checks, _types

SCRIPT = DATA / "user_script.py"


@pytest.fixture(scope="module")
def mypy(tmp_path_factory):
    """Checks a script as a user would: outside the checkout, and without its settings."""
    for module in ("mypy", "jax", "matplotlib", "pandas-stubs"):
        need(module)
    folder = tmp_path_factory.mktemp("user")
    paths = os.environ.get("PYTHONPATH", "").split(os.pathsep)
    others = [path for path in paths if Path(path).resolve() != ROOT.resolve()]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(others), "MYPYPATH": ""}

    def check(text):
        (folder / "script.py").write_text(text)
        command = [sys.executable, "-m", "mypy", "--strict", "--config-file=", "script.py"]
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return check


def test_the_stubs_are_current():
    for path, text in runpy.run_path(ROOT / "docs" / "stubs.py")["stubs"]().items():
        assert path.read_text() == text, "run: python docs/stubs.py"


def test_stub_classes_are_named_by_what_they_take():
    text = (ROOT / "gpurel" / "stats" / "__init__.pyi").read_text()
    assert "\ngini: _StatisticOfSample\n" in text
    assert "\nfgcre: _StatisticOfCensorableSampleOrLaw_beta\n" in text


@pytest.mark.slow
def test_a_users_script_type_checks(mypy):
    mypy(SCRIPT.read_text())


def has_type(value, hint):
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if origin in (typing.Union, types.UnionType):
        return any(has_type(value, member) for member in arguments)
    if origin is None:
        return isinstance(value, hint) and not (hint is float and isinstance(value, np.generic))
    if origin is tuple:
        members = arguments[:1] * len(value) if arguments[-1] is ... else arguments
        fits = len(value) == len(members) and all(map(has_type, value, members))
        return isinstance(value, tuple) and fits
    scalar = typing.get_args(arguments[-1])[0] if origin is np.ndarray else arguments[0]
    return isinstance(value, np.ndarray) and np.issubdtype(
        value.dtype, typing.get_origin(scalar) or scalar
    )


@ROUGH_INTERVALS
def test_the_scripts_stated_types_are_the_real_ones(monkeypatch):
    need("jax")
    need("matplotlib")
    checked = []

    def assert_type(value, hint):
        assert has_type(value, hint), f"{value!r} is no {hint}"
        checked.append(hint)

    monkeypatch.setattr(typing, "assert_type", assert_type)
    runpy.run_path(str(SCRIPT), run_name="__main__")
    assert len(checked) == SCRIPT.read_text().count("assert_type(")


TIMES = [3.0, 5.0, 8.0, 13.0, 21.0, 34.0]
DATES = "start,end\n01/02/03,04/05/06\n02/03/04,05/06/07\n"
# A call that takes each closed choice.
CHOICES = {
    "AgeingTail": lambda v: gr.statistic(ageing=v),
    "Alternative": lambda v: gr.run_test(TIMES, "gini", alternative=v),
    "BackendName": lambda v: gr.sample("exponential", 2, n_resamples=1, backend=v),
    "Criterion": lambda v: gr.designs.optimal_design(4, 2, "exponential", v),
    "DateOrder": lambda v: gr.read_lifetimes(
        io.StringIO(DATES), start="start", end="end", date_order=v
    ),
    "DecimalMark": lambda v: gr.read_lifetimes(io.StringIO("1\n2\n"), decimal=v),
    "EfficiencyMethod": lambda v: gr.pitman_efficiency("gini", n=10, method=v, n_resamples=999),
    "ExactComponent": lambda v: gr.systems.system_crex_exact([0, 1], v),
    "FitDistance": lambda v: gr.fit(TIMES).goodness_of_fit(v, n_resamples=99),
    "FittedFamily": lambda v: gr.fit(TIMES, v),
    "IntervalMethod": lambda v: gr.bootstrap(
        TIMES, "mrl:horizon=9" if v == "beta_product" else "mrl", method=v, n_resamples=999
    ),
    "IntervalSide": lambda v: gr.bootstrap(TIMES, "mrl", alternative=v, n_resamples=999),
    "LocalAlternative": lambda v: gr.pitman_efficiency("fgcre", v),
    "NullMethod": lambda v: gr.run_test(TIMES, "fgcre", method=v, n_resamples=999),
    "RefittedFamily": lambda v: gr.compare_fits(
        TIMES, [v, "lognormal" if v == "weibull" else "weibull"], n_resamples=99
    ),
    "Rounding": lambda v: gr.run_test(TIMES, "gini", resolution=1, rounding=v, n_resamples=999),
    "Side": lambda v: gr.measures.define(np.sqrt, side=v),
    "Tail": lambda v: gr.statistic(tail=v),
}
LITERALS = {
    name: typing.get_args(hint)
    for name, hint in vars(_types).items()
    if typing.get_origin(hint) is typing.Literal
}


@pytest.mark.filterwarnings("ignore::gpurel.GpurelWarning")
@pytest.mark.parametrize("name", LITERALS)
def test_the_run_time_takes_each_typed_choice(name):
    for value in LITERALS[name]:
        with contextlib.suppress(gr.BackendError):  # the name is known, but the device is absent
            CHOICES[name](value)


@pytest.mark.parametrize("name", sorted(LITERALS.keys() - {"DecimalMark"}))
def test_each_choice_of_the_run_time_is_typed(name, monkeypatch):
    offered, choice = {}, _checks.choice

    def spy(kind, value, known):
        offered[value] = known = set(known)
        return choice(kind, value, known)

    monkeypatch.setattr(_checks, "choice", spy)
    with pytest.raises(gr.InputError):
        CHOICES[name]("misspelt")
    assert offered["misspelt"] <= set(LITERALS[name])


def public_expressions():
    """Each public name, with the calls of the catalogue and the public members of classes."""
    for line in (DATA / "public_names.txt").read_text().splitlines():
        name = line.split()[0]
        thing = eval(name, {"gpurel": gr})
        yield name
        if isinstance(thing, gr.Statistic) or thing is gr.Statistic:
            yield f"{name}.__call__"
        if inspect.isclass(thing):
            for member, value in vars(thing).items():
                if member[0] != "_" and inspect.isfunction(value):
                    yield f"{name}.{member}"


def has_bare_any(revealed):
    """Whether `Any` is the whole, a parameter or a result, rather than part of another type."""
    without_callbacks = re.sub(r"def \((Any|\*Any, \*\*Any)\) -> Any", "callback", revealed)
    return bool(re.search(r"(^|: |-> |\| )Any\b", without_callbacks))


@pytest.mark.slow
def test_nothing_public_is_any(mypy):
    expressions = list(public_expressions())
    output = mypy("\n".join(["import gpurel", *(f"reveal_type({e})" for e in expressions)]))
    revealed = dict(zip(expressions, re.findall('Revealed type is "(.*)"', output), strict=True))
    assert [name for name, text in revealed.items() if has_bare_any(text)] == []
