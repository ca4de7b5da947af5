"""A team of threads for each replicate: a warp for middling samples, and a block for long ones."""

from gpurel._backends.cupy.teams.launch import Blocks, Warps

__all__ = ["Blocks", "Warps"]
