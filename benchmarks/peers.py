"""Times gpurel beside its peers in one run, and checks that all give the same answers.

    python benchmarks/peers.py [--n 10 50 500] [--peers scipy numba jax drjit] [--picture FILE]

Each figure is the best of several rounds, in which the implementations take turns. Compilation is
left out. For one thread the whole process is confined to one core.
"""

import argparse
import importlib
import os
import time
import warnings

import numpy as np

import gpurel as gr
from gpurel._cli.benchmark import workloads

NAMES = {"gpurel": "gpurel", "scipy": "SciPy", "numba": "Numba", "jax": "JAX", "drjit": "Dr.Jit"}
VALUES = 4 * 10**7  # sampled in each timed call; slow peers get an eighth, as their cost is linear


def confine(cores):
    for thread in os.listdir("/proc/self/task"):
        os.sched_setaffinity(int(thread), cores)


def measure(workload, n, peers, rounds):
    """Nanoseconds for each sampled value."""
    runs = {"gpurel": workloads.GPUREL[workload]} | {
        name: peer.WORKLOADS[workload] for name, peer in peers.items() if workload in peer.WORKLOADS
    }
    if n > 100:
        runs.pop("drjit", None)  # its unrolled kernels take minutes to compile
    counts = {name: VALUES // n // (1 if name in ("gpurel", "drjit") else 8) for name in runs}
    answers, best = {name: run(n, counts[name]) for name, run in runs.items()}, {}
    for name, answer in answers.items():
        sizes = counts[name], counts["gpurel"]
        agree = workloads.agree_by_chance(workload, answer, answers["gpurel"], sizes)
        assert agree, f"{name} disagrees with gpurel on {workload}"
    for _ in range(rounds):
        for name, run in runs.items():
            time.sleep(0.02)  # lets the last one's idle threads stop spinning
            began = time.perf_counter()
            run(n, counts[name])
            cost = (
                (time.perf_counter() - began)
                * 1e9
                / (counts[name] * n * workloads.SAMPLES[workload])
            )
            best[name] = min(cost, best.get(name, np.inf))
    return best


def draw(results, path):
    import matplotlib.pyplot as plt

    figure, ax = plt.subplots(figsize=(7, 3), layout="constrained")
    colours = ("#0072B2", "#999999", "#E69F00", "#009E73", "#CC79A7")
    for k, (name, colour) in enumerate(zip(NAMES, colours, strict=True)):
        shown = {
            i: best["scipy"] / best[name] for i, best in enumerate(results.values()) if name in best
        }
        bars = ax.bar(
            np.array(list(shown)) + 0.17 * (k - 2),
            shown.values(),
            0.16,
            color=colour,
            label=NAMES[name],
        )
        ax.bar_label(bars, fmt="%.0f" if name == "scipy" else "%.1f", fontsize=6.5)
    labels = (
        "fgcre\nnull",
        "Anderson-\nDarling null",
        "your own\nstatistic",
        "power against\na gamma law",
        "BCa\ninterval",
        "power\ntable",
    )
    ax.set_xticks(range(len(results)), labels, fontsize=9)
    ax.set(ylabel="Speed, as a multiple of SciPy's", ymargin=0.2)
    ax.spines[["top", "right"]].set_visible(False)
    ax.legend(frameon=False, ncols=5, fontsize=9, loc="upper center")
    figure.savefig(path, dpi=130)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--n", type=int, nargs="+", default=[10, 50, 500])
    parser.add_argument("--peers", nargs="+", default=list(NAMES)[1:])
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--picture")
    arguments = parser.parse_args()
    warnings.filterwarnings("ignore", "With beta > 1")
    os.environ.setdefault("GPUREL_BACKEND", "native")
    peers, cores = (
        {name: importlib.import_module(f"peer_{name}") for name in arguments.peers},
        sorted(os.sched_getaffinity(0)),
    )
    print("gpurel on", gr.null_distribution("gini", 5).run.device, "\n")
    print(
        f"| threads | n | workload | gpurel, ns a value | "
        f"{' | '.join(NAMES[name] for name in peers)} |"
    )
    print("| --- " * 3 + "| ---: " * (1 + len(peers)) + "|")
    for threads in dict.fromkeys((len(cores), 1)):
        confine(cores[:threads])
        for peer in peers.values():
            peer.use_threads(threads)
        for n in arguments.n:
            results = {
                workload: measure(workload, n, peers, arguments.rounds)
                for workload in workloads.GPUREL
            }
            for workload, best in results.items():
                ratios = (
                    f"{best[name] / best['gpurel']:.1f}" if name in best else "" for name in peers
                )
                print(
                    f"| {threads} | {n} | {workload} | {best['gpurel']:.2f} | "
                    f"{' | '.join(ratios)} |",
                    flush=True,
                )
            if arguments.picture and (threads, n) == (len(cores), 50):
                draw(results, arguments.picture)


if __name__ == "__main__":
    main()
