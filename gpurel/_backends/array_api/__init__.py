"""Programs replayed on arrays, which the numpy, jax and cupy backends share."""
