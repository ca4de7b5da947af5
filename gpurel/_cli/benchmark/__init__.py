"""``gpurel doctor --benchmark``. The scripts in benchmarks/ run the same workloads."""
