"""Reads a command's lifetimes, and describes what was read."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

import gpurel as gr
from gpurel._cli import options
from gpurel._cli.report import Row
from gpurel._data.lifetimes import CENSORING_WORDS, Lifetimes, total_with_unit
from gpurel._errors import InputError
from gpurel._reader import options as reading

_MAX_GROUPS = 50


def read(path: str, arguments: Namespace) -> Lifetimes:
    return gr.read_lifetimes(path, **options.picked(arguments, *reading.NAMES))


def groups(data: Lifetimes) -> dict[Any, Lifetimes]:
    if data.group is not None and len(set(data.group)) > _MAX_GROUPS:
        raise InputError(
            f"--by gives over {_MAX_GROUPS} groups. Choose a column with fewer values."
        )
    return {None: data} if data.group is None else data.by_group()


def facts(data: Lifetimes, censoring: str | None = None) -> Row:
    facts = {
        "n": data.n,
        "failures": data.failures,
        "total_time": data.total_time,
        "censoring": censoring or data.censoring,
    }
    return facts | {"unit": data.unit} if data.unit else facts


def summary(data: Lifetimes, censoring: str | None = None) -> str:
    kind = CENSORING_WORDS[censoring or data.censoring]
    return (
        f"n = {data.n:,}, failures = {data.failures:,}, total time = {total_with_unit(data)}, "
        f"{kind}."
    )


def what_was_read(path: str, data: Lifetimes) -> str:
    return f"Read {'standard input' if path == '-' else path} ({data.source})."


def opening(path: str, data: Lifetimes, censoring: str | None = None) -> list[str]:
    return [what_was_read(path, data), summary(data, censoring)]
