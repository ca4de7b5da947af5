"""The commands that read lifetimes: test, compare and bootstrap."""

from __future__ import annotations

import functools
import re
from argparse import Namespace
from collections.abc import Sequence
from typing import Any

import gpurel as gr
from gpurel._catalogue import registry
from gpurel._cli import options
from gpurel._cli.report import Report, Row, Table, figure, long_table, records
from gpurel._cli.terminal import say
from gpurel._data.lifetimes import CENSORING_WORDS, Lifetimes, total_with_unit
from gpurel._engine.simulator import Simulator
from gpurel._errors import InputError, NotApplicableError
from gpurel._inference.intervals.bootstrap import Bootstrap
from gpurel._reader import options as reading
from gpurel._requests import BootstrapRequest
from gpurel._text import for_plot

_INTERVAL = ("estimate", "low", "high", "standard_error")
_MAX_GROUPS, _MAX_PANELS = 50, 12


def _read(path: str, arguments: Namespace) -> Lifetimes:
    return gr.read_lifetimes(path, **options.picked(arguments, *reading.NAMES))


def _groups(data: Lifetimes) -> dict[Any, Lifetimes]:
    if data.group is not None and len(set(data.group)) > _MAX_GROUPS:
        raise InputError(
            f"--by gives over {_MAX_GROUPS} groups. Choose a column with fewer values."
        )
    return {None: data} if data.group is None else data.by_group()


def _facts(data: Lifetimes, censoring: str | None = None) -> Row:
    facts = {
        "n": data.n,
        "failures": data.failures,
        "total_time": data.total_time,
        "censoring": censoring or data.censoring,
    }
    return facts | {"unit": data.unit} if data.unit else facts


def _summary(data: Lifetimes, censoring: str | None = None) -> str:
    kind = CENSORING_WORDS[censoring or data.censoring]
    return (
        f"n = {data.n:,}, failures = {data.failures:,}, total time = {total_with_unit(data)}, "
        f"{kind}."
    )


def _opening(path: str, data: Lifetimes, censoring: str | None = None) -> list[str]:
    return [
        f"Read {'standard input' if path == '-' else path} ({data.source}).",
        _summary(data, censoring),
    ]


def _pvalue(row: Row) -> str:
    p, error = row["pvalue"], row["pvalue_se"]
    return figure(p, error) if error else f"{p:.4g}"


def _with_footnotes(table: Table, notes: Sequence[str]) -> list[str | Table]:
    """A note that every row shares is said once, and the others are numbered."""
    parts = [[part for part in note.split("; ") if part] for note in notes]
    shared = [part for part in parts[0] if all(part in others for others in parts)]
    own = ["; ".join(part for part in some if part not in shared) for some in parts]
    numbers = {note: k for k, note in enumerate(dict.fromkeys(filter(None, own)), 1)}
    if numbers:
        body = [
            [*line, str(numbers.get(note, ""))] for line, note in zip(table.body, own, strict=True)
        ]
        table = table._replace(header=[*table.header, "note"], body=body)
    said = [f"Note: {'; '.join(shared)}."] if shared else []
    said += [f"({k}) {note}." for note, k in numbers.items()]
    return [table, " ".join(said)] if said else [table]


def _test_blocks(rows: Sequence[Row]) -> list[str | Table]:
    ran = [row for row in rows if row["method"] != "not applicable"]
    body = [
        [r["statistic"], figure(r["value"]), r["alternative"], _pvalue(r), r["method"]] for r in ran
    ]
    table = Table(["statistic", "value", "alternative", "p-value", "method"], body)
    # The name of a censored form says as much as its note.
    notes = [
        "; ".join(p for p in row["note"].split("; ") if not p.startswith("the censored form"))
        for row in ran
    ]
    blocks = _with_footnotes(table, notes)
    if any("the censored form" in row["note"] for row in ran):
        blocks.append("The censored forms of the statistics were used.")
    return blocks + [f"Not applicable: {row['note']}" for row in rows if row not in ran]


def _battery(data: Lifetimes, settings: Row) -> Report:
    result = gr.run_battery(data, **settings)
    rows = records(result.table)
    combined = {key: vars(result)[key] for key in ("pvalue", "pvalue_se", "direction", "verdict")}
    extra = {"data": _facts(data, result.censoring), "combined": combined}
    return Report(rows, [*_test_blocks(rows), result.verdict], result.run, extra)


def _battery_by_group(data: Lifetimes, settings: Row) -> Report:
    """A group that cannot be tested is reported, and the others still are."""
    whole = Report([], [], extra={"data": _facts(data), "groups": []})
    for name, part in _groups(data).items():
        try:
            report = _battery(part, settings)
        except NotApplicableError as reason:
            extra = {"data": _facts(part), "combined": None, "note": str(reason)}
            report = Report([], [str(reason)], extra=extra)
        whole.rows += [{"group": name, **row} for row in report.rows]
        whole.blocks += [f"Group {name}: {_summary(part)}", *report.blocks]
        whole.extra["groups"].append({"group": name, **report.extra})
        whole.run = report.run or whole.run
    if not whole.rows:
        raise NotApplicableError(f"No group can be tested. {whole.blocks[-1]}")
    return whole


def test(arguments: Namespace) -> Report:
    names = "alpha", "method", "censoring", "resolution", "rounding", "alternative"
    settings = options.simulation(arguments) | options.picked(arguments, *names)
    if arguments.statistic:
        settings["statistics"] = registry.expand(arguments.statistic)
    else:
        settings["statistics"] = "all" if arguments.all else None
        settings["alternative"] = arguments.alternative or "two-sided"
    data = _read(arguments.file, arguments)
    try:
        report = (_battery if data.group is None else _battery_by_group)(data, settings)
    except NotApplicableError:
        say(" ".join(_opening(arguments.file, data)))
        raise
    report.read = _opening(arguments.file, data, report.extra["data"]["censoring"])
    drawn = {name: part for name, part in _groups(data).items() if part.time[part.event].any()}
    report.draw, report.panels = functools.partial(_draw_data, drawn), len(drawn) + 1
    return report


def _draw_data(groups: dict[Any, Lifetimes], axes: Sequence[Any]) -> None:
    for ax, (name, part) in zip(axes, groups.items(), strict=False):
        gr.plot.ttt(part, ax).set_title("" if name is None else for_plot(name))
        gr.plot.kaplan_meier(part, axes[-1], label="Kaplan-Meier" if name is None else name)


def compare(arguments: Namespace) -> Report:
    settings = options.simulation(arguments) | options.picked(arguments, "alternative", "method")
    if len(arguments.files) != (1 if arguments.by else 2):
        raise InputError("Give two files, or one file with --by COLUMN.")
    files = [(path, _read(path, arguments)) for path in arguments.files]
    samples = list(_groups(files[0][1]).items()) if arguments.by else files
    if len(samples) != 2:
        raise InputError(
            f"--by {arguments.by} gives {len(samples)} groups. Keep the two that you want to "
            "compare."
        )
    results = [
        gr.compare(samples[0][1], samples[1][1], s, **settings)
        for s in registry.expand(arguments.statistic or "crex_z")
    ]
    keys = ("alternative", "pvalue", "pvalue_se", "method", "note")
    rows = [
        {"statistic": r.name, "value": r.statistic, **{key: getattr(r, key) for key in keys}}
        for r in results
    ]
    read = [_opening(path, data)[0] for path, data in files]
    read += [
        f"{order} sample, {name}: {_summary(data)}"
        for order, (name, data) in zip(("First", "Second"), samples, strict=True)
    ]
    least = min(1.0, len(rows) * min(row["pvalue"] for row in rows))
    corrected = ", with Bonferroni's correction" if len(rows) > 1 else ""
    verdict = (
        f"{'Evidence' if least <= 0.05 else 'No evidence'} that the samples differ (p = "
        f"{least:.2g}{corrected})."
    )
    extra = {"groups": [{"group": name, "data": _facts(data)} for name, data in samples]}
    return Report(rows, [*_test_blocks(rows), verdict], results[-1].run, extra, read)


def _interval_blocks(rows: Sequence[Row]) -> list[str | Table]:
    def rounded(row: Row) -> Row:
        error = max(row["low_se"], row["high_se"])
        shown = {key: figure(row[key], error) for key in _INTERVAL}
        in_its_name = re.search(r":[tp]=", row["statistic"])
        return row | shown | {"at": None if in_its_name else row["at"]}

    columns = ["group", "statistic", "at", *_INTERVAL, "method"]
    table = long_table(list(map(rounded, rows)), columns, keys=1 + ("group" in rows[0]))
    return _with_footnotes(table, [row["note"] for row in rows])


def _draw_intervals(panels: Sequence[tuple[Any, Any, int | None]], axes: Sequence[Any]) -> None:
    for ax, (name, result, component) in zip(axes, panels, strict=True):
        if component is None:
            gr.plot.band(result, ax)
        else:
            gr.plot.bootstrap(result, ax, component=component)
        ax.set_title("" if name is None else for_plot(name))


def bootstrap(arguments: Namespace) -> Report:
    settings = options.simulation(arguments)
    data = _read(arguments.file, arguments)
    rows: list[Row] = []
    panels: list[tuple[Any, Any, int | None]] = []
    for name, part in _groups(data).items():
        request = BootstrapRequest.pick(vars(arguments) | {"data": part})
        result = Bootstrap(request, Simulator(**settings)).result()
        table = result.table
        rows += [row if name is None else {"group": name, **row} for row in records(table)]
        is_curve = table["at"].notna().all() and table["at"].nunique() > 1
        panels += [(name, result, k) for k in ([None] if is_curve else range(len(table)))]
    kind = "simultaneous bootstrap" if arguments.simultaneous else "bootstrap"
    blocks = [f"{100 * arguments.confidence_level:g}% {kind} intervals", *_interval_blocks(rows)]
    report = Report(
        rows, blocks, result.run, {"data": _facts(data)}, _opening(arguments.file, data)
    )
    panels = panels[:_MAX_PANELS]
    report.draw, report.panels = functools.partial(_draw_intervals, panels), len(panels)
    return report
