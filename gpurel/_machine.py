"""The processors and memory that this process may use, container limits included."""

from __future__ import annotations

import functools
import math
import os
import platform
from pathlib import Path

from gpurel._errors import InputError

CGROUPS = Path("/sys/fs/cgroup")
_ALWAYS_FITS = 2**26


def is_arm() -> bool:
    return platform.machine().lower() in ("aarch64", "arm64")


def _read(path: Path) -> list[str]:
    try:
        return path.read_text().split()
    except OSError:
        return []


def _groups() -> list[Path]:
    """This process's control group and its ancestors, any of which may hold the limit."""
    own = [CGROUPS / line[4:] for line in _read(Path("/proc/self/cgroup")) if line[:4] == "0::/"]
    nested = [group for path in own for group in (path, *path.parents) if CGROUPS in group.parents]
    return [CGROUPS, *nested]


@functools.cache
def _cpu_quota() -> float:
    old = _read(CGROUPS / "cpu/cpu.cfs_quota_us") + _read(CGROUPS / "cpu/cpu.cfs_period_us")
    limits = [old, *(_read(group / "cpu.max") for group in _groups())]
    shares = [
        int(pair[0]) / int(pair[1]) for pair in limits if len(pair) == 2 and pair[0].isdigit()
    ]
    return min(shares, default=math.inf)


def cpus() -> int:
    """How many threads can run at once."""
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return max(1, math.ceil(min(allowed or 1, _cpu_quota())))


def memory() -> float:
    """How many bytes could still be allocated, as far as the system tells."""
    files = [CGROUPS / "memory/memory.limit_in_bytes", *(g / "memory.max" for g in _groups())]
    limits = [int(word) for file in files for word in _read(file) if word.isdigit()]
    info = _read(Path("/proc/meminfo"))
    if "MemAvailable:" in info:
        limits.append(int(info[info.index("MemAvailable:") + 1]) * 1024)
    elif hasattr(os, "sysconf"):
        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    return min([*limits, _address_space()])


def _address_space() -> float:
    """What is left under ``ulimit -v``, where Linux tells."""
    words, status = _read(Path("/proc/self/limits")), _read(Path("/proc/self/status"))
    limit = words[words.index("address") + 2] if "address" in words else ""
    if not limit.isdigit() or "VmSize:" not in status:
        return math.inf
    return int(limit) - 1024 * int(status[status.index("VmSize:") + 1])


def copies_that_fit(size: int, wanted: int, what: str, remedy: str = "Use a smaller n.") -> int:
    """How many of `wanted` allocations of `size` bytes fit. It is an error if none does."""
    if size * wanted <= _ALWAYS_FITS:
        return wanted
    free = memory()
    if size > 0.9 * free:
        raise InputError(
            f"{what} would take {size / 1e9:,.1f} GB of memory, but {free / 1e9:,.1f} GB is free. "
            + remedy
        )
    return max(1, int(min(wanted, 0.5 * free / size)))
