"""Turns NumPy formulas into programs. Knows no statistic and no backend."""

from gpurel._program import functions as functions  # fills the tables that `Traced` dispatches on
from gpurel._program import special as special
