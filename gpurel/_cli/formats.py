"""Chooses the format of a result from --format and the name of the --output file."""

from __future__ import annotations

from pathlib import Path

from gpurel._errors import InputError, warn

_BY_EXTENSION = {
    ".csv": "csv",
    ".json": "json",
    ".md": "markdown",
    ".markdown": "markdown",
    ".tex": "latex",
    ".latex": "latex",
}
_FOREIGN = {
    *(".doc", ".docx", ".odt", ".rtf", ".pages", ".pdf", ".ps", ".epub", ".ppt", ".pptx", ".odp"),
    *(".xls", ".xlsx", ".xlsm", ".xlsb", ".ods", ".numbers", ".tsv"),
    *(".htm", ".html", ".xml", ".yaml", ".yml", ".toml", ".jsonl", ".ndjson", ".ipynb"),
    *(".parquet", ".feather", ".arrow", ".h5", ".hdf5", ".nc", ".npy", ".npz", ".pkl", ".pickle"),
    *(".mat", ".rds", ".rda", ".rdata", ".sav", ".dta", ".sas7bdat", ".db", ".sqlite"),
    *(".png", ".jpg", ".jpeg", ".gif", ".bmp", ".tif", ".tiff", ".webp", ".svg", ".eps"),
    *(".zip", ".gz", ".bz2", ".xz", ".zst", ".tar", ".7z"),
}


def chosen(asked: str | None, output: str | None) -> str:
    """The format that was asked for, else the one of the file's extension, else a plain table."""
    extension = Path(output or "").suffix.lower()
    if extension in _FOREIGN:
        if asked is None:
            raise InputError(
                f"gpurel cannot write {extension} files. End --output in .txt, .csv, .json, .md "
                "or .tex; pictures come from --plot."
            )
        warn(f"{output} will hold text in the format {asked}, and will be no {extension} file.")
    return asked or _BY_EXTENSION.get(extension, "table")
