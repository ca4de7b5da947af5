"""Bounds and tests for a fitted law, calibrated by refitting it in every replicate."""
