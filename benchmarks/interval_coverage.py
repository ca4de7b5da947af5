"""Measures the coverage of each bootstrap method's 95% interval, for exponential lifetimes."""

import gpurel as gr

SIZES = (20, 50, 200)

if __name__ == "__main__":
    print(
        f"| method | "
        f"{' | '.join(f'`{name}`, n = {n}' for name in ('cre', 'crex') for n in SIZES)} |"
    )
    print("| --- " + "| ---: " * 6 + "|")
    for method in ("percentile", "basic", "normal", "bca", "studentized"):
        table = gr.accuracy(
            ["cre", "crex"], "exponential", SIZES, coverage=method, n_resamples=2000, rng=1
        )
        print(
            f"| {method} | {' | '.join(f'{share:.3f}' for share in table.coverage)} |", flush=True
        )
