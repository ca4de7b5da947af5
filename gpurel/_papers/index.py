"""Every table that ships with gpurel, and how it is recomputed and judged."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from gpurel._papers.calls import Calls
from gpurel._papers.cells import Outcome, PrintedCell
from gpurel._papers.critical import PrintedCriticalValues, lower_tail, quantile, upper_tail
from gpurel._papers.estimators import AutoregressionErrors, Errors
from gpurel._papers.exact import (
    Designs,
    Efficiencies,
    Models,
    RayleighMoments,
    Systems,
    UniformMoments,
)
from gpurel._papers.powers import NormalQuantiles, Powers, RejectsFrom, TwoSamplePowers


class Treatment(Protocol):
    def recompute(self, cells: Sequence[PrintedCell], calls: Calls) -> list[Outcome]:
        """The outcome of each cell, in their order."""


_KERNEL_REPLICATES = 2_000  # kernel estimators are not recorded, and cost a thousand times more

_FGCRE = Powers(null_replicates=10_000, parameters=("beta",))
_WITH_WINDOW = Powers(null_replicates=10_000, parameters=("m",))
_TYPE2 = Powers(
    null_replicates=10_000,
    parameters=("m",),
    censoring="type2:r={r}",
    tails={"wcrkl_type2": "greater"},
)
_CREX = Errors(
    law="{distribution}",
    printed_replicates=10_000,
    most_replicates={"crex_kernel": _KERNEL_REPLICATES},
)
_TWO_SAMPLES = TwoSamplePowers(
    {
        "crex_z": NormalQuantiles("crex_z:unbiased=false"),
        "wilcoxon_rank_sum": NormalQuantiles("wilcoxon_rank_sum"),
        "ks_two_sample": RejectsFrom("ks_two_sample", 0.2),
    }
)

TABLES: dict[str, Treatment] = {
    "alqefari2026_table2": _FGCRE,
    "alqefari2026_table3": _FGCRE,
    "alqefari2026_table4": _FGCRE,
    "alqefari2026_table5": _FGCRE,
    "alqefari2026_table6": _FGCRE,
    "alqefari2026_table7": _FGCRE,
    "benaoudia2023_table1": PrintedCriticalValues(upper_tail, parameters=("k", "sort")),
    "benaoudia2023_table2": PrintedCriticalValues(
        upper_tail, parameters=("k", "sort"), negated=True
    ),
    "benaoudia2023_table3": Powers(
        null_replicates=5_000, parameters=("k", "sort"), tails={"durl_published": "less"}
    ),
    "benaoudia2023_table4": Powers(null_replicates=5_000, parameters=("k", "sort")),
    "chakraborty2023_table2_4": PrintedCriticalValues(lower_tail),
    "chakraborty2023_table2_5": _WITH_WINDOW,
    "chakraborty2023_table2_6": _WITH_WINDOW,
    "chakraborty2023_table4_1": PrintedCriticalValues(upper_tail),
    "chakraborty2023_table4_2": _WITH_WINDOW,
    "chakraborty2023_table4_3": _WITH_WINDOW,
    "chakraborty2023_table4_4": _TYPE2,
    "chakraborty2023_table4_5": _TYPE2,
    "chakraborty2023_table4_6": _TYPE2,
    "chakraborty2023_table4_7": Powers(null_replicates=10_000, censoring="type1:time={t_c}"),
    "chakraborty2023_table5_1": Systems(),
    "chakraborty2023_table5_2": Systems(),
    "chakraborty2023_table5_3": _CREX,
    "chakraborty2023_table5_4": _CREX,
    "chakraborty2023_table5_5": _TWO_SAMPLES,
    "chakraborty2023_table5_6": _TWO_SAMPLES,
    "chakraborty2023_table5_7": _TWO_SAMPLES,
    "chakraborty2023_table6_3": UniformMoments(),
    "chakraborty2023_table6_4": RayleighMoments(),
    "chakraborty2023_table6_5": Errors(
        law="{distribution}:{rate}", printed_replicates=10_000, parameters=("first_interval",)
    ),
    "chakraborty2023_table6_6": AutoregressionErrors(
        law="exponential",
        printed_replicates=1_000,  # a guess: the thesis states none
        most_replicates={"wsex_recursive_kernel": _KERNEL_REPLICATES},
    ),
    "chakraborty2023_table6_7": Models(
        dataset="gupta2003_bearings",
        printed_fits={
            "weibull": f"weibull:shape=2.1031:scale={1 / 0.0122}",
            "generalized_exponential": f"generalized_exponential:shape=5.2589:scale={1 / 0.0314}",
        },
        relative=1e-4,  # the precision of the reference's own fits
    ),
    "chakraborty2023_table6_9": PrintedCriticalValues(quantile),
    "chakraborty2023_table6_10": _WITH_WINDOW,
    "chakraborty2023_table7_1": Designs("maximum"),
    "chakraborty2023_table7_2": Designs("maximum"),
    "chakraborty2023_table7_3": Designs("budget"),
    "chakraborty2023_table7_4": Designs("compromise"),
    "chakraborty2023_table7_5": Designs("compromise"),
    "chakraborty2023_table7_6": Designs("compromise"),
    "mahmoud2019_table1": Efficiencies(parameters=("lam",), absolute=1e-6),  # six decimals
    "mahmoud2019_table2": PrintedCriticalValues(upper_tail, parameters=("lam",)),
    "mahmoud2019_table3": Powers(null_replicates=10_000, parameters=("lam",)),
    "mahmoud2019_table4": PrintedCriticalValues(
        upper_tail, parameters=("lam",), censoring="exponential"
    ),
    "mahmoud2019_table5": Powers(
        null_replicates=10_000, parameters=("lam",), censoring="exponential"
    ),
}


@dataclass(frozen=True)
class Borderline:
    """A cell, known by its statistic and its printed figure."""

    table: str
    statistic: str
    published: float


# These printed powers can be reproduced, but only just. At two million replicates each uses the
# share of its tolerance that stands beside it, so a run may miss it however sound the code is.
# No other cell uses as much as 0.8.
BORDERLINE = (
    Borderline("alqefari2026_table4", "fgcre", 0.1176),  # 1.00
    Borderline("alqefari2026_table4", "fgcre", 0.0922),  # 0.83
    Borderline("alqefari2026_table6", "ahmad_exp_published", 0.4912),  # 0.88
    Borderline("chakraborty2023_table2_5", "ebrahimi_kl", 0.4267),  # 0.86
    Borderline("chakraborty2023_table2_5", "ebrahimi_kl", 0.9013),  # 0.92
    Borderline("chakraborty2023_table2_6", "ebrahimi_kl", 0.7418),  # 1.00
    Borderline("chakraborty2023_table2_6", "ebrahimi_kl", 0.85),  # 0.97
    Borderline("chakraborty2023_table2_6", "ebrahimi_kl", 0.918),  # 0.98
    Borderline("chakraborty2023_table4_2", "ebrahimi_kl", 0.6721),  # 0.84
    Borderline("chakraborty2023_table5_5", "wilcoxon_rank_sum", 0.838),  # 0.85
)
