"""What the command concludes in words."""

import math
import re

import pytest
from helpers import rounded

from gpurel._cli import main


@pytest.mark.parametrize(
    ("statistics", "verdict"),
    [(["ks_two_sample"], "Evidence"), (["ks_two_sample", "wilcoxon_rank_sum"], "No evidence")],
)
def test_compare_corrects_for_the_number_of_statistics(statistics, verdict, tmp_path, capsys):
    short, long = tmp_path / "short.csv", tmp_path / "long.csv"
    short.write_text("hours\n2\n3\n4\n5\n")
    long.write_text("hours\n6\n7\n8\n9\n")
    chosen = [word for name in statistics for word in ("-s", name)]
    assert main(["compare", str(short), str(long), *chosen, "--seed", "1"]) == 0
    said = re.search(r"^(.*) that the samples differ \(p = ([\d.]+)", capsys.readouterr().out, re.M)
    separated = 2 / math.comb(8, 4)  # the p-value of either test
    assert said[1] == verdict
    assert separated == rounded(f"{float(said[2]) / len(statistics):.3f}", 99_999)
