"""SciPy's interface on gpurel's engine: ``from gpurel.scipy import stats``."""

from gpurel.scipy import stats

__all__ = ["stats"]
