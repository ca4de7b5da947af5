"""Fits of laws whose log time has a location and a scale, for data and for replicates alike."""
