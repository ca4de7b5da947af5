"""Chooses the default battery: the sets of tests whose worst shortfall in power is least.

The shortfall against a law is how far a set's combined test lies below the best single test.
"""

import itertools
import warnings

import numpy as np

import gpurel as gr
from gpurel._catalogue import takes
from gpurel._inference.significance import battery

LAWS = {
    "increasing": ["weibull:1.4", "gamma:1.8", "lfr:1.5"],
    "decreasing": ["weibull:0.75", "lomax:3"],
    "bathtub": ["bathtub:0.6", "power:0.5"],
    "humped": ["lognormal:1", "lognormal:1.2"],
}
N, COUNT, ALPHA = 40, 20_000, 0.05
PLANS = {"none": None, "type1": "type1:1.5", "random": "exponential:0.4"}


def pvalues(entry, censoring):
    """Two-sided p-values under the null, then under each law."""
    options = {"censoring": censoring, "n_resamples": COUNT}
    null = gr.null_distribution(entry, N, rng=1, **options).values
    values = [
        null,
        *(
            gr.sampling_distribution(entry, N, law, rng=2, **options).values
            for law in itertools.chain(*LAWS.values())
        ),
    ]
    lower, upper = (
        np.searchsorted(np.sort(null), values, "right") / COUNT,
        1 - np.searchsorted(np.sort(null), values) / COUNT,
    )
    return (
        {"upper": upper, "lower": lower}[entry.tail]
        if entry.traits.omnibus
        else 2 * np.minimum(lower, upper)
    )


def power(tables):
    least = np.min(tables, axis=0)
    return np.mean(least[1:] < np.quantile(least[0], ALPHA), axis=1)


def candidates(kind):
    for entry in battery._chosen("all", kind):
        if (
            not entry.traits.same_as
            and entry.traits.max_n > 10**6
            and entry.takes is not takes.TYPE2
            and entry.traits.limit is None
        ):
            if (
                entry.name == "gwse_t"
            ):  # it is kept for the published tables; gwse_signed corrects it
                continue
            try:
                yield entry.name, pvalues(entry, PLANS[kind])
            except gr.NotApplicableError:
                continue


def main():
    warnings.simplefilter("ignore")
    print(
        f"| censoring | tests | {' | '.join(LAWS)} | worst shortfall |\n| --- | --- "
        f"{'| ---: ' * 5}|"
    )
    for kind in PLANS:
        tables = {name: table.astype(np.float32) for name, table in candidates(kind)}
        single = {name: power([table]) for name, table in tables.items()}
        envelope = np.max(list(single.values()), axis=0)
        leaders = {max(single, key=lambda name, k=k: single[name][k]) for k in range(envelope.size)}
        leaders |= set(sorted(single, key=lambda name: -single[name].mean())[:8])
        default = tuple(entry.name for entry in battery._chosen(None, kind))
        sets = [s for size in (1, 2, 3, 4) for s in itertools.combinations(sorted(leaders), size)]
        powers = {s: power([tables[name] for name in s]) for s in [*sets, default]}
        ranked = sorted(sets, key=lambda s: np.max(envelope - powers[s]))
        best_by_size = {len(s): s for s in ranked[::-1]}
        for s in {
            frozenset(s): s for s in (*(best_by_size[k] for k in sorted(best_by_size)), default)
        }.values():
            by_shape = np.split(powers[s], np.cumsum([len(laws) for laws in LAWS.values()])[:-1])
            figures = " | ".join(
                f"{x:.2f}" for x in (*map(np.mean, by_shape), np.max(envelope - powers[s]))
            )
            print(f"| {kind} | {', '.join(s)}{' (default)' * (s == default)} | {figures} |")


if __name__ == "__main__":
    main()
