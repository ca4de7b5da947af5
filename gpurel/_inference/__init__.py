"""Tests, tables and intervals, over what they share: hypotheses, experiments and tabulations."""

from gpurel import measures, stats  # noqa: F401  (they fill the catalogue, where names are found)
