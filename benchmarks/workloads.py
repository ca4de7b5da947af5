from gpurel._cli.benchmark.workloads import *  # noqa: F403
