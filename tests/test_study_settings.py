"""What a study sets for all of its tables."""

import json

import numpy as np
import pytest

import gpurel as gr


@pytest.mark.filterwarnings("ignore:19 replicates are too few")
@pytest.mark.parametrize("dtype", ["float64", "float32"])
def test_a_study_computes_in_its_own_precision(dtype, tmp_path):
    # The critical value is the most extreme of 19 replicates, so it has their precision.
    table = {"name": "points", "statistics": "gini", "n": 10, "method": "simulate"}
    settings = {"format_version": 1, "seed": 1, "n_resamples": 19, "dtype": dtype}
    found = gr.run_study(settings | {"critical_values": [table]}, tmp_path / "out")
    value = float(found["points"].critical_value[0])
    assert (float(np.float32(value)) == value) == (dtype == "float32")
    manifest = json.loads((tmp_path / "out/manifest.json").read_text())
    assert manifest["tables"][0]["computed_on"][0]["dtype"] == dtype
