"""A study: its file, checked whole, with everything that the file refers to."""

from __future__ import annotations

import hashlib
import inspect
import io
import json
import marshal
import posixpath
import re
import sys
import tomllib
import types
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from gpurel import _checks, _names
from gpurel._catalogue import registry
from gpurel._catalogue.statistic import Statistic, entry_of
from gpurel._engine.simulator import Simulator
from gpurel._errors import InputError, unknown_name
from gpurel._inference.intervals.bootstrap import Bootstrap
from gpurel._inference.tables.accuracy import Accuracy
from gpurel._inference.tables.critical import CriticalValues
from gpurel._inference.tables.power import Power
from gpurel._inference.tabulation import Plan
from gpurel._reader.reader import read_lifetimes
from gpurel._studies import storage

FORMAT_VERSION = 1
KINDS: dict[str, type[Plan]] = {
    "critical_values": CriticalValues,
    "power": Power,
    "accuracy": Accuracy,
    "bootstrap": Bootstrap,
}
_SETTINGS = ("format_version", "seed", "n_resamples", "dtype", "define")
_READING = [
    name for name in inspect.signature(read_lifetimes).parameters if name not in ("source", "by")
]
_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_.-]{0,99}")


class Table(NamedTuple):
    name: str
    kind: str
    plan: Plan


@dataclass(frozen=True)
class Study:
    """Self-contained, so that it can be sent to a worker that sees none of the user's files."""

    spec: dict[str, Any]
    files: dict[str, bytes]  # of definitions and of data, by their names in the spec
    statistics: dict[str, Statistic]  # declared in Python, and named by the spec

    def entries(self) -> list[tuple[str, dict[str, Any]]]:
        return [(kind, entry) for kind in KINDS for entry in self.spec.get(kind, [])]

    @property
    def fingerprint(self) -> str:
        """Changes with anything that could change a number, but not with comments or paths."""
        digests = {
            name: hashlib.sha256(content).hexdigest() for name, content in self.files.items()
        }
        spec = self.spec | {"define": [digests.pop(name) for name in self.spec.get("define", [])]}
        sources = {name: _source(entry) for name, entry in self.statistics.items()}
        return hashlib.sha256(
            json.dumps([spec, digests, sources], sort_keys=True).encode()
        ).hexdigest()

    def tables(self, **machine: Any) -> list[Table]:
        """Plan every table, which checks all of its arguments."""
        registry.DEFINED.update(self.statistics)
        for name in self.spec.get("define", []):
            run_definitions(name, self.files[name])
        tables = []
        for kind, entry in self.entries():
            try:
                tables.append(Table(entry["name"], kind, self._plan(kind, dict(entry), machine)))
            except InputError as error:
                raise InputError(f"In [[{kind}]] {entry['name']!r}: {error}") from None
        return tables

    def _plan(self, kind: str, arguments: dict[str, Any], machine: dict[str, Any]) -> Plan:
        del arguments["name"]
        count = arguments.pop("n_resamples", self.spec.get("n_resamples"))
        simulator = Simulator(
            n_resamples=count,
            rng=self.spec["seed"],
            dtype=self.spec.get("dtype", "float64"),
            **machine,
        )
        if isinstance(data := arguments.get("data"), str):
            reading = {name: arguments.pop(name) for name in _READING if name in arguments}
            arguments["data"] = read_lifetimes(
                io.BytesIO(self.files[data]) if data in self.files else data, **reading
            )
        return KINDS[kind](simulator, **arguments)


def _source(entry: Statistic) -> str:
    """Its code, and the plain values that it takes from its surroundings."""
    function = inspect.unwrap(entry.formula)
    if not isinstance(function, types.FunctionType):
        raise InputError(
            f"A study cannot tell when {entry.name} changes. Put it in a file, and list that under "
            "define."
        )
    try:
        code = inspect.getsource(function)
    except OSError:
        code = marshal.dumps(function.__code__.replace(co_filename="", co_firstlineno=1), 2).hex()
    around = inspect.getclosurevars(function)
    plain = {
        k: v
        for k, v in {**around.globals, **around.nonlocals}.items()
        if isinstance(v, int | float | str | tuple | list)
    }
    return repr((code, function.__defaults__, plain, entry.tail, entry.ageing, str(entry.null)))


def run_definitions(name: str, source: bytes) -> None:
    """Run a file of the user's statistics, and make its plain functions known by name too."""
    module = types.ModuleType("gpurel_definitions_" + hashlib.sha256(source).hexdigest()[:12])
    module.__file__, before = name, dict(registry.DEFINED)
    sys.modules[module.__name__] = module
    try:
        exec(compile(source, name, "exec"), vars(module))
    except Exception as error:  # whatever a user's code raises
        raise InputError(
            f"{name} cannot be imported: {type(error).__name__}: {error}. Mend it."
        ) from None
    for key, entry in registry.DEFINED.items():
        if entry is not before.get(key) and key in registry.catalogue():
            raise InputError(f"{name} defines {key}, which the catalogue has already. Rename it.")
    for key, value in vars(module).items():
        if isinstance(value, Statistic) and not entry_of(value).traits.builtin:
            registry.DEFINED[_checks.canonical(key)] = value
        elif isinstance(value, types.FunctionType) and value.__module__ == module.__name__:
            registry.define(registry.expand(value)[0])


def _check_entry(kind: str, entry: Any, taken: set[str]) -> None:
    parameters = dict(inspect.signature(KINDS[kind]).parameters)
    own = {name: p for name, p in parameters.items() if name not in ("simulator", "recorder")}
    reading = _READING if isinstance(entry.get("data"), str) else []
    for key in entry.keys() - {*own, *reading, "name", "n_resamples"}:
        raise unknown_name(f"key in [[{kind}]]", key, [*own, *reading, "name", "n_resamples"])
    for key in ("name", *(name for name, p in own.items() if p.default is p.empty)):
        if key not in entry:
            raise InputError(f"A [[{kind}]] table lacks the key {key!r}. Add it.")
    if (name := file_name(entry["name"]).casefold()) in taken:
        raise InputError(f"Two tables are called {name!r}. Give each its own name.")
    taken.add(name)


def file_name(name: Any) -> str:
    """A table's name, which must not lead out of its folder."""
    if not (isinstance(name, str) and _NAME.fullmatch(name)):
        raise InputError(
            f"{name!r} cannot name a table's file. Use letters, digits, '_', '.' and '-'."
        )
    return name


def _check(spec: dict[str, Any]) -> None:
    if spec.get("format_version") != FORMAT_VERSION:
        raise InputError(
            f"The study's format_version is {spec.get('format_version')!r}. This gpurel reads "
            f"format_version = {FORMAT_VERSION}: write that, or upgrade gpurel."
        )
    for key in spec.keys() - {*_SETTINGS, *KINDS}:
        raise unknown_name("key in the study", key, [*_SETTINGS, *KINDS])
    if "seed" not in spec:
        raise InputError("A study needs a seed, so that it can resume. Add, for example, seed = 1.")
    taken: set[str] = set()
    for kind in KINDS.keys() & spec.keys():
        if not (
            isinstance(spec[kind], list) and all(isinstance(entry, dict) for entry in spec[kind])
        ):
            raise InputError(f"Write each {kind} table under [[{kind}]], with double brackets.")
        for entry in spec[kind]:
            _check_entry(kind, entry, taken)
    if not taken:
        raise InputError(
            f"The study has no table. Add one of {', '.join(f'[[{k}]]' for k in KINDS)}."
        )


def load(source: Any, define: Sequence[Any] = (), **overrides: Any) -> Study:
    """Read a study from a path, a URL or a mapping. Its files are named relative to it."""
    folder = "" if isinstance(source, Mapping) else posixpath.dirname(str(source))
    try:
        spec = (
            dict(source)
            if isinstance(source, Mapping)
            else tomllib.loads(storage.read(str(source)).decode("utf-8-sig"))
        )
        spec = json.loads(json.dumps(spec | {k: v for k, v in overrides.items() if v is not None}))
    except (tomllib.TOMLDecodeError, UnicodeError, TypeError) as error:
        raise InputError(
            f"The study must be UTF-8 TOML, of numbers, text and lists: {error}."
        ) from None
    _check(spec)
    study = Study(spec, {}, {})
    listed = _names.several(spec["define"], "define") if spec.get("define") else []
    data = [entry["data"] for _, entry in study.entries() if isinstance(entry.get("data"), str)]
    for name in map(str, [*listed, *(path for path in data if not path.startswith("dataset:"))]):
        study.files[name] = storage.read(name if "://" in name else posixpath.join(folder, name))
    study.files.update({str(path): storage.read(str(path)) for path in define})
    spec["define"] = list(dict.fromkeys(map(str, [*listed, *define])))
    for name in spec["define"]:
        run_definitions(name, study.files[name])
    for _, entry in study.entries():
        for name in (
            _names.head(str(s)) for s in _names.several(entry["statistics"], "statistics")
        ):
            found = registry.DEFINED.get(name) if name not in registry.catalogue() else None
            if found and not any(
                name.encode() in study.files[file].lower().replace(b"-", b"_")
                for file in spec["define"]
            ):
                study.statistics[name] = found
    return study
