"""Study files, checkpoints, shards and Dask."""
