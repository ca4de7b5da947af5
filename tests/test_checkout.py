"""Python started in a checkout imports the source folder, and must still run the C++."""

import os
import shutil
import subprocess
import sys

import pytest
from helpers import ROOT, need

need("gpurel._native")
PROGRAM = """
import gpurel as gr
print(gr.__file__, gr.null_distribution("fgcre", 9, n_resamples=9, rng=1).run.backend)
"""


@pytest.fixture
def checkout(tmp_path):
    for name in ("gpurel", "kernels"):
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("*.so"))
    return tmp_path


def run_in(folder):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONSAFEPATH"}
    done = subprocess.run(
        [sys.executable, "-c", PROGRAM], cwd=folder, env=environment, capture_output=True, text=True
    )
    source, backend = done.stdout.rsplit(maxsplit=1)
    if not source.startswith(str(folder)):
        pytest.skip("an editable install comes before the working directory")
    return backend, done.stderr


def test_the_source_borrows_the_installed_kernels(checkout):
    assert run_in(checkout) == ("native", "")


def test_kernels_compiled_from_other_sources_are_not_borrowed(checkout):
    with open(checkout / "kernels" / "cpu" / "math.hpp", "a") as file:
        file.write("// edited\n")
    backend, said = run_in(checkout)
    assert backend == "numpy" and "Run pip install . in this checkout" in said
