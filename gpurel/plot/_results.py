"""Plots of simulated results."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from gpurel import _checks
from gpurel._errors import InputError
from gpurel._inference.distributions import default_alternative
from gpurel._inference.intervals.shortage import TOO_FEW
from gpurel._inference.significance.single import AT_FLOOR
from gpurel._text import for_plot
from gpurel._types import Real
from gpurel.plot._style import COLOURS, DASHES, MARKERS, REFERENCE, axes, finish

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

    from gpurel._inference.distributions import SimulatedDistribution
    from gpurel._inference.intervals.result import BootstrapResult
    from gpurel._inference.significance.single import TestResult

_Z = 1.96
_CROWDED = 8  # curves


def _require(table: Any, columns: Sequence[str], maker: str) -> None:
    if not {*columns} <= {*getattr(table, "columns", ())}:
        raise InputError(f"This plot takes the table that {maker} returns.")


def _series(table: Any, keys: Sequence[str]) -> Iterator[tuple[str, dict[str, Any], Any]]:
    """Each curve's label, style and rows. The first key that varies sets the colour."""
    varying = [key for key in keys if table[key].nunique(dropna=False) > 1] or list(keys[:1])
    firsts, others = dict[Any, int](), dict[Any, int]()
    for values, rows in table.groupby(varying, sort=False, dropna=False):
        first = firsts.setdefault(values[0], len(firsts))
        other = others.setdefault(str(values[1:]), len(others))
        words = (
            v if isinstance(v, str) else f"{k} = {v:g}"
            for k, v in zip(varying, values, strict=True)
            if v == v
        )
        dashes = DASHES[(other + first // len(COLOURS)) % len(DASHES)]
        style = {
            "color": COLOURS[first % len(COLOURS)],
            "marker": MARKERS[first % len(MARKERS)],
            "linestyle": dashes,
        }
        yield for_plot(", ".join(words)), style, rows


def _curves(ax: Axes, table: Any, x: str, y: str, keys: Sequence[str]) -> str | None:
    """A curve for each test and setting, whose label ends with the test's alternative.

    A crowded legend has no room for that, so the commonest is returned instead, as its title.
    """
    is_named = "alternative" in table  # a table that version 0.1.0 wrote has no such column
    if is_named and table.groupby("statistic")["alternative"].nunique().max() > 1:
        keys, is_named = [*keys, "alternative"], False
    series = list(_series(table, keys))
    usual = table["alternative"].mode()[0] if is_named and len(series) > _CROWDED else None
    for label, style, unordered in series:
        rows = unordered.sort_values(x)
        if is_named and (own := rows["alternative"].iloc[0]) != usual:
            label += for_plot(f" ({own})")
        margin = _Z * rows["standard_error"]
        ax.plot(rows[x], rows[y], label=label, markersize=3.5, linewidth=1.2, **style)
        ax.fill_between(
            rows[x],
            rows[y] - margin,
            rows[y] + margin,
            color=style["color"],
            alpha=0.2,
            linewidth=0,
        )
    if x == "n":
        ax.locator_params(axis="x", integer=True)
    return usual and f"Alternative, unless named: {usual}"


def power(table: pd.DataFrame, ax: Axes | None = None) -> Axes:
    """Draw power against the distribution's parameter, or else n, with 95% Monte Carlo bands."""
    keys = ["statistic", "distribution", "parameter", "n", "alpha"]
    _require(table, [*keys, "power"], "gpurel.power")
    varies = table["parameter"].notna().all() and table["parameter"].nunique() > 1
    x = "parameter" if varies else "n"
    families = " or ".join(table["distribution"].unique())
    ax = axes(ax, f"Parameter of {families}" if x == "parameter" else "Sample size n", "Power")
    for alpha in table["alpha"].unique():
        ax.axhline(alpha, **REFERENCE)
    title = _curves(ax, table, x, "power", [key for key in keys if key != x])
    ax.set_ylim(0, 1.02)
    return finish(ax, title=title)


def critical_values(table: pd.DataFrame, ax: Axes | None = None) -> Axes:
    """Draw critical values against n, with 95% Monte Carlo bands."""
    _require(table, ["n", "critical_value"], "gpurel.critical_values")
    names = table["statistic"].unique()
    ylabel = f"Critical value of {names[0]}" if len(names) == 1 else "Critical value"
    ax = axes(ax, "Sample size n", ylabel)
    title = _curves(ax, table, "n", "critical_value", ["statistic", "alpha", "tail"])
    return finish(ax, title=title)


def _histogram(ax: Axes, values: Any, label: str) -> None:
    finite = values[np.isfinite(values)]
    if not finite.size:
        return
    ends = np.quantile(finite, [0.0005, 0.9995])
    bins = int(np.clip(np.sqrt(finite.size) / 2, 10, 100))
    distinct = np.unique(finite[:20_000])
    if 1 < distinct.size < 3 * bins and np.ptp(ends) < 300 * (step := np.diff(distinct).min()):
        bins = np.arange(ends[0] - step / 2, ends[1] + step, step)  # type: ignore[assignment]
    counts, edges = np.histogram(finite, bins, range=tuple(ends))
    ax.stairs(
        counts / (finite.size * np.diff(edges)),
        edges,
        fill=True,
        color=COLOURS[0],
        alpha=0.45,
        label=label,
    )
    ax.margins(y=0.25)


def _is_at_floor(null: SimulatedDistribution, observed: Any, pvalue: float) -> bool:
    if hasattr(observed, "note"):
        return AT_FLOOR in observed.note
    return bool(pvalue <= null.pvalue(np.array([-1, 1]) * np.finfo(float).max / 2).min())


def null_distribution(
    null: SimulatedDistribution, observed: Real | TestResult | None = None, ax: Axes | None = None
) -> Axes:
    """Draw a simulated distribution, and an observed value or test result against it."""
    if not hasattr(null, "run") or np.ndim(getattr(null, "values", 0)) != 1:
        raise InputError(
            "This plot takes what gpurel.null_distribution returns for a scalar statistic."
        )
    ax = axes(ax, null.statistic, "Density")
    _histogram(ax, null.values, for_plot(f"{null.distribution}, n = {null.n}"))
    if observed is not None:
        value = _checks.number("observed", getattr(observed, "statistic", observed))
        pvalue = observed.pvalue if hasattr(observed, "pvalue") else null.pvalue(value)
        floor = f", {AT_FLOOR}" if _is_at_floor(null, observed, float(pvalue)) else ""
        side = getattr(observed, "alternative", None) or default_alternative(null)
        label = f"Observed: {value:.4g} (p = {pvalue:.2g}{floor}; {side})"
        ax.axvline(value, ymax=0.82, color=COLOURS[1], label=label)
    return finish(ax, "upper right")


def _caveat(notes: Sequence[str]) -> str:
    return f" ({TOO_FEW})" if any(TOO_FEW in note for note in notes) else ""


def _components(result: Any) -> Any:
    if not hasattr(result, "bootstrap_distribution"):
        raise InputError("This plot takes what gpurel.bootstrap returns.")
    return result.table


def _open_side(table: pd.DataFrame) -> str:
    """What a legend says of one-sided intervals."""
    has_low, has_high = (np.isfinite(table[end]).any() for end in ("low", "high"))
    if has_low == has_high:
        return "" if np.isfinite(table[["low", "high"]]).all(axis=None) else ", in part unbounded"
    return f", with no {'upper' if has_low else 'lower'} limit"


def bootstrap(
    result: BootstrapResult, ax: Axes | None = None, *, component: int | np.integer[Any] = 0
) -> Axes:
    """Draw the bootstrap distribution of one component, with its estimate and interval."""
    table = _components(result)
    row = table.iloc[_checks.whole("component", component, 0, len(table) - 1)]
    ax = axes(ax, row["statistic"], "Density")
    _histogram(ax, np.atleast_2d(result.bootstrap_distribution)[component], "Resamples")
    if not np.isnan(estimate := row["estimate"]):
        ax.axvline(estimate, ymax=0.82, color=COLOURS[1], label=f"Estimate: {estimate:.4g}")
    name = f"{100 * result.confidence_level:g}% {row['method'].replace('bca', 'BCa')} interval"
    name += _open_side(table.iloc[[component]]) + _caveat([row["note"]])
    for k, limit in enumerate(filter(np.isfinite, row[["low", "high"]])):
        ax.axvline(limit, ymax=0.82, label=None if k else name, **REFERENCE)
    return finish(ax, "upper right")


def _edge(rows: pd.DataFrame, end: str, table: pd.DataFrame) -> Any:
    """An open side is drawn as far as the estimate, and a stray infinite limit off the axes."""
    if not np.isfinite(table[end]).any():
        return rows["estimate"]
    return rows[end].clip(*_extent(table, 100))


def _extent(table: pd.DataFrame, margin: float) -> tuple[float, float]:
    """The range of the finite values, widened at each end by a multiple of itself."""
    values = table[["low", "estimate", "high"]].to_numpy()
    values = values[np.isfinite(values)]
    return values.min() - margin * np.ptp(values), values.max() + margin * np.ptp(values)


def band(result: BootstrapResult, ax: Axes | None = None) -> Axes:
    """Draw a bootstrapped curve, such as a dynamic measure over ages, with its band."""
    table = _components(result).dropna(subset="at")
    names = table["statistic"].str.replace(r":[tp]=[^:]*", "", regex=True)
    if len(table) < 2:
        raise InputError(
            "A band needs a curve. Bootstrap a measure at several ages, as in mrl:t=0..100/10."
        )
    shares = names.str.match("ttt|quantile").all()
    ax = axes(ax, "Share of failures" if shares else "Age t", " and ".join(names.unique()))
    kind = (
        f"{100 * result.confidence_level:g}% "
        f"{'simultaneous' if result.simultaneous else 'pointwise'} band"
        f"{_open_side(table)}{_caveat(table['note'])}"
    )
    for name, style, unordered in _series(table.assign(statistic=names), ["statistic"]):
        rows = unordered.sort_values("at")
        low, high = (_edge(rows, end, table) for end in ("low", "high"))
        ax.plot(rows["at"], rows["estimate"], color=style["color"], label=name)
        ax.fill_between(
            rows["at"], low, high, color=style["color"], alpha=0.2, linewidth=0, label=kind
        )
    if any(np.isinf(x).any() and np.isfinite(x).any() for x in (table["low"], table["high"])):
        ax.set_ylim(_extent(table, 0.1))
    return finish(ax)


def efficiency(table: pd.DataFrame, ax: Axes | None = None) -> Axes:
    """Draw both efficiencies of a compound design against the weight on cost."""
    _require(table, ["weight", "cost_efficiency"], "gpurel.designs.efficiency_curve")
    ax = axes(ax, "Weight on cost", "Efficiency")
    names = {
        "cost": "Cost: least over actual",
        "criterion": f"{table['criterion'].iloc[0]}: actual over greatest",
    }
    for k, (column, name) in enumerate(names.items()):
        ax.step(
            table["weight"],
            table[f"{column}_efficiency"],
            DASHES[k],
            where="mid",
            color=COLOURS[k],
            label=name,
        )
    ax.set_xlim(0, 1)
    return finish(ax)
