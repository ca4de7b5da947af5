"""Decodes a file, and cuts it into stretches of whole lines, so that memory stays small."""

from __future__ import annotations

import codecs
import io
from collections.abc import Iterator
from dataclasses import dataclass

from gpurel._errors import InputError

FIRST_SIZE = 2**16  # characters from which the layout is learnt, if they hold enough lines
BLOCK_SIZE = 2**22
_FIRST_LINES = 800
_MAX_LINE = 2**25
_LINES_IN_A_CELL = 200
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@dataclass(frozen=True)
class Stretch:
    text: str
    first: int  # the number of its first line


def _encoding(content: bytes) -> str | None:
    """The one that a mark, or the zero bytes of a wide encoding, give away."""
    head = content[:4096]
    marked = next((name for mark, name in _MARKS if head.startswith(mark)), None)
    if marked or head.count(0) <= len(head) / 4:
        return marked
    wide = "32" if head.count(0) > 0.6 * len(head) else "16"
    return f"utf-{wide}-{'be' if head[::2].count(0) > head[1::2].count(0) else 'le'}"


def _failure_to_decode(content: bytes, encoding: str) -> Exception | None:
    try:
        with io.TextIOWrapper(io.BytesIO(content), encoding, newline="") as stream:
            while stream.read(BLOCK_SIZE):
                pass
    except (UnicodeError, LookupError) as error:
        return error
    return None


def opened(content: bytes | str, encoding: str | None) -> io.TextIOBase:
    """Digits are the same in every code page, so a wrong guess among those changes no number."""
    if isinstance(content, str):
        content, encoding = content.encode(errors="replace"), "utf-8"
    encoding = encoding or _encoding(content)
    error = _failure_to_decode(content, encoding or "utf-8")
    if error and encoding:
        raise InputError(
            f"The file is not {encoding} text ({error}). Name its encoding, or save it as UTF-8."
        )
    chosen = "cp1252" if error else encoding or "utf-8"
    return io.TextIOWrapper(io.BytesIO(content), chosen, errors="replace")


def _line(stream: io.TextIOBase) -> str:
    line = stream.readline(_MAX_LINE + 1)
    if len(line) > _MAX_LINE:
        raise InputError(
            f"A line holds over {_MAX_LINE >> 20} MB, which is the limit. Write one unit on each."
        )
    return line


def _rest_of_cell(stream: io.TextIOBase, text: str) -> str:
    """More lines, if the text may end inside a quoted cell."""
    lines: list[str] = []
    quotes = text.count('"')
    while quotes % 2 and len(lines) < _LINES_IN_A_CELL and (line := _line(stream)):
        lines.append(line)
        quotes += line.count('"')
    return "".join(lines)


def stretches(stream: io.TextIOBase, skip: int) -> Iterator[Stretch]:
    """The lines after the first `skip`. A short file is one stretch."""
    first = 1
    while first <= skip and _line(stream):
        first += 1
    text = stream.read(FIRST_SIZE).lstrip("\ufeff")
    while text.count("\n") < _FIRST_LINES and len(text) < BLOCK_SIZE:
        more = stream.read(FIRST_SIZE)
        if not more:
            break
        text += more
    while True:
        text += _line(stream)
        text += _rest_of_cell(stream, text)
        if "\0" in text:
            raise InputError(
                "This is neither text nor an Excel workbook. Unpack it, or export it as CSV."
            )
        yield Stretch(text.rstrip("\x1a"), first)
        first += text.count("\n")
        if not (text := stream.read(BLOCK_SIZE)):
            return
