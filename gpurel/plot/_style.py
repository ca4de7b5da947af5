"""The look that all plots share. It changes none of Matplotlib's global settings."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal

from gpurel._errors import InputError
from gpurel._text import for_plot

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Place = Literal["best", "upper left", "upper right", "lower right"]
# Okabe and Ito's (2008) colours, which stay apart for colour-blind readers.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
MARKERS = "osD^vPX"
DASHES = ("-", "--", ":", "-.")
REFERENCE: dict[str, Any] = {"color": "0.35", "linewidth": 0.9, "linestyle": "--"}
SIZE = (5.6, 4.0)
_MOST_MARKERS = 150


def require_matplotlib() -> None:
    try:
        import matplotlib  # noqa: F401
    except ImportError:
        raise InputError(
            'Plots need Matplotlib. Run pip install ".[plot]" in gpurel\'s folder.'
        ) from None


def axes(ax: Axes | None, xlabel: Any, ylabel: Any) -> Axes:
    if ax is None:
        require_matplotlib()
        import matplotlib.pyplot as plt

        _, ax = plt.subplots(figsize=SIZE, layout="constrained")
    ax.set(xlabel=for_plot(xlabel), ylabel=for_plot(ylabel))
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def next_colour(ax: Axes) -> str:
    """A new colour for each data set that is drawn on the same axes."""
    return COLOURS[sum(line.get_gid() == "data" for line in ax.lines) % len(COLOURS)]


def points(ax: Axes, x: Any, y: Any, label: str, linestyle: str = "none") -> None:
    if x.size <= _MOST_MARKERS:
        size = 4.0
    elif linestyle == "none":
        size = 1.5
    else:
        size = 0.0  # the line shows the points
    ax.plot(
        x,
        y,
        marker="o",
        linestyle=linestyle,
        color=next_colour(ax),
        gid="data",
        label=for_plot(label),
        markersize=size,
        linewidth=1.2,
        rasterized=x.size > 10_000,
    )


def finish(ax: Axes, place: Place = "best", title: str | None = None) -> Axes:
    count = len(ax.get_legend_handles_labels()[1])
    if count > 8:
        ax.legend(
            frameon=False,
            fontsize="x-small",
            loc="upper left",
            bbox_to_anchor=(1, 1),
            ncols=1 + count // 24,
            title=title,
            title_fontsize="x-small",
        )
    elif count:
        ax.legend(edgecolor="none", framealpha=0.9, fontsize="small", loc=place, title=title)
    return ax
