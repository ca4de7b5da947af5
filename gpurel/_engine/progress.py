"""Reports how many replicates are done."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable
from typing import Any

from gpurel._errors import InputError

Reporter = bool | Callable[[int, int], object] | None
_QUIET_SECONDS = 1.0


class Progress:
    """A callback, or a bar: always if asked for, and by default for slow jobs at a terminal."""

    def __init__(self, reporter: Reporter) -> None:
        if not (reporter is None or isinstance(reporter, bool) or callable(reporter)):
            raise InputError("progress must be True, False, None or a function of (done, total).")
        self._reporter = reporter
        self._bar: Any = None
        self._began = time.monotonic()
        self.done = self.total = 0

    def advance(self, count: int) -> None:
        self.done += count
        self.total = max(self.total, self.done)
        if callable(self._reporter):
            self._reporter(self.done, self.total)
        elif self._bar is not None:
            self._bar.total = self.total
            self._bar.update(count)
        elif self._reporter or (self._reporter is None and self._is_watched()):
            from tqdm import tqdm

            self._bar = tqdm(
                total=self.total, initial=self.done, unit=" samples", unit_scale=True, leave=False
            )

    def _is_watched(self) -> bool:
        slow = time.monotonic() - self._began > _QUIET_SECONDS
        return slow and sys.stderr is not None and sys.stderr.isatty()

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None
