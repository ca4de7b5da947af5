"""The exceptions and warnings that gpurel raises."""

from __future__ import annotations

import difflib
import os
import sys
import warnings
from collections.abc import Iterable


class InputError(ValueError):
    """Data or an argument cannot be used. The message names the cause and the remedy."""


class NotApplicableError(InputError):
    """A statistic is not defined for these data, although the data are valid."""


class BackendError(RuntimeError):
    """A backend cannot run here. The message says why, and what to install or change."""


class GpurelWarning(UserWarning):
    """A result needs care, or took a slower route than it could."""


def warn(message: str) -> None:
    """Issue a `GpurelWarning` that points at the caller's own code."""
    package = os.path.dirname(__file__) + os.sep
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, GpurelWarning, stacklevel=level)


def unknown_name(kind: str, name: object, known: Iterable[str], hint: str = "") -> InputError:
    """Build the error for a wrong name, with the nearest right ones."""
    names = list(known)
    close = difflib.get_close_matches(str(name), names, n=3, cutoff=0.6)
    guess = f" Did you mean {' or '.join(map(repr, close))}?" if close else ""
    listing = hint or f"Choose from: {', '.join(names) or 'none'}."
    return InputError(f"Unknown {kind} {name!r}.{guess} {listing}")
