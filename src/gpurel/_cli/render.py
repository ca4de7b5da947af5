"""Writes a report in each format."""

from __future__ import annotations

import dataclasses
import json
import math
import os
import re
import sys
import textwrap
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from gpurel import _text
from gpurel._cli import say
from gpurel._cli.report import Report, Table
from gpurel._errors import InputError
from gpurel._version import __version__

JSON_VERSION = 1
WIDTH = 80
_GAP = 2
_NUMERIC = re.compile(r"[-+<]? ?(\d[\d.,e+-]*|inf)|")
_PICTURES = (".png", ".pdf", ".svg", ".eps", ".jpg", ".jpeg")


def _is_numeric(column: Sequence[str]) -> bool:
    return all(_NUMERIC.fullmatch(cell) for cell in column[1:])


def _wrap(text: str, width: int) -> list[str]:
    wide = _text.width(text) > len(text)
    return textwrap.wrap(
        text,
        max(1, width // 2) if wide and _text.width(text) > width else width,
        break_on_hyphens=False,
    ) or [""]


def _widths(columns: Sequence[Sequence[str]], keys: int) -> list[int]:
    """Headings wrap first, and then the widest text, so that as much as possible fits."""
    full = [max(map(_text.width, column)) for column in columns]
    if sum(full) + _GAP * (len(full) - 1) <= WIDTH:
        return full
    widths = [max(map(_text.width, [*column[0].split(), *column[1:], " "])) for column in columns]
    least = [
        w if _is_numeric(c) and w <= 27 else min(w, 27 if k < keys else 20)
        for k, (w, c) in enumerate(zip(widths, columns, strict=True))
    ]
    while sum(widths) + _GAP * (len(widths) - 1) > WIDTH and widths != least:
        widths[
            max(range(len(widths)), key=lambda k: (widths[k] > least[k], k >= keys, widths[k]))
        ] -= 1
    while sum(widths[:keys]) + _GAP * keys + max(widths[keys:], default=0) > WIDTH:
        widths[widths.index(max(widths))] -= 1
    return widths


def _terminal_table(table: Table) -> str:
    columns = [
        list(map(_text.printable, column)) for column in zip(table.header, *table.body, strict=True)
    ]
    widths, keys = _widths(columns, table.keys), list(range(min(table.keys, len(columns))))
    blocks = [keys.copy()]
    for k in range(len(keys), len(columns)):
        if sum(widths[j] + _GAP for j in blocks[-1]) + widths[k] > WIDTH:
            blocks.append(keys.copy())
        blocks[-1].append(k)
    right = list(map(_is_numeric, columns))

    def line(block: list[int], row: int) -> str:
        cells = [_wrap(columns[k][row], widths[k]) for k in block]
        lines = []
        for depth in range(max(map(len, cells))):
            parts = [cell[depth] if depth < len(cell) else "" for cell in cells]
            pads = [
                " " * (widths[k] - _text.width(part)) for k, part in zip(block, parts, strict=True)
            ]
            padded = (
                pad + part if right[k] else part + pad
                for k, part, pad in zip(block, parts, pads, strict=True)
            )
            lines.append((" " * _GAP).join(padded).rstrip())
        return "\n".join(lines)

    def whole(block: list[int]) -> str:
        rule = (" " * _GAP).join("-" * widths[k] for k in block)
        return "\n".join(
            [line(block, 0), rule, *(line(block, row + 1) for row in range(len(table.body)))]
        )

    return "\n\n".join(map(whole, blocks))


def _terminal_text(text: str) -> str:
    return "\n".join(_wrap(_text.printable(text), WIDTH))


def _markdown_table(table: Table) -> str:
    rule = [
        "---:" if _is_numeric(column) else "---"
        for column in zip(table.header, *table.body, strict=True)
    ]
    header, *body = ([_text.markdown(cell) for cell in row] for row in (table.header, *table.body))
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, rule, *body))


def _latex_table(table: Table) -> str:
    def cell(text: str) -> str:
        return f"${text}$" if re.fullmatch(r"-[\d.]+", text) else _text.latex(text)

    def kind(column: Sequence[str]) -> str:
        return "r" if _is_numeric(column) else "l" if max(map(len, column)) < 45 else "p{6cm}"

    header, *body = (" & ".join(map(cell, row)) + r" \\" for row in (table.header, *table.body))
    kinds = "".join(map(kind, zip(table.header, *table.body, strict=True)))
    return "\n".join(
        [
            rf"\begin{{tabular}}{{{kinds}}}",
            r"\hline",
            header,
            r"\hline",
            *body,
            r"\hline",
            r"\end{tabular}",
        ]
    )


_STYLES: dict[str, tuple[Callable[[str], str], Callable[[Table], str]]] = {
    "table": (_terminal_text, _terminal_table),
    "markdown": (_text.markdown, _markdown_table),
    "latex": (_text.latex, _latex_table),
}


def _strict(value: Any) -> Any:
    """JSON has no NaN and no infinity: both become null."""
    if isinstance(value, dict):
        return {key: _strict(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_strict, value))
    value = value.item() if hasattr(value, "item") else value
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _footer(run: Any) -> list[str]:
    if run is None:
        return []
    simulated = f"{run.n_resamples:,} replicates, seed {run.seed}, " if run.n_resamples else ""
    return [f"{simulated}{run.backend} backend on {run.device}, {run.seconds:.2g} s"]


def text(report: Report, style: str) -> str:
    if style == "csv":
        return _text.to_csv(report.rows)
    if style == "json":
        run = dataclasses.asdict(report.run) if report.run else {"version": __version__}
        content = {"format_version": JSON_VERSION, "run": run, **report.extra, "rows": report.rows}
        return json.dumps(_strict(content), indent=2, allow_nan=False) + "\n"
    prose, table = _STYLES[style]
    blocks = (
        [*report.read, *report.blocks, *_footer(report.run)] if style == "table" else report.blocks
    )
    return (
        "\n\n".join(prose(block) if isinstance(block, str) else table(block) for block in blocks)
        + "\n"
    )


def deliver(report: Report, style: str, output: str | None) -> None:
    if style != "table" or output:
        for line in report.read + _footer(report.run):
            say(line)
    if output:
        Path(output).write_text(text(report, style), encoding="utf-8")
    else:
        sys.stdout.write(text(report, style))
        sys.stdout.flush()


def check_writable(output: str | None, plot: str | None, inputs: Sequence[str]) -> None:
    """Refuse before the work, so that none of it is lost and no input is overwritten."""
    for path in map(Path, filter(None, (output, plot))):
        if (
            path.is_dir()
            or not os.access(path if path.exists() else path.parent, os.W_OK)
            or not path.parent.is_dir()
        ):
            raise InputError(
                f"Cannot write {str(path)!r}. Give a file in a folder that exists and is writable."
            )
        if path.is_file() and any(os.path.exists(name) and path.samefile(name) for name in inputs):
            raise InputError(
                f"{str(path)!r} is an input of this command. Write the result elsewhere."
            )
    if plot:
        from gpurel.plot._style import require_matplotlib

        require_matplotlib()
        if Path(plot).suffix.lower() not in _PICTURES:
            raise InputError(
                f"--plot needs a file name that ends in one of {', '.join(_PICTURES)}."
            )


def save_plot(draw: Callable[[Sequence[Any]], object], panels: int, path: str) -> None:
    from matplotlib.figure import Figure

    from gpurel.plot._style import SIZE

    columns = panels if panels <= 3 else 2
    rows = -(-panels // columns)
    figure = Figure(
        (SIZE[0] * (1 if columns == 1 else 0.85 * columns), SIZE[1] * rows), layout="constrained"
    )
    draw([figure.add_subplot(rows, columns, k + 1) for k in range(panels)])
    figure.savefig(path, dpi=200)
