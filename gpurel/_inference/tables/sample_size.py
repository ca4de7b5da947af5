"""The sample size at which a test reaches a power."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Unpack

from gpurel import _checks
from gpurel._engine.simulator import Options, Run, Simulator, simulates
from gpurel._errors import InputError, NotApplicableError
from gpurel._inference.distributions import report_nan
from gpurel._inference.tables.critical import tests_for
from gpurel._inference.tabulation import Row
from gpurel._recording.recorder import Recorder
from gpurel._sampling import censoring as plans
from gpurel._sampling import families

if TYPE_CHECKING:
    pass

from gpurel._inference.tables.power import Power, _power


@dataclass(frozen=True)
class SampleSize:
    """The smallest `n` whose simulated `power` reaches the target."""

    statistic: str
    distribution: str
    n: int
    power: float
    standard_error: float
    run: Run


@simulates
def sample_size(
    statistic: Any,
    distribution: Any,
    power: float = 0.8,
    alpha: float = 0.05,
    *,
    alternative: str | None = None,
    method: str = "auto",
    null: Any = None,
    censoring: Any = None,
    max_n: int = 5_000,
    **options: Unpack[Options],
) -> SampleSize:
    """Find the sample size at which a test reaches a power, by doubling and bisection.

    The other arguments are as in `power`. There are 20,000 replicates by default.

    Examples
    --------
    >>> 35 < gr.sample_size("fgcre", "weibull:1.5", power=0.9, rng=1).n < 42
    True
    """
    target, max_n = _checks.probability("power", power), _checks.sample_size(max_n, "max_n")
    simulator, recorder, plan = Simulator(**options), Recorder(), plans.parse(censoring)
    simulator.by_default(20_000)
    (entry, *others), law = tests_for(statistic, null, plan), families.law(distribution)
    if others or plan.scheme:
        raise InputError(
            "sample_size takes one statistic, and no progressive scheme, which fixes n."
        )
    arguments = _checks.probability("alpha", alpha), alternative, method, None, plan, recorder
    max_n, found = min(max_n, entry.traits.max_n), dict[int, Row]()

    def reaches(n: int) -> bool:
        try:
            table = Power(simulator, entry, law, n, *arguments)
        except NotApplicableError:
            if n >= max_n:
                raise
            return False
        found[n] = _power(table.layout()[0], table.summaries())
        return bool(found[n]["power"] >= target)

    high = min(max(entry.traits.min_n, plan.failures, 2), max_n)
    low = high - 1
    while not reaches(high):
        if high == max_n:
            raise InputError(
                f"{entry.label} has power {found[high]['power']:.3f} against {law.label} at n = "
                f"{high:,}. Check that its alternative points that way, or raise max_n."
            )
        low, high = high, min(2 * high, max_n)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if reaches(middle) else (middle, high)
    report_nan(entry.label, found[high]["n_nan"])
    reached = found[high]["power"], found[high]["standard_error"]
    return SampleSize(entry.label, law.label, high, *reached, simulator.run)
