"""Tells users' code from libraries, and finds the user's line at which something happened."""

from __future__ import annotations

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


def of_caller() -> Site | None:
    """The user's line that is running now."""
    frame: types.FrameType | None = sys._getframe(1)
    while frame and not is_users(frame):
        frame = frame.f_back
    return Site(frame.f_code.co_filename, frame.f_lineno) if frame else None


def of_error(error: BaseException) -> tuple[Site | None, str]:
    """The user's last line on the way to an error, and the library function that it called."""
    site, called = None, ""
    for frame, line in traceback.walk_tb(error.__traceback__):
        module = frame.f_globals.get("__name__", "")
        if is_users(frame):
            site, called = Site(frame.f_code.co_filename, line), ""
        elif not called and not module.startswith(("gpurel", "numpy.lib.mixins")):
            public = ".".join(part for part in module.split(".")[:2] if not part.startswith("_"))
            name = getattr(frame.f_locals.get("hypotest_fun_in"), "__name__", frame.f_code.co_name)
            called = f"{public}'s {name}"
    return site, called


def of_function(function: Any) -> Site | None:
    """Where a user's function starts."""
    code = getattr(function, "__code__", None)
    if code is None or is_library(getattr(function, "__globals__", {}).get("__name__")):
        return None
    return Site(code.co_filename, code.co_firstlineno)
