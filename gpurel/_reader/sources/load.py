"""Opens a file, tells its format, and hands it to the reader of that format."""

from __future__ import annotations

import itertools
import os
import sys
from collections.abc import Iterator
from typing import Any, BinaryIO

from gpurel._errors import InputError
from gpurel._reader.options import Reading
from gpurel._reader.sources import delimited, frames, layout, text, workbook
from gpurel._reader.sources.bulk import Bulk
from gpurel._reader.table import Block, Table, check_length

MAX_BYTES = 256 * 2**20
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_PASS_A_FRAME = "Export it as CSV, or in Python read it with pandas and pass the DataFrame."
_UNPACK = "Unpack it first."
_OTHER_FORMATS = {
    b"$FL2": ("an SPSS file", _PASS_A_FRAME),
    b"$FL3": ("an SPSS file", _PASS_A_FRAME),
    bytes(12) + b"\xc2\xea\x81\x60": ("a SAS file", _PASS_A_FRAME),
    b"HEADER RECORD*": ("a SAS transport file", _PASS_A_FRAME),
    b"PAR1": ("a Parquet file", _PASS_A_FRAME),
    b"ARROW1": ("a Feather file", _PASS_A_FRAME),
    b"\x89HDF": ("an HDF5 file", _PASS_A_FRAME),
    b"SQLite format": ("an SQLite database", _PASS_A_FRAME),
    b"\x93NUMPY": ("a NumPy file", "Load it with numpy.load and pass the array."),
    b"MATLAB ": ("a MATLAB file", "Export it as CSV."),
    b"RDX": ("an R data file", "Export it with write.csv."),
    b"%PDF-": ("a PDF document", "Copy its table into a CSV file."),
    b"\x1f\x8b": ("a gzip archive, or R data", "Unpack it first, or export it with write.csv."),
    b"BZh91AY": ("a bzip2 archive", _UNPACK),
    b"\xfd7zXZ": ("an xz archive", _UNPACK),
}


def table_of(content: Any, reading: Reading) -> Table:
    if hasattr(content, "columns"):
        return frames.load(content)
    if isinstance(content, bytes):
        _refuse_other_formats(content)
        if content.startswith(_WORKBOOKS):
            return workbook.load(content, reading.sheet, reading.skip)
        if frames.is_stata(content):
            return frames.load_stata(content)
    if reading.sheet is not None:
        raise InputError("This is a text file, which has no sheets. Leave the sheet out.")
    return _from_text(content, reading)


def _refuse_other_formats(content: bytes) -> None:
    for start, (name, remedy) in _OTHER_FORMATS.items():
        if content.startswith(start):
            raise InputError(f"This is {name}, which gpurel does not read. {remedy}")
    if content.startswith(b"PK") and b"opendocument" in content[:100]:
        raise InputError("This is an OpenDocument file. Save it as CSV or as an Excel workbook.")


def _from_text(content: bytes | str, reading: Reading) -> Table:
    if isinstance(content, bytes):  # half of the lines may be blank
        check_length(content.count(b"\n") // 2)
    stretches = text.stretches(text.opened(content, reading.encoding), reading.skip)
    found, first = layout.opening(delimited.split_opening(next(stretches), reading.decimal))

    def later_blocks() -> Iterator[Block]:
        bulk = None
        for stretch in stretches:
            bulk = bulk or Bulk(found, first, reading.decimal)
            yield bulk.block(stretch) or found.block(
                delimited.split(stretch, found.separator, found.aligned)
            )

    return Table.of(found.names, itertools.chain([first], later_blocks()), found.separator)


def _too_large() -> InputError:
    return InputError(
        f"The file holds over {MAX_BYTES >> 20} MB, which is the limit. Keep only the columns of "
        "times, flags and counts."
    )


def content_of(source: Any) -> Any:
    """The bytes or the text of a file. A frame is its own content."""
    if hasattr(source, "columns"):
        return source
    if not (hasattr(source, "read") or isinstance(source, str | os.PathLike)):
        raise InputError(
            "Give a path, an open file or a DataFrame. For arrays use Lifetimes(time, event)."
        )
    try:
        if hasattr(source, "read") or source == "-":
            return _limited(source if source != "-" else getattr(sys.stdin, "buffer", sys.stdin))
        with open(os.path.expanduser(source), "rb") as file:
            if os.fstat(file.fileno()).st_size > MAX_BYTES:
                raise _too_large()
            return _limited(file)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"Cannot read {str(source)!r}: {reason}. Check the path.") from None


def _limited(file: BinaryIO | Any) -> bytes | str:
    content = file.read(MAX_BYTES + 1)
    if len(content) > MAX_BYTES:
        raise _too_large()
    return content
