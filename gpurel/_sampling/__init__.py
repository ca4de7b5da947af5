"""Distributions, censoring, and bootstrap and permutation draws, all as recorded formulas."""
