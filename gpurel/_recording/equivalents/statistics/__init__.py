"""The statistics of SciPy, as formulas for one sample or several."""
