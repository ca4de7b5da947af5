"""Takes the columns of a DataFrame, or of a Stata file."""

from __future__ import annotations

import io
import warnings
from typing import Any

import numpy as np

from gpurel._errors import InputError
from gpurel._reader.cells import Numbers, Part, Texts
from gpurel._reader.table import Block, Table, check_length, check_width


def load(frame: Any) -> Table:
    import pandas as pd

    if not isinstance(frame, pd.DataFrame):
        frame = pd.DataFrame({name: list(frame[name]) for name in frame.columns})
    if frame.empty:
        raise InputError("The DataFrame is empty. Give it a column of times.")
    check_length(len(frame))
    check_width(frame.shape[1])
    names = [name if isinstance(name, str) else "" for name in frame.columns]
    block = Block([_part(column) for _, column in frame.items()], np.arange(1, len(frame) + 1))
    return Table.of(names, [block], typed=True)


def _part(column: Any) -> Part:
    import pandas as pd

    kind = column.dtype.kind
    if kind == "m":
        hours = column / pd.Timedelta(hours=1)
        return Numbers(hours.to_numpy(float, na_value=np.nan), ".", "hours")
    if kind in "iu" and not column.hasnans:
        return Numbers(column.to_numpy(np.uint64 if kind == "u" else np.int64))
    if kind == "f":
        return Numbers(column.to_numpy(float, na_value=np.nan), ".")
    cells = zip(column.tolist(), column.isna().tolist(), strict=True)
    return Texts.of("" if missing else str(cell).strip() for cell, missing in cells)


def is_stata(content: bytes) -> bool:
    old = len(content) > 3 and 102 <= content[0] <= 115 and content[1] in (1, 2) and content[2] == 1
    return old or content.startswith(b"<stata_dta>")


def load_stata(content: bytes) -> Table:
    import pandas as pd

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of the encoding of labels
            frame = pd.read_stata(io.BytesIO(content))
    except Exception:  # damaged files fail in many ways
        raise InputError(
            "This Stata file is damaged, or of a version that pandas lacks. Export it as CSV."
        ) from None
    return load(frame)
