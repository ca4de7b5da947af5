"""The methods and the fits of SciPy's common laws."""
