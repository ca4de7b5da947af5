"""The public surface, stored results, and the examples in docstrings, docs and notebooks."""

import doctest
import importlib
import inspect
import pickle
import re
import shlex
import subprocess
import sys

import numpy as np
import pytest
from helpers import DATA, ROOT, need

import gpurel as gr
from gpurel._catalogue.statistic import entry_of
from gpurel._cli import main

SOURCE = ROOT / "gpurel"
MODULES = [gr, *filter(inspect.ismodule, (getattr(gr, name) for name in gr.__all__))]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_public_surface_is_the_recorded_one():
    """A released name must keep working, so a change to this file has to be deliberate."""
    lines = []
    for module in MODULES:
        assert {name for name in dir(module) if name[0] != "_" and name != "annotations"} == set(
            module.__all__
        ) - {"__version__"}
        for name in sorted(module.__all__):
            thing = getattr(module, name)
            names = (
                entry_of(thing).defaults
                if isinstance(thing, gr.Statistic)
                else inspect.signature(thing).parameters
                if inspect.isfunction(thing)
                else ()
            )
            lines.append(" ".join([f"{module.__name__}.{name}", *names]))
    assert lines == (DATA / "public_names.txt").read_text().splitlines()


def test_results_that_the_first_release_pickled_open():
    stored = pickle.loads((DATA / "results_v1.pickle").read_bytes())
    data, options = gr.datasets.load("grubbs1971_carriers"), {"n_resamples": 199, "rng": 1}
    assert repr(stored["Lifetimes"]) == repr(data)
    assert stored["TestResult"].pvalue == gr.run_test(data, "anderson_darling", **options).pvalue
    assert stored["BootstrapResult"].table.estimate[0] == pytest.approx(gr.measures.cre(data))
    assert isinstance(stored["SampleSize"], gr.SampleSize)
    for name in ("fgcre", "anderson_darling"):
        old, new = (
            stored[f"SimulatedDistribution:{name}"],
            gr.null_distribution(name, 10, **options),
        )
        assert old.pvalue(0.5, "two-sided") == new.pvalue(0.5, "two-sided")
    assert pickle.loads(b"cgpurel._inference.battery\nBatteryResult\n.") is gr.BatteryResult


@pytest.mark.parametrize(
    ("statement", "unwanted"),
    [
        ("import gpurel._cli", "numpy scipy pandas"),
        (
            "import gpurel as gr; gr.null_distribution('fgcre', 9, rng=1)",
            "scipy pandas cupy jax matplotlib distributed",
        ),
    ],
)
def test_heavy_packages_are_imported_lazily(statement, unwanted):
    loaded = subprocess.check_output(
        [sys.executable, "-c", f"{statement}; import sys; print(*sys.modules)"], text=True
    )
    assert not set(unwanted.split()) & set(loaded.split())


@pytest.mark.parametrize(
    "path",
    [path for path in SOURCE.rglob("*.py") if ">>>" in path.read_text()],
    ids=lambda path: path.name,
)
def test_docstring_examples(path):
    name = ".".join(path.relative_to(SOURCE.parent).with_suffix("").parts).removesuffix(".__init__")
    result = doctest.testmod(importlib.import_module(name), extraglobs={"gr": gr, "np": np})
    assert result.attempted and not result.failed


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_examples_and_links_in_the_docs(page, tmp_path, monkeypatch):
    """Python blocks run, as do `gpurel` commands in console blocks. A titled block is a file."""
    monkeypatch.chdir(tmp_path)
    text, namespace = page.read_text(), {}
    for kind, name, block in re.findall(r'```(\w*)(?: title="(.+?)")?\n(.*?)```', text, re.S):
        if name:
            (tmp_path / name).write_text(block)
        elif kind == "python":
            exec(block, namespace)
        elif kind == "console":
            for line in re.findall(r"^\$ gpurel (.*)", block, re.M):
                assert main(shlex.split(line, comments=True)) == 0, line
    for target in re.findall(r"\]\((?!http)([^)#]+)", text):
        assert (page.parent / target).exists(), target
    assert not re.search(r"\.\./shared|/work/", text)


def test_the_catalogue_page_is_current():
    generated = subprocess.check_output([sys.executable, ROOT / "docs" / "catalogue.py"], text=True)
    assert generated == (ROOT / "docs" / "catalogue.md").read_text(), (
        "run: python docs/catalogue.py > docs/catalogue.md"
    )


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    "path", sorted((ROOT / "notebooks").glob("*.ipynb")), ids=lambda path: path.name
)
def test_notebooks_run(path, tmp_path, monkeypatch):
    monkeypatch.delenv("MPLBACKEND")
    notebook = need("nbformat").read(path, 4)
    assert any(cell.get("outputs") for cell in notebook.cells)
    need("nbclient").NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    assert any(
        "image/png" in output.get("data", {})
        for cell in notebook.cells
        for output in cell.get("outputs", ())
    )
