"""Tests on observed data: one statistic, a battery, or two samples."""
