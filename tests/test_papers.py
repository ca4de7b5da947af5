"""The papers' tables: that they are reproduced, and that a fault would show."""

import ast
import dataclasses
import json
import shlex

import numpy as np
import pytest
from helpers import ROOT

import gpurel as gr
from gpurel._catalogue import registry
from gpurel._cli import main
from gpurel._papers import files, index
from gpurel._papers.audit import audit

QUICK = {"n_resamples": 2_000, "rng": 1}


@pytest.fixture
def gpurel(capsys):
    def run(line, status):
        assert main(["reproduce", *shlex.split(line)]) == status
        out, err = capsys.readouterr()
        return " ".join(out.split()), err

    return run


@pytest.fixture
def spoil(monkeypatch):
    """Make a statistic or a measure raise its samples to a power first."""

    def spoil(name, power=0.8):
        sound = registry.lookup(name)

        def formula(x, *others, **parameters):
            return sound.formula(x**power, *others, **parameters)

        formula.__wrapped__ = sound.formula
        spoilt = dataclasses.replace(sound, formula=formula)
        is_test = name in registry.TESTS
        monkeypatch.setitem(registry.TESTS if is_test else registry.MEASURES, name, spoilt)
        monkeypatch.setattr(gr.stats if is_test else gr.measures, name, spoilt)

    return spoil


def check(name, n_resamples):
    """Every cell matches in one run. Only a borderline one may miss its printed figure."""
    table = gr.reproduce(name, n_resamples=n_resamples, rng=1)
    assert table.confirmed.all()
    edges = [cell.published for cell in index.BORDERLINE if cell.table == name]
    assert set(table.published[table.expected & ~table.agrees]) <= set(edges)


@pytest.mark.slow
@pytest.mark.parametrize("name", index.TABLES)
def test_published_tables(name):
    check(name, 100_000)


@pytest.mark.parametrize(
    ("name", "n_resamples"),
    [
        ("alqefari2026_table2", 2_000),
        ("benaoudia2023_table2", 5_000),
        ("benaoudia2023_table3", 20_000),
        ("chakraborty2023_table2_4", 5_000),
        ("chakraborty2023_table4_4", 5_000),
        ("chakraborty2023_table4_7", 5_000),
        ("chakraborty2023_table5.1", None),
        ("chakraborty2023_table5_5", 5_000),
        ("chakraborty2023_table6_3", None),
        ("chakraborty2023_table6_4", None),
        ("chakraborty2023_table6_5", 5_000),
        ("chakraborty2023_table6_6", 30),
        ("chakraborty2023_table6_7", None),
        ("chakraborty2023_table7_3", None),
        ("chakraborty2023_table7_6", None),
        ("mahmoud2019_table1", None),
        ("mahmoud2019_table2", 20_000),
        ("mahmoud2019_table3", 5_000),
    ],
)
def test_each_kind_of_table_quickly(name, n_resamples):
    check(name, n_resamples)


def test_the_index_lists_the_files_and_its_borderline_cells_exist():
    assert set(index.TABLES) == {path.stem for path in files.FOLDER.glob("*.csv")}
    for edge in index.BORDERLINE:
        (cell,) = [
            cell
            for cell in files.read(edge.table)
            if (cell["statistic"], cell.published.value) == (edge.statistic, edge.published)
        ]
        assert cell.expected


def test_the_tables_import_nothing_that_computes_in_private():
    allowed = {"_checks", "Options", "Run", "Simulator", "simulates", "frame"}
    for path in (ROOT / "gpurel" / "_papers").glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if not isinstance(node, ast.ImportFrom) or node.module.startswith("gpurel._papers"):
                continue
            if node.module.startswith("gpurel") and node.module != "gpurel._types":
                assert {alias.name for alias in node.names} <= allowed, path.name


@pytest.mark.parametrize(
    "name",
    [
        "benaoudia2023_table1",
        "mahmoud2019_table5",
        "chakraborty2023_table5_1",
    ],
)
def test_known_differences_do_not_agree(name):
    table = gr.reproduce(name, **QUICK)
    assert not table.expected.all()
    assert table.agrees.tolist() == table.expected.tolist()


@pytest.mark.parametrize(
    ("statistic", "power", "name"),
    [
        ("fgcre", 6, "alqefari2026_table2"),
        ("gwse_t", 0.8, "chakraborty2023_table2_4"),
        ("ks_two_sample", 0.8, "chakraborty2023_table5_5"),
        ("wesex", 0.8, "chakraborty2023_table6_3"),
        ("wsex", 0.8, "chakraborty2023_table6_4"),
        ("wncex", 0.8, "chakraborty2023_table6_5"),
    ],
)
def test_a_broken_formula_shows_in_its_table(spoil, statistic, power, name):
    spoil(statistic, power)
    table = gr.reproduce(name, **QUICK)
    assert not table.confirmed.all() and not table.agrees[table.expected].all()
    assert table.confirmed[table.statistic != statistic].all()


@pytest.mark.parametrize(
    ("name", "statistic"),
    [("chakraborty2023_table6_3", "wesex"), ("chakraborty2023_table6_4", "wsex")],
)
def test_every_exact_moment_rests_on_the_measure(spoil, name, statistic):
    spoil(statistic, 1.001)
    assert not gr.reproduce(name).confirmed.any()


def test_a_worse_optimum_is_not_confirmed(monkeypatch):
    cheapest = gr.designs.compound_design(19, 8, "exponential", 1, (100, 10, 50))
    monkeypatch.setattr(gr.designs, "optimal_design", lambda *problem: cheapest)
    table = gr.reproduce("chakraborty2023_table7_6")
    assert table.confirmed.tolist() == (table.design != "max_criterion").tolist()


def test_the_calls_of_a_table_share_one_seed_one_record_and_one_progress():
    steps = []
    table = gr.reproduce(
        "mahmoud2019_table2",
        n_resamples=500,
        rng=np.random.default_rng(1),
        batch=128,
        progress=lambda done, total: steps.append((done, total)),
    )
    run = table.attrs["run"]
    assert (run.n_resamples, run.recorded) == (500, True)
    assert table.equals(gr.reproduce("mahmoud2019_table2", n_resamples=500, rng=run.seed))
    assert steps == sorted(set(steps)) and steps[-1] == (5_000, 5_000)  # ten sample sizes


def test_the_record_says_what_was_not_simulated_or_not_recorded():
    assert gr.reproduce("chakraborty2023_table6_4", **QUICK).attrs["run"].n_resamples == 0
    assert not gr.reproduce("chakraborty2023_table5_3", n_resamples=5, rng=1).attrs["run"].recorded


def test_the_command_passes_known_differences(gpurel):
    out, err = gpurel("chakraborty2023_table5.1", status=0)
    assert "36 of 40 cells agree with the paper, where 36 should; 40 match" in out
    assert "known differences" in out and "FAILED" not in out and not err


def test_the_command_fails_and_names_the_cells(gpurel, spoil):
    spoil("wsex")
    out, err = gpurel("chakraborty2023_table6_4", status=1)
    assert "FAILED: 12 cells of chakraborty2023_table6_4" in out and "known" not in out
    assert len(err.splitlines()) == 12
    assert "error: chakraborty2023_table6_4, n=10, quantity=mean:" in err
    assert "misses the printed -0.1125 and the independent recomputation" in err


def test_a_simulated_table_fails_in_any_format(gpurel, spoil):
    spoil("fgcre", 6)
    out, err = gpurel("alqefari2026_table2 --seed 1 --resamples 999 --format json", status=1)
    assert len(json.loads(out)["rows"]) == 180 and "error: alqefari2026_table2, beta=" in err


def test_all_names_the_tables_that_fail(gpurel, spoil, monkeypatch):
    names = ["chakraborty2023_table6_3", "chakraborty2023_table6_4"]
    monkeypatch.setattr("gpurel._cli.reproduce.TABLES", names)
    gpurel("all", status=0)
    spoil("wesex", 1.001)  # too little to show in the printed digits of every cell
    out, _ = gpurel("all", status=1)
    assert "FAILED: 12 cells of chakraborty2023_table6_3 should" in out


def test_a_miss_by_chance_is_tried_again(gpurel):
    """With this seed the one replicate lies beyond a 1% point, which no tolerance allows."""
    _, err = gpurel("chakraborty2023_table2_4 --seed 4 --resamples 1", status=0)
    assert "by chance: it matches in a second run, of 100,000 replicates with seed 5" in err


def test_a_borderline_cell_may_miss_the_paper_but_not_the_recomputation():
    name = "chakraborty2023_table2_6"
    table = gr.reproduce(name, **QUICK)
    table.attrs["run"] = dataclasses.replace(table.attrs["run"], n_resamples=0)  # no second run
    assert table.published[0] == 0.7418 and table.expected[1]
    table.loc[[0, 1], "agrees"] = False
    found = audit(name, table, {})
    assert (found.borderline, found.failed) == ([0], [1])
    table.loc[0, "confirmed"] = False
    found = audit(name, table, {})
    assert (found.borderline, found.failed) == ([], [0, 1])
