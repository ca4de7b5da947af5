"""Runs the tests that ship with the installed SciPy on gpurel's four functions."""

import os
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from helpers import ROOT, need

MODULE = "scipy.stats.tests.test_resampling"

# Each needs the very numbers that SciPy draws. A share is that of 100 other seeds with which
# SciPy 1.17.1 fails the test itself.
PIN_RANDOM_NUMBERS = {
    "test_bootstrap_against_itself_1samp": "it stores the exact count of intervals that cover",
    "test_bootstrap_against_itself_2samp": "it stores the exact count of intervals that cover",
    "test_vector_valued_statistic_gh17715": "two runs on different draws must agree exactly (53%)",
    "test_against_ttest_ind": "it allows a p-value less than one standard error (55%)",
    "test_vectorized_nsamp_ptype_both": "it allows six p-values two standard errors (5%)",
}
# Each checks a private function of SciPy's, and would pass whatever gpurel did.
PIN_PRIVATE_NAMES = {
    "test_BCa_acceleration_against_reference": "_bca_interval",
    "test_jackknife_resample": "_jackknife_resample",
    "test_bootstrap_resample": "_bootstrap_resample",
    "test_percentile_of_score": "_percentile_of_score",
    "test_vectorize_statistic": "_vectorize_statistic",
    "test_batch_generator": "_batch_generator",
    "test_batch_generator_iv": "_batch_generator",
    "test_all_partitions_concatenated": "_all_partitions_concatenated",
}


@pytest.mark.slow
def test_scipys_own_tests_pass(tmp_path):
    need("scipy.stats.tests")
    (tmp_path / "pytest.ini").write_text(
        "[pytest]\nfilterwarnings =\n  error\n  ignore::pytest.PytestUnknownMarkWarning\n"
    )
    command = [sys.executable, "-m", "pytest", "-c", "pytest.ini", "--junitxml", "report.xml"]
    command += ["-p", "scipy_plugin", "-q", "--tb=short", "--pyargs", MODULE]
    environment = os.environ | {
        "PYTHONPATH": os.pathsep.join([str(ROOT / "tests"), *filter(None, sys.path)]),
        "SCIPY_XSLOW": "1",
        "EXCLUDED_SCIPY_TESTS": " ".join([*PIN_RANDOM_NUMBERS, *PIN_PRIVATE_NAMES]),
    }
    run = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr
    cases = ElementTree.parse(tmp_path / "report.xml").iter("testcase")
    assert sum(case.find("skipped") is None for case in cases) > 150
