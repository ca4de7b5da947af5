"""A study's folder: which ranges of replicates it holds, and the tables that they merge into."""

from __future__ import annotations

import bisect
import functools
import json
import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from gpurel import _text
from gpurel._engine.summaries import Summary, merge
from gpurel._errors import InputError, warn
from gpurel._studies import encoding
from gpurel._studies.storage import Store
from gpurel._version import __version__

RECORD, MANIFEST = "study.record", "manifest.json"
_PIECE = re.compile(r"(\d+)-(\d+)-(\d+)-(\d+)\.checkpoint")


class Piece(NamedTuple):
    """A range of the replicates of one simulation."""

    table: int
    unit: int
    start: int
    end: int

    @property
    def name(self) -> str:
        return f"checkpoints/{'-'.join(map(str, self))}.checkpoint"


def share(table: int, unit: int, count: int, shard: int, shards: int) -> Piece:
    """The range of a simulation that falls to one shard."""
    return Piece(table, unit, count * shard // shards, count * (shard + 1) // shards)


def best_cover(pieces: Sequence[Piece]) -> list[Piece]:
    """The pieces that hold the most replicates without holding any twice."""
    pieces = sorted(pieces, key=lambda piece: (piece.end, piece.start))
    ends, held = [piece.end for piece in pieces], [0]
    before = [bisect.bisect_right(ends, piece.start) for piece in pieces]
    for piece, earlier in zip(pieces, before, strict=True):
        held.append(max(held[-1], held[earlier] + piece.end - piece.start))
    chosen, k = [], len(pieces)
    while k:
        if held[k] == held[k - 1]:
            k -= 1
        else:
            chosen.append(pieces[k - 1])
            k = before[k - 1]
    return chosen[::-1]


class Folder:
    def __init__(self, url: Any) -> None:
        self.store = Store(url)
        self.record: dict[str, Any] = {}
        self._pieces: defaultdict[tuple[int, int], set[Piece]] = defaultdict(set)
        self._sound: set[Piece] = set()
        self._top = self.store.names()
        if RECORD in self._top:
            self.record = encoding.unseal(self.store.read(RECORD)) or {}
        for match in filter(None, map(_PIECE.fullmatch, self.store.names("checkpoints"))):
            piece = Piece(*map(int, match.groups()))
            self._pieces[piece[:2]].add(piece)

    def _foreign(self) -> InputError:
        return InputError(
            f"{self.store.url} holds a different study (a changed seed, table, data file or "
            "file of statistics counts), or files of the same names. It was left untouched: choose "
            "another folder."
        )

    def check_owner(self, fingerprint: str, outputs: Sequence[str]) -> None:
        """Refuse a folder that is not this study's. If its record is lost, its checkpoints tell."""
        if self.record:
            owner = self.record["fingerprint"]
        else:
            contents = (
                encoding.unseal(self.store.read(p.name))
                for pieces in self._pieces.values()
                for p in pieces
            )
            unused = not {MANIFEST, *outputs} & {*self._top}
            owner = next((c["fingerprint"] for c in contents if c), fingerprint if unused else None)
        if owner != fingerprint:
            raise self._foreign()

    def claim(self, record: dict[str, Any]) -> None:
        self.record = record
        self.store.write(RECORD, encoding.seal(record))

    def announce(self, shards: int) -> None:
        """Leave a sign of the number of shards, so that missing ones can be named."""
        self.store.write(f"shards/{shards}", b"")

    def _load(self, piece: Piece) -> dict[str, Any] | None:
        content = encoding.unseal(self.store.read(piece.name))
        if content and content["fingerprint"] != self.record["fingerprint"]:
            raise self._foreign()
        return content if content and content["piece"] == list(piece) else None

    def save(self, piece: Piece, summary: Summary, where: dict[str, Any]) -> None:
        content = {"fingerprint": self.record["fingerprint"], "piece": piece, "where": where}
        self.store.write(piece.name, encoding.seal(content | {"summary": encoding.encode(summary)}))
        self._pieces[piece[:2]].add(piece)
        self._sound.add(piece)

    def _cover(self, wanted: Piece) -> list[Piece]:
        inside = {
            p for p in self._pieces[wanted[:2]] if wanted.start <= p.start < p.end <= wanted.end
        }
        for piece in sorted(inside - self._sound):
            if self._load(piece):
                self._sound.add(piece)
            else:
                warn(f"{piece.name} is damaged, so its replicates have to be computed again.")
                self._pieces[piece[:2]].remove(piece)
        return best_cover(list(inside & self._sound))

    def gaps(self, wanted: Piece) -> list[Piece]:
        """The parts of a range that no sound checkpoint holds."""
        edges = [
            wanted.start,
            *(edge for piece in self._cover(wanted) for edge in piece[2:]),
            wanted.end,
        ]
        return [
            Piece(*wanted[:2], a, b) for a, b in zip(edges[::2], edges[1::2], strict=True) if a < b
        ]

    def shares(self, shard: int = 0, shards: int = 1) -> list[Piece]:
        return [
            share(number, unit, table["n_resamples"], shard, shards)
            for number, table in enumerate(self.record["tables"])
            for unit in range(table["units"])
        ]

    def check_complete(self) -> None:
        if not self.record:
            raise InputError(
                f"{self.store.url} holds no sound record of a study. Run 'gpurel run' with --out "
                "there first."
            )
        if not any(map(self.gaps, self.shares())):
            return
        counts = [int(name) for name in self.store.names("shards") if name.isdigit()]
        missing = {
            k: [i for i in range(k) if any(map(self.gaps, self.shares(i, k)))] for k in counts
        }
        shards = min(missing, key=lambda k: len(missing[k]) / k, default=0)
        listed = ", ".join(f"{shard}/{shards}" for shard in missing.get(shards, ()))
        raise InputError(
            f"The study is not finished. These shards are missing or incomplete: {listed}. Run "
            "them, then collect."
            if listed
            else "The study is not finished. Run 'gpurel run' again, and it resumes."
        )

    def summaries(self, table: int, places: dict[str, dict[str, Any]]) -> list[Summary]:
        """Merge each of a table's simulations, and add where they ran to `places`."""

        def loaded(piece: Piece) -> Summary:
            content: Any = self._load(piece)
            seconds = content["where"].pop("seconds")
            place = places.setdefault(
                json.dumps(content["where"]), content["where"] | {"replicates": 0, "seconds": 0.0}
            )
            place["replicates"] += piece.end - piece.start
            place["seconds"] += seconds
            return encoding.decode(content["summary"])

        wholes = [piece for piece in self.shares() if piece.table == table]
        return [functools.reduce(merge, map(loaded, self._cover(whole))) for whole in wholes]

    def publish(self, rows: dict[str, list[dict[str, Any]]], places: dict[str, Any]) -> None:
        """Write the tables, and last the manifest."""
        listed = []
        for table in self.record["tables"]:
            self.store.write(f"{table['name']}.csv", _text.to_csv(rows[table["name"]]).encode())
            listed.append(
                {key: table[key] for key in ("name", "kind", "n_resamples")}
                | {"computed_on": list(places[table["name"]].values())}
            )
        spec = self.record["study"]
        manifest = {
            "format_version": encoding.FORMAT_VERSION,
            "version": __version__,
            "seed": spec["seed"],
            "fingerprint": self.record["fingerprint"],
            "tables": listed,
            "study": spec,
        }
        self.store.write(MANIFEST, json.dumps(manifest, indent=2).encode() + b"\n")
