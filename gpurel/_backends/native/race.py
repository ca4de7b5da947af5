"""The chance that one weighted sum of independent exponentials exceeds another."""

from __future__ import annotations

import numpy as np

from gpurel._backends.native.extension import extension
from gpurel._errors import BackendError
from gpurel._program.graph import Floats


def outweighs(gains: Floats, losses: Floats) -> float:
    """P(gains @ E > losses @ E') for positive weights, in C++ where that is installed."""
    try:
        compiled = extension().outweighs
    except BackendError:
        return outweighs_in_numpy(gains, losses)
    return float(compiled(gains, losses))


def outweighs_in_numpy(gains: Floats, losses: Floats) -> float:
    """Varsi's (1973) recurrence. Each step is a weighted average, so nothing cancels.

    On antidiagonal d, ``chance[j]`` is that of j gains outweighing d - j losses.
    """
    p, q = gains.size, losses.size
    chance = np.append(0.0, np.ones(p))
    for d in range(2, p + q + 1):
        first, last = max(1, d - q), min(p, d - 1)
        y, z = gains[first - 1 : last], losses[q - d + first : q - d + last + 1]
        chance[first : last + 1] = (z * chance[first - 1 : last] + y * chance[first : last + 1]) / (
            y + z
        )
    return float(chance[p])
