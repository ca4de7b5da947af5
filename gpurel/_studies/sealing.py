"""The envelope of a folder's files: a line of JSON, and a line with its checksum."""

from __future__ import annotations

import hashlib
import json
from typing import Any

from gpurel._errors import InputError

FORMAT_VERSION = 1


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
