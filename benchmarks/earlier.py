"""Times this gpurel against another build of it, which take turns in one run.

    git worktree add ../earlier 519e36e && pip install --no-deps --target ../built ../earlier
    python benchmarks/earlier.py ../built

Each figure is the other's time over this one's: the median over the turns.
"""

import argparse
import importlib.util
import os
import statistics
import subprocess
import sys
import time
import warnings
from pathlib import Path

VALUES = 10**8  # sampled in each timed call
WORKLOADS = [f"W{k}" for k in range(1, 7)]
SETTINGS = [  # n, threads and dtype
    (50, 2, "float64"),
    (50, 1, "float64"),
    (50, 2, "float32"),
    (10, 2, "float64"),
    (500, 2, "float64"),
    (50_000, 2, "float64"),
]


def serve():
    """Time each line's call. Both builds run this checkout's workloads."""
    path = Path(__file__).parents[1] / "gpurel" / "_cli" / "benchmark" / "workloads.py"
    spec = importlib.util.spec_from_file_location("workloads", path)
    spec.loader.exec_module(workloads := importlib.util.module_from_spec(spec))
    warnings.simplefilter("ignore")
    for workload, n, threads, dtype in map(str.split, sys.stdin):
        run, began = workloads.GPUREL[workload], time.perf_counter()
        run(int(n), VALUES // int(n), workers=int(threads), dtype=dtype, backend="native")
        print(time.perf_counter() - began, flush=True)


def start(folder):
    return subprocess.Popen(
        [sys.executable, __file__, "--serve"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        env=os.environ | {"PYTHONPATH": folder},
    )


def seconds(server, call):
    print(*call, file=server.stdin, flush=True)
    return float(server.stdout.readline())


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", help="that holds the other build")
    parser.add_argument("--turns", type=int, default=7)
    arguments = parser.parse_args()
    print(f"| n | threads | dtype | {' | '.join(WORKLOADS)} |")
    print("| --- " * 3 + "| ---: " * len(WORKLOADS) + "|")
    with start(arguments.folder) as other, start("") as this:
        for setting in SETTINGS:
            ratios = [
                statistics.median(
                    seconds(other, call) / seconds(this, call) for _ in range(arguments.turns)
                )
                for call in ((workload, *setting) for workload in WORKLOADS)
            ]
            cells = [*map(str, setting), *(f"{ratio:.2f}" for ratio in ratios)]
            print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    serve() if sys.argv[1:] == ["--serve"] else main()
