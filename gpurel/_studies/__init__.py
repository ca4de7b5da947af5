"""Study files, checkpoints, shards, Dask, and the papers' tables."""
