"""Reads cells as numbers, durations and dates."""
