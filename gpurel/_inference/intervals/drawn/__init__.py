"""Intervals from draws of the measure itself, which cover where resamples of the data cannot."""
