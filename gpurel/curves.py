"""The points of the usual diagnostic plots. Each function returns two arrays, x and y."""

from __future__ import annotations

import numpy as _np
from numpy.typing import NDArray as _NDArray

from gpurel import _calls, _formulas
from gpurel._data.lifetimes import in_time_order as _in_time_order
from gpurel._errors import NotApplicableError as _NotApplicableError
from gpurel._program.graph import Floats as _Floats
from gpurel._reader.objects import as_lifetimes as _as_lifetimes
from gpurel._types import Data as _Data

__all__ = ["exponential_qq", "kaplan_meier", "ttt_curve", "weibull_plot"]


def _with_failures(data: _Data) -> tuple[_Floats, _NDArray[_np.bool_]]:
    time, event = _in_time_order(_as_lifetimes(data))
    if not time[event].any():
        raise _NotApplicableError(
            "This curve needs a failure at a positive time. Use kaplan_meier."
        )
    return time, event


def kaplan_meier(data: _Data) -> tuple[_Floats, _Floats]:
    """Return each distinct time, and the estimated survival from then on (Kaplan and Meier 1958).

    Examples
    --------
    >>> time, survival = gr.curves.kaplan_meier(gr.Lifetimes([1, 2, 3, 4], [1, 0, 1, 0]))
    >>> survival.tolist()
    [0.75, 0.75, 0.375, 0.375]
    """
    time, event = _in_time_order(_as_lifetimes(data))
    last = _np.append(_np.diff(time) > 0, True)
    return time[last], _formulas.kaplan_meier(event)[last]


def ttt_curve(data: _Data) -> tuple[_Floats, _Floats]:
    """Return the share of the failures, and the share of the total time on test at each.

    A concave curve suggests an increasing hazard. Survivors add to the time on test (Barlow and
    Campo 1975). If some outlast the last of r failures, the end of the test is one more point, and
    the shares are i / (r + 1): a constant hazard then still follows the diagonal.

    Examples
    --------
    >>> gr.curves.ttt_curve([1, 3])[1].tolist()
    [0.0, 0.5, 1.0]
    """
    time, event = _with_failures(data)
    running = _np.cumsum(_formulas.spacings(time))
    total = _np.append(0.0, running[event])
    if time[-1] > time[event][-1]:
        total = _np.append(total, running[-1])
    return _np.linspace(0, 1, total.size), total / total[-1]


def _hazards(data: _Data) -> tuple[_Floats, _Floats, float]:
    """Failure times, the cumulative hazard at the middle of each step, and the fitted mean."""
    time, event = _with_failures(data)
    survival = _np.append(1.0, _formulas.kaplan_meier(event)[event])
    return time[event], -_np.log((survival[1:] + survival[:-1]) / 2), time.sum() / event.sum()


def exponential_qq(data: _Data) -> tuple[_Floats, _Floats]:
    """Return the quantiles of the fitted exponential at (i - 1/2)/n, and the failure times.

    With censoring, the positions are the middles of the Kaplan-Meier steps.

    Examples
    --------
    >>> gr.curves.exponential_qq([1, 3])[0].round(3).tolist()
    [0.575, 2.773]
    """
    time, hazard, mean = _hazards(data)
    return mean * hazard, time


def weibull_plot(data: _Data) -> tuple[_Floats, _Floats]:
    """Return the logs of the positive failure times and of their cumulative hazards.

    Examples
    --------
    >>> gr.curves.weibull_plot([1, 3])[1].round(3).tolist()
    [-1.246, 0.327]
    """
    time, hazard, _ = _hazards(data)
    return _np.log(time[time > 0]), _np.log(hazard[time > 0])


_calls.guard_all(globals())
