"""A checkpoint: the summary of one range of replicates, and its stored form in format 1."""

from __future__ import annotations

import base64
import zlib
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gpurel._engine.summaries import Histogram, Summary, Sums

Json = dict[str, Any]


class Piece(NamedTuple):
    """A range of the replicates of one simulation."""

    table: int
    simulation: int
    start: int
    end: int

    @property
    def name(self) -> str:
        return f"checkpoints/{self.table}-{self.simulation}-{self.start}-{self.end}.checkpoint"

    @property
    def owner(self) -> tuple[int, int]:
        """The simulation that it belongs to."""
        return self.table, self.simulation

    @property
    def size(self) -> int:
        return self.end - self.start


@dataclass(frozen=True)
class Place:
    """What computed a piece."""

    backend: str
    device: str
    dtype: str
    recorded: bool
    version: str

    def as_json(self) -> Json:
        return {
            "backend": self.backend,
            "device": self.device,
            "dtype": self.dtype,
            "recorded": self.recorded,
            "version": self.version,
        }


@dataclass(frozen=True)
class Checkpoint:
    piece: Piece
    summary: Summary
    place: Place
    seconds: float


def encode(checkpoint: Checkpoint) -> Json:
    return {
        "piece": list(checkpoint.piece),
        "where": checkpoint.place.as_json() | {"seconds": checkpoint.seconds},
        "summary": _write_summary(checkpoint.summary),
    }


def decode(stored: Json) -> Checkpoint:
    where = stored["where"]
    place = Place(
        where["backend"], where["device"], where["dtype"], where["recorded"], where["version"]
    )
    summary = _read_summary(stored["summary"])
    return Checkpoint(Piece(*stored["piece"]), summary, place, where["seconds"])


def _write_summary(summary: Summary) -> list[Json]:
    if summary.replicates is not None:
        return [{"type": "values", "rows": _pack(summary.replicates)}]
    sums: list[Json] = [
        {"type": "sums", "scaled": each.scaled, "count": each.count, "missing": each.missing}
        for each in summary.sums
    ]
    return sums + list(map(_write_histogram, summary.histograms))


def _read_summary(parts: list[Json]) -> Summary:
    if parts[0]["type"] == "values":
        return Summary(replicates=_unpack(parts[0]["rows"]))
    if parts[0]["type"] == "sums":
        return Summary(sums=[Sums(p["scaled"], p["count"], p["missing"]) for p in parts])
    return Summary(histograms=list(map(_read_histogram, parts)))


def _write_histogram(histogram: Histogram) -> Json:
    return {
        "type": "histogram",
        "low": histogram.low,
        "scale": histogram.scale,
        "total": histogram.total,
        "below": histogram.below,
        "above": histogram.above,
        "counts": _pack(histogram.counts),
        "minima": _pack(histogram.minima),
        "maxima": _pack(histogram.maxima),
    }


def _read_histogram(stored: Json) -> Histogram:
    return Histogram(
        low=stored["low"],
        scale=stored["scale"],
        total=stored["total"],
        below=stored["below"],
        above=stored["above"],
        counts=_unpack(stored["counts"]),
        minima=_unpack(stored["minima"]),
        maxima=_unpack(stored["maxima"]),
    )


def _pack(array: NDArray[Any]) -> Json:
    dtype = array.dtype.newbyteorder("<")
    # Replicates are noise and do not compress, but the cells of a histogram often do.
    raw = zlib.compress(array.astype(dtype).tobytes(), level=1 if array.ndim == 1 else 0)
    return {"dtype": dtype.str, "shape": array.shape, "bytes": base64.b64encode(raw).decode()}


def _unpack(stored: Json) -> NDArray[Any]:
    raw = zlib.decompress(base64.b64decode(stored["bytes"]))
    return np.frombuffer(raw, np.dtype(stored["dtype"])).reshape(stored["shape"])
