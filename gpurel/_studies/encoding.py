"""The stored form of summaries: checksummed JSON, with arrays as compressed bytes."""

from __future__ import annotations

import base64
import hashlib
import json
import zlib
from typing import Any

import numpy as np

from gpurel._engine.summaries import Histogram, Summary, Sums, Values
from gpurel._errors import InputError

FORMAT_VERSION = 1
_TYPES = {"histogram": Histogram, "sums": Sums, "values": Values}


def _digest(text: bytes) -> bytes:
    return hashlib.sha256(text).hexdigest().encode()


def seal(content: dict[str, Any]) -> bytes:
    """Two lines: the JSON, and its SHA-256."""
    text = json.dumps({"format_version": FORMAT_VERSION, **content}).encode()
    return text + b"\n" + _digest(text) + b"\n"


def unseal(sealed: bytes) -> dict[str, Any] | None:
    """The content, or None if the file is damaged."""
    lines = sealed.splitlines()
    if len(lines) != 2 or _digest(lines[0]) != lines[1]:
        return None
    content = json.loads(lines[0])
    if content["format_version"] > FORMAT_VERSION:
        raise InputError(
            f"This folder has format {content['format_version']}, from a later gpurel. Upgrade "
            "gpurel."
        )
    return content


def _pack(value: Any) -> Any:
    if not isinstance(value, np.ndarray):
        return value
    dtype = value.dtype.newbyteorder("<")
    # Replicates are noise and do not compress, but the cells of a histogram often do.
    raw = zlib.compress(value.astype(dtype).tobytes(), int(value.ndim == 1))
    return {"dtype": dtype.str, "shape": value.shape, "bytes": base64.b64encode(raw).decode()}


def _unpack(value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    raw = zlib.decompress(base64.b64decode(value["bytes"]))
    return np.frombuffer(raw, np.dtype(value["dtype"])).reshape(value["shape"])


def encode(summary: Summary) -> list[dict[str, Any]]:
    return [
        {"type": type(part).__name__.lower(), **{k: _pack(v) for k, v in vars(part).items()}}
        for part in summary
    ]


def decode(parts: list[dict[str, Any]]) -> Summary:
    return [
        _TYPES[part["type"]](**{k: _unpack(v) for k, v in part.items() if k != "type"})
        for part in parts
    ]
