"""The exceptions and warnings that gpurel raises."""

from __future__ import annotations

import difflib
import os
import reprlib
import sys
import warnings
from collections.abc import Collection, Iterable, Mapping, Sequence


class InputError(ValueError):
    """Data or an argument cannot be used. The message names the cause and the remedy."""


class NotApplicableError(InputError):
    """A statistic is not defined for these data, although the data are valid."""


class CallError(InputError, TypeError):
    """The arguments do not fit the function, for which Python itself raises a `TypeError`."""


class QuestionError(InputError):
    """A table can be read in several ways. Each answer is a set of reading options."""

    def __init__(self, message: str, answers: Sequence[Mapping[str, str]] = ()) -> None:
        super().__init__(message)
        self.answers = answers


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


class _Brief(reprlib.Repr):
    def repr_int(self, x: int, level: int) -> str:
        return repr(x) if abs(x) < 10**40 else "a number of over 40 digits"


def brief(value: object) -> str:
    """A value as a message shows it, however long or deeply nested it is."""
    writer = _Brief()
    writer.maxstring = writer.maxother = 200
    return writer.repr(value)


def refuse_unknown(kind: str, names: Iterable[object], known: Collection[str]) -> None:
    """Raise for the first of the names that is not known."""
    for name in names:
        if name not in known:
            raise unknown_name(kind, name, known)


def unknown_name(kind: str, name: object, known: Iterable[str], hint: str = "") -> InputError:
    """Build the error for a wrong name, with the nearest right ones."""
    names, text = list(known), name[:200] if isinstance(name, str) else brief(name)
    close = difflib.get_close_matches(text, names, n=3, cutoff=0.6)
    guess = f" Did you mean {' or '.join(map(repr, close))}?" if close else ""
    listing = hint or f"Choose from: {', '.join(names) or 'none'}."
    return InputError(f"Unknown {kind} {brief(name)}.{guess} {listing}")
