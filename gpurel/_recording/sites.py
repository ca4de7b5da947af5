"""Tells users' code from libraries, and finds the user's line at which something happened."""

from __future__ import annotations

import dis
import sys
import traceback
import types
from typing import Any, NamedTuple

_LIBRARIES = {"numpy", "scipy", "pandas", "gpurel", *sys.stdlib_module_names}
_STANDARD = getattr(traceback, "__file__", "").removesuffix("traceback.py")


class Site(NamedTuple):
    file: str
    line: int

    def __str__(self) -> str:
        return f"{self.file}, line {self.line}"


def is_library(module: Any) -> bool:
    """Whether a module of this name is Python's, ours or that of a library that we know."""
    top = module.partition(".")[0] if isinstance(module, str) else None
    if top not in _LIBRARIES:
        return False
    if top not in sys.stdlib_module_names:
        return True
    # A user's own statistics.py or code.py hides the standard one.
    file = getattr(sys.modules.get(top), "__file__", None)
    return not file or not file.endswith(".py") or file.startswith(_STANDARD)


def is_users(frame: types.FrameType) -> bool:
    return not is_library(frame.f_globals.get("__name__"))


def _users_frame() -> types.FrameType | None:
    frame: types.FrameType | None = sys._getframe(1)
    while frame and not is_users(frame):
        frame = frame.f_back
    return frame


def of_caller() -> Site | None:
    """The user's line that is running now."""
    frame = _users_frame()
    return Site(frame.f_code.co_filename, frame.f_lineno) if frame else None


def of_error(error: BaseException) -> tuple[Site | None, str]:
    """The user's last line on the way to an error, and the library function that it called."""
    site, called = None, ""
    for frame, line in traceback.walk_tb(error.__traceback__):
        module = frame.f_globals.get("__name__", "")
        if is_users(frame):
            site, called = Site(frame.f_code.co_filename, line), ""
        elif not called and not module.startswith(("gpurel", "numpy.lib.mixins")):
            called = _public_name(frame)
    return site, called


def _public_name(frame: types.FrameType) -> str:
    """Of the library function that runs in a frame, or nothing for a decorator's wrapper."""
    owner, wrapped = frame.f_locals.get("self"), frame.f_locals.get("hypotest_fun_in")
    name = getattr(wrapped, "__name__", frame.f_code.co_qualname)
    if "<locals>" in name:
        return ""
    module = frame.f_globals.get("__name__", "")
    if owner is not None:
        law = getattr(owner, "name", None) if module.startswith("scipy.stats") else None
        name = f"{law or type(owner).__name__}.{frame.f_code.co_name}".removesuffix(".__init__")
    parts = module.split(".")[: 2 if module.startswith(("scipy", "numpy")) else 1]
    return ".".join([*(part for part in parts if not part.startswith("_")), name])


def is_storing() -> bool:
    """Whether the user's line that is running now is assigning to an item."""
    frame = _users_frame()
    opcode = frame.f_code.co_code[frame.f_lasti] if frame else 0
    return dis.opname[opcode] in ("STORE_SUBSCR", "STORE_SLICE")


def of_function(function: Any) -> Site | None:
    """Where a user's function starts."""
    code = getattr(function, "__code__", None)
    if code is None or is_library(getattr(function, "__globals__", {}).get("__name__")):
        return None
    return Site(code.co_filename, code.co_firstlineno)
