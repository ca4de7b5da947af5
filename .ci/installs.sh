#!/usr/bin/env bash
# Installs from an sdist, a wheel, a git URL and with no compiler, and runs each outside the checkout.
# It uses the dependencies of the active environment. The argument is a scratch folder.
set -euo pipefail
project=$PWD
python -m build --outdir "$1/dist" . > "$1/build.log" 2>&1 || { cat "$1/build.log"; exit 1; }
cd "$1"

check() {  # a name, what to install, and what the output must say
  pip install --quiet --no-deps --no-cache-dir --target "$1" "$2"
  PYTHONPATH="$PWD/$1" python -c "
import gpurel, sys
from gpurel._backends.cupy.sources import device_code
assert gpurel.__file__.startswith(sys.argv[1]) and 'philox_round' in device_code('cuda/replicates.cu')" "$PWD/$1"
  PYTHONPATH="$PWD/$1" python -m gpurel test dataset:alqefari2026_aircon > "$1.log" 2>&1
  for expected in "${@:3}"; do grep -F "$expected" "$1.log"; done
}

# `build` makes its wheel from the sdist, so this checks both.
check wheel dist/*.whl "native backend"
check git "git+file://$project" "native backend"
CXX=/no/such/compiler check plain dist/*.tar.gz "warning: Using the much slower numpy" "numpy backend on"
