"""A study's folder: which ranges of replicates it holds, and which it lacks."""

from __future__ import annotations

import bisect
import itertools
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from gpurel._errors import InputError, warn
from gpurel._studies import checkpoint, record, sealing
from gpurel._studies.checkpoint import Checkpoint, Piece
from gpurel._studies.record import Owner, Record
from gpurel._studies.storage import Store

RECORD, MANIFEST = "study.record", "manifest.json"
_PIECE = re.compile(r"(\d+)-(\d+)-(\d+)-(\d+)\.checkpoint")


def share(table: int, simulation: int, count: int, shard: int, shards: int) -> Piece:
    """The range of a simulation that falls to one shard."""
    return Piece(table, simulation, count * shard // shards, count * (shard + 1) // shards)


def best_cover(pieces: Sequence[Piece]) -> list[Piece]:
    """The pieces that hold the most replicates without holding any twice."""
    pieces = sorted(pieces, key=lambda piece: (piece.end, piece.start))
    ends, held = [piece.end for piece in pieces], [0]
    before = [bisect.bisect_right(ends, piece.start) for piece in pieces]
    for piece, earlier in zip(pieces, before, strict=True):
        held.append(max(held[-1], held[earlier] + piece.size))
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
        self._record: Record | None = None
        self._pieces: defaultdict[tuple[int, int], set[Piece]] = defaultdict(set)
        self._sound: set[Piece] = set()
        self._top = self.store.names()
        if RECORD in self._top and (stored := sealing.unseal(self.store.read(RECORD))):
            self._record = record.decode(stored)
        for match in filter(None, map(_PIECE.fullmatch, self.store.names("checkpoints"))):
            piece = Piece(*map(int, match.groups()))
            self._pieces[piece.owner].add(piece)

    @property
    def is_claimed(self) -> bool:
        return self._record is not None

    @property
    def record(self) -> Record:
        if self._record is None:
            raise InputError(
                f"{self.store.url} holds no sound record of a study. Run 'gpurel run' with --out "
                "there first."
            )
        return self._record

    def _foreign(self) -> InputError:
        return InputError(
            f"{self.store.url} holds a different study (a changed seed, table, data file or "
            "file of statistics counts), or files of the same names. It was left untouched: choose "
            "another folder."
        )

    def check_owner(self, fingerprint: str, outputs: Sequence[str]) -> None:
        """Refuse a folder that is not this study's."""
        owner = self.owner()
        if owner is None and not {MANIFEST, *outputs} & {*self._top}:
            return
        if owner is None or owner.fingerprint != fingerprint:
            raise self._foreign()

    def owner(self) -> Owner | None:
        """If the folder's record is lost, its checkpoints tell."""
        if self._record is not None:
            return self._record.owner
        for piece in itertools.chain.from_iterable(self._pieces.values()):
            if stored := sealing.unseal(self.store.read(piece.name)):
                return Owner.of(stored)
        return None

    def claim(self, own: Record) -> None:
        self._record = own
        self.store.write(RECORD, sealing.seal(record.encode(own)))

    def announce(self, shards: int) -> None:
        """Leave a sign of the number of shards, so that missing ones can be named."""
        self.store.write(f"shards/{shards}", b"")

    def _load(self, piece: Piece) -> Checkpoint | None:
        """A piece's checkpoint, or None if it is damaged."""
        stored = sealing.unseal(self.store.read(piece.name))
        if stored is None:
            return None
        if stored["fingerprint"] != self.record.owner.fingerprint:
            raise self._foreign()
        found = checkpoint.decode(stored)
        return found if found.piece == piece else None

    def save(self, done: Checkpoint) -> None:
        stored = self.record.owner.as_json() | checkpoint.encode(done)
        self.store.write(done.piece.name, sealing.seal(stored))
        self._pieces[done.piece.owner].add(done.piece)
        self._sound.add(done.piece)

    def _cover(self, wanted: Piece) -> list[Piece]:
        inside = {
            p for p in self._pieces[wanted.owner] if wanted.start <= p.start < p.end <= wanted.end
        }
        for piece in sorted(inside - self._sound):
            if self._load(piece):
                self._sound.add(piece)
            else:
                warn(f"{piece.name} is damaged, so its replicates have to be computed again.")
                self._pieces[piece.owner].remove(piece)
        return best_cover(list(inside & self._sound))

    def checkpoints(self, wanted: Piece) -> Iterator[Checkpoint]:
        """The checkpoints that cover a range, in order."""
        for piece in self._cover(wanted):
            found = self._load(piece)
            if found is None:
                raise InputError(f"{piece.name} changed while it was read. Run the study again.")
            yield found

    def gaps(self, wanted: Piece) -> list[Piece]:
        """The parts of a range that no sound checkpoint holds."""
        found, start = [], wanted.start
        for piece in self._cover(wanted):
            found.append(wanted._replace(start=start, end=piece.start))
            start = piece.end
        found.append(wanted._replace(start=start))
        return [gap for gap in found if gap.size]

    def shares(self, shard: int = 0, shards: int = 1) -> list[Piece]:
        return [
            share(number, simulation, table.n_resamples, shard, shards)
            for number, table in enumerate(self.record.tables)
            for simulation in range(table.simulations)
        ]

    def check_complete(self) -> None:
        if not any(map(self.gaps, self.shares())):
            return
        counts = [int(name) for name in self.store.names("shards") if name.isdigit()]
        missing = {
            k: [i for i in range(k) if any(map(self.gaps, self.shares(i, k)))] for k in counts
        }
        shards = min(missing, key=lambda k: len(missing[k]) / k, default=0)
        if not missing.get(shards):
            raise InputError("The study is not finished. Run 'gpurel run' again, and it resumes.")
        listed = ", ".join(f"{shard}/{shards}" for shard in missing[shards])
        raise InputError(
            f"The study is not finished. These shards are missing or incomplete: {listed}. Run "
            "them, then collect."
        )
