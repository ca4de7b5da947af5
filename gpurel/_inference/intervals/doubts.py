"""Gathers the reasons to doubt some intervals, so that a long list of ages warns only once."""

from __future__ import annotations

from gpurel._catalogue.entry import Entry
from gpurel._errors import warn


class Doubts:
    def __init__(self) -> None:
        self._labels: dict[str, dict[str, None]] = {}  # of the statistics, in order, by doubt

    def add(self, statistic: Entry, doubt: str) -> None:
        if doubt:
            self._labels.setdefault(doubt, {})[statistic.label] = None

    def warn(self) -> None:
        for doubt, (first, *others) in self._labels.items():
            shown = [first, f"{len(others):,} more"] if len(others) > 1 else [first, *others]
            warn(f"For {' and '.join(shown)}, {doubt}.")
