"""Files on a local disk or behind an fsspec URL."""

from __future__ import annotations

import contextlib
import os
import posixpath
import secrets
from collections.abc import Iterator
from typing import Any

from gpurel._errors import InputError
from gpurel._reader.sources.load import MAX_BYTES


class StorageError(OSError):
    """A study's folder cannot be read or written."""


def _open(url: str) -> tuple[Any, str]:
    from fsspec.core import url_to_fs
    from fsspec.implementations.local import LocalFileSystem

    if "://" not in url:  # a plain path, whatever characters it has
        return LocalFileSystem(), os.path.abspath(os.path.expanduser(url))
    try:
        return url_to_fs(url, use_listings_cache=False)
    except (ImportError, ValueError) as error:
        raise InputError(
            f'Cannot open {url}: {error}. For s3://, run pip install ".[s3]" in gpurel\'s folder.'
        ) from None


def read(url: str) -> bytes:
    """The content of an input file."""
    system, path = _open(url)
    try:
        if system.size(path) <= MAX_BYTES:
            return bytes(system.cat_file(path))
    except Exception as error:  # each file system has exceptions of its own
        reason = getattr(error, "strerror", None) or f"{type(error).__name__}: {error}"
        raise InputError(
            f"Cannot read {url!r}: {reason}. Check the path and your access."
        ) from None
    raise InputError(
        f"{url!r} holds over {MAX_BYTES >> 20} MB, which is the limit. Use a smaller file."
    )


class Store:
    """A folder in which a file is either whole or absent."""

    def __init__(self, url: Any) -> None:
        self.url = str(url)
        self._system, self._root = _open(self.url)
        self._local = "file" in self._system.protocol

    @contextlib.contextmanager
    def _reporting(self, verb: str, name: str) -> Iterator[str]:
        try:
            yield posixpath.join(self._root, name)
        except Exception as error:  # each file system has exceptions of its own
            raise StorageError(
                f"Cannot {verb} {posixpath.join(self.url, name)}: "
                f"{getattr(error, 'strerror', None) or error}. Free some space or mend the access, "
                "then run the same command again. Finished work is kept."
            ) from error

    def names(self, folder: str = "") -> list[str]:
        with self._reporting("list", folder) as path:
            try:
                found = self._system.ls(path, detail=False)
            except FileNotFoundError:
                return []
            return sorted(
                name for name in map(posixpath.basename, found) if name[:1] not in ("", ".")
            )

    def read(self, name: str) -> bytes:
        with self._reporting("read", name) as path:
            return bytes(self._system.cat_file(path))

    def write(self, name: str, content: bytes) -> None:
        with self._reporting("write", name) as path:
            folder = posixpath.dirname(path)
            draft = posixpath.join(folder, f".draft-{secrets.token_hex(8)}")
            if self._local:
                _replace(folder, draft, path, content)
            elif {"s3", "gs", "abfs", "memory"} & {*_protocols(self._system)}:
                self._system.pipe_file(path, content)  # an object appears whole or not at all
            else:
                self._system.makedirs(folder, exist_ok=True)
                self._system.pipe_file(draft, content)
                self._system.mv(draft, path)


def _protocols(system: Any) -> tuple[str, ...]:
    return (system.protocol,) if isinstance(system.protocol, str) else tuple(system.protocol)


def _replace(folder: str, draft: str, path: str, content: bytes) -> None:
    os.makedirs(folder, exist_ok=True)
    try:
        with open(draft, "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, path)
    finally:
        with contextlib.suppress(FileNotFoundError):
            os.remove(draft)
