"""Accepts the objects in which users hold their lifetimes."""

from __future__ import annotations

from typing import Any

from gpurel._data.lifetimes import Lifetimes
from gpurel._errors import InputError
from gpurel._reader.reader import read_lifetimes


def as_lifetimes(data: Any) -> Lifetimes:
    """Accept `Lifetimes`, a DataFrame or anything array-like."""
    if isinstance(data, Lifetimes):
        return data
    if isinstance(data, str) or hasattr(data, "__fspath__"):
        raise InputError("Data must be numbers. Read a file with gpurel.read_lifetimes(path).")
    if hasattr(data, "columns"):
        return read_lifetimes(data)
    return Lifetimes(data)
