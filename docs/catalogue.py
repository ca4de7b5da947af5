"""Writes the catalogue page: python docs/catalogue.py > docs/catalogue.md"""

from gpurel._cli.about import contents

SECTIONS = {
    "statistics": (
        "Tests",
        "`tail` is where a test rejects by default, and `ageing` the tail that signals an "
        "increasing\nhazard. Tests for complete data also apply, exactly, to tests that stopped at "
        "a failure.",
        "name description parameters null data tail ageing source remark",
    ),
    "measures": (
        "Measures",
        "[Measures](measures.md) explains `t`, `horizon` and `first_interval`.",
        "name description parameters source",
    ),
    "distributions": (
        "Distributions",
        "Bare values go in this order, so `exponential:2` has rate 2. `scale` multiplies the "
        "lifetimes.\nA frozen SciPy law, a quantile function or a system also serves wherever "
        "these do.",
        "name description parameters",
    ),
    "datasets": (
        "Data sets",
        "Use them as `dataset:NAME`, or through `gpurel.datasets.load`.",
        "name description",
    ),
}
OPENING = """# Catalogue

This page is generated from the code by `docs/catalogue.py`; `gpurel list` shows the same.

The same text names things in Python, on the command line and in study files. It ignores case and
`-` against `_`. Parameters follow colons, and take lists and ranges: `fgcre:beta=0.6,0.8`,
`gamma:1..3/0.25`, `weibull:shape=1.5:scale=100`. One text stands for at most 10,000 values."""

IN_R = (
    "The tests in R",
    "These are the names in exptest 1.2, EWGoF 2.2.2 and NSM3 1.20. gpurel lacks only EWGoF's Wald "
    "and\nlikelihood-ratio tests of the Weibull shape, whose score test is `cox_oakes`. A package "
    "may report\na standardised form.",
    "name in_r difference",
)


def print_section(rows, title, text, columns):
    print(f"\n## {title}\n\n{text}\n\n| {' | '.join(columns.replace('in_r', 'R').split())} |")
    print("| --- " * len(columns.split()) + "|")
    for row in rows:
        cells = (row[column].replace("|", r"\|") for column in columns.split()[1:])
        print(f"| `{row['name']}` | {' | '.join(cells)} |")


if __name__ == "__main__":
    print(OPENING)
    for kind, rows in contents().items():
        print_section(rows, *SECTIONS[kind])
        if kind == "statistics":
            print_section([row for row in rows if row["in_r"]], *IN_R)
