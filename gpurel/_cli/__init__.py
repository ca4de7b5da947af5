"""The command line. Nothing heavy is imported until a command runs, so that help is instant."""

from gpurel._cli.dispatch import main

__all__ = ["main"]
