"""One function with the arrays that it is to be called on."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from gpurel._program.traced import Traced

# They ignore the order, and their recordings are tested, so no call needs to check either.
PLAIN_SUMMARIES = np.mean, np.median, np.std, np.var, np.sum, np.min, np.max


@dataclass(frozen=True, eq=False)
class Call:
    function: Callable[..., Any]  # with its parameters in place
    arrays: tuple[Traced, ...]
    _: KW_ONLY
    owner: Hashable  # calls of one owner on arrays of the same sizes are checked once
    formula: Callable[..., Any]  # the bare function, which is warned of once
    name: str
    trusted: bool  # it is wholly ours, so its recording needs no check
    is_plain_python: bool  # a user wrote all of it, for NumPy's arrays
    recordable: bool  # false if it is known not to be, which needs no warning
    takes_axis: bool
    dtypes: tuple[np.dtype[Any], ...] = ()  # as which the function sees the arrays, if not floats
    on_batches: Callable[..., Any] | None = None  # its true values, a row for each row of floats

    @property
    def is_plain_summary(self) -> bool:
        return self.formula in PLAIN_SUMMARIES and not getattr(self.function, "keywords", None)

    @property
    def needs_no_check(self) -> bool:
        return self.trusted and self.recordable
