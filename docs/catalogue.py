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

if __name__ == "__main__":
    print(OPENING)
    for kind, rows in contents().items():
        title, text, columns = SECTIONS[kind]
        print(f"\n## {title}\n\n{text}\n\n| {' | '.join(columns.split())} |")
        print("| --- " * len(columns.split()) + "|")
        for row in rows:
            cells = (row[column].replace("|", r"\|") for column in columns.split()[1:])
            print(f"| `{row['name']}` | {' | '.join(cells)} |")
