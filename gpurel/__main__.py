"""``python -m gpurel`` is the command ``gpurel``."""

import sys

from gpurel._cli import main

if __name__ == "__main__":
    sys.exit(main())
