"""Which shard of an array job this process is."""

from __future__ import annotations

import os
import re
from typing import Any

from gpurel import _checks
from gpurel._errors import InputError

MAX_SHARDS = 100_000
# AWS Batch, Google Batch, Kubernetes and Slurm. Only Slurm's indices can start elsewhere than 0.
INDEX_VARIABLES = (
    "AWS_BATCH_JOB_ARRAY_INDEX",
    "BATCH_TASK_INDEX",
    "JOB_COMPLETION_INDEX",
    "SLURM_ARRAY_TASK_ID",
)


def _variable(name: str, default: int = 0) -> int:
    text = os.environ.get(name) or str(default)
    if not re.fullmatch(r"[0-9]{1,9}", text):
        raise InputError(f"{name} is {text!r}, which is no index. Use --shard I/K instead.")
    return int(text)


def _from_environment() -> int:
    indices = {name: _variable(name) for name in INDEX_VARIABLES if os.environ.get(name)}
    if (slurm := INDEX_VARIABLES[-1]) in indices:
        step = max(1, _variable("SLURM_ARRAY_TASK_STEP", 1))
        indices[slurm] = (indices[slurm] - _variable("SLURM_ARRAY_TASK_MIN")) // step
    if len(set(indices.values())) != 1:
        raise InputError(
            f"--shards needs one index from an array job, in {', '.join(INDEX_VARIABLES)}, but "
            f"found {indices or 'none'}. Use --shard I/K instead."
        )
    return indices.popitem()[1]


def which(shard: Any, shards: int | None) -> tuple[int, int] | None:
    """This process's index and the number of shards, or None for a run of the whole study."""
    if isinstance(shard, str):
        if (
            not (match := re.fullmatch(r"([0-9]{1,9})/([0-9]{1,9})", shard.strip()))
            or shards is not None
        ):
            raise InputError(
                f"Write the shard as I/K, such as 3/8, and not {shard!r}; --shards then has no use."
            )
        shard, shards = map(int, match.groups())
    if shards is None:
        if shard is not None:
            raise InputError("A shard needs the number of shards too. Write shard='3/8'.")
        return None
    shards = _checks.whole("The number of shards", shards, 1, MAX_SHARDS)
    index = _from_environment() if shard is None else shard
    return _checks.whole("The shard's index, which counts from 0,", index, 0, shards - 1), shards
