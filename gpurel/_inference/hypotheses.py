"""What a test's null and alternative are, and whether its null law is known."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from gpurel import _checks, _names
from gpurel._catalogue import ages, null_laws
from gpurel._catalogue.entry import Entry
from gpurel._errors import InputError, NotApplicableError, warn
from gpurel._program.linear import as_ratio
from gpurel._program.traced import Traced
from gpurel._recording import recorder as recording
from gpurel._sampling import families
from gpurel._sampling import sample as draw
from gpurel._sampling.censoring import Censoring
from gpurel._sampling.laws import Law, doubt_as_lifetimes
from gpurel._sampling.sample import Sample

ALTERNATIVES = ("increasing-hazard", "decreasing-hazard", "two-sided", "greater", "less")
METHODS = ("auto", "exact", "simulate", "normal")
_BOUNDED = ("uniform", "beta", "power", "stephens_a", "stephens_b", "stephens_c")


@dataclass(frozen=True)
class Sides:
    """What a statistic's tails mean. It holds no formula, so a result with it can be pickled."""

    label: str
    tail: str
    ageing: str | None
    omnibus: bool
    builtin: bool

    def facing(self, alternative: str | None) -> tuple[str, tuple[bool, ...]]:
        """The alternative's name, and for each tail that rejects whether it is the upper one."""
        asked = alternative and _checks.choice("alternative", alternative, ALTERNATIVES)
        if asked in ("increasing-hazard", "decreasing-hazard"):
            if self.ageing is None:
                remedy = "" if self.builtin else ", or declare ageing="
                raise NotApplicableError(
                    f"{self.label} has no tail that signals ageing. "
                    f"Use 'greater' or 'less'{remedy}."
                )
            return asked, ((self.ageing == "upper") == (asked == "increasing-hazard"),)
        if asked in ("greater", "less"):
            return asked, (asked == "greater",)
        if self.tail == "both" or (asked and not self.omnibus):
            return "two-sided", (False, True)
        if self.ageing is not None:
            name = "increasing-hazard" if self.tail == self.ageing else "decreasing-hazard"
        else:
            name = "greater" if self.tail == "upper" else "less"
        return name, (self.tail == "upper",)


def sides_of(entry: Entry) -> Sides:
    return Sides(entry.label, entry.tail, entry.ageing, entry.traits.omnibus, entry.traits.builtin)


def with_null(statistics: Sequence[Entry], null: Any) -> list[Entry]:
    """Replace the law that the statistics test, if one is given."""
    if null is None:
        return list(statistics)
    null = _checks.canonical(null) if isinstance(null, str) and ":" not in null else null

    def replaced(s: Entry) -> Entry:
        moments = s.traits.moments if s.takes.samples == 2 else None  # those hold under any law
        return dataclasses.replace(s, null=null).with_traits(exact=None, moments=moments)

    return [s if s.null == null else replaced(s) for s in statistics]


def warn_if_stop_is_replaced(statistic: Entry, stop: float | None) -> None:
    """A test of Type-I data takes its stopping time from the censoring, not from a parameter."""
    given = statistic.parameters.get("stop")
    if statistic.takes.has_stop and stop and given not in (None, stop):
        warn(
            f"stop={given} has no effect on {statistic.name} here, where the test stops at "
            f"{stop:g}. Give censoring='type1:time={given}'."
        )


class Experiment:
    """Records statistics on the samples of one size and plan of censoring."""

    def __init__(
        self, recorder: recording.Recorder, n: int, plan: Censoring, second: int | None = None
    ) -> None:
        self.recorder, self.n, self.plan, self._second = recorder, n, plan, second or n
        self._samples: dict[tuple[Any, ...], Sample] = {}
        self._nulls: dict[int, Law] = {}

    def null(self, statistic: Entry) -> Law:
        if id(statistic.null) not in self._nulls:
            self._nulls[id(statistic.null)] = families.law(statistic.null)
        return self._nulls[id(statistic.null)]

    def sizes(self, statistic: Entry) -> list[int]:
        """How many values each sample of a statistic holds."""
        size = len(self.plan.withdrawn(self.n)) or self.n
        return [size, self._second] if statistic.takes.samples == 2 else [size]

    def sample(self, statistic: Entry, law: Law, stream: int) -> Sample:
        """A sample from `law`. A second sample, if the statistic takes one, comes from its null."""
        other = self.null(statistic) if statistic.takes.samples == 2 else None
        if (law, stream, other) not in self._samples:
            sample = self.plan.observe(law, self.n, stream)
            if other is not None:
                second = self.plan.observe(other, self._second, stream + draw.SECOND_SAMPLE)
                sample = dataclasses.replace(sample, second=second)
            self._samples[law, stream, other] = sample
        return self._samples[law, stream, other]

    def under(self, statistic: Entry, law: Law, stream: int = draw.NULL) -> Traced:
        if statistic.traits.caution and (caution := _caution(statistic)):
            self.recorder.say(caution, caution)
        if statistic.is_of_lifetimes and (
            doubt := doubt_as_lifetimes(law, self.n, statistic.label)
        ):
            self.recorder.say(("negative", law), doubt)
        value = self.recorder.record(statistic.on(self.sample(statistic, law, stream)))
        if self.plan.kind == "type1" and (ages.reach(statistic) > self.plan.stop).any():
            self.recorder.say(
                ("reach", statistic.formula),
                f"{statistic.label} is not estimable from a test that stops at "
                f"{self.plan.stop:g}: the curve is taken as flat from then on. Keep t and horizon "
                "within that time.",
            )
        return value

    def under_null(self, statistic: Entry) -> Traced:
        value = self.under(statistic, self.null(statistic))
        sample = self.sample(statistic, self.null(statistic), draw.NULL)
        is_ours = statistic.traits.builtin and not statistic.traits.is_measure
        if (
            not is_ours
            and _scale_is_unknown(statistic)
            and recording.depends_on_unit(statistic.on(sample), statistic.takes.samples)
        ):
            spread = "std" if self.null(statistic).ends[0] < 0 else "mean"
            self.recorder.say(
                ("unit", statistic.formula),
                f"{statistic.name} changes with the unit of time, but its null law has an unknown "
                "scale, so its verdict would change too. Make it scale invariant: start with "
                f"x = x / x.{spread}(). If the scale is known, say so: "
                f"null='{statistic.null}:scale=1'.",
            )
        return value


def _caution(statistic: Any) -> str | None:
    try:
        return statistic.traits.caution(**statistic.parameters)
    except TypeError:  # recording reports the bad parameter
        return None


def _scale_is_unknown(statistic: Entry) -> bool:
    null = statistic.null
    if not isinstance(null, str) or _names.head(null) in _BOUNDED or statistic.takes.has_stop:
        return False
    given = _names.parse_parameters(null, families.parameter_names(_names.head(null)))[0]
    return not given.keys() & {"scale", "rate"}


def scalar(statistic: Entry, value: Any) -> Any:
    if value.size != 1:
        raise InputError(f"{statistic.label} gives {value.size} numbers, but one is needed here.")
    return value


def moments(statistic: Entry, value: Traced, sizes: Sequence[int]) -> tuple[float, ...] | None:
    """The null mean and variance of a recorded statistic, where they are known."""
    if statistic.traits.moments is not None:
        return statistic.traits.moments(*sizes, **statistic.parameters)
    ratio = as_ratio(value.node)
    return ratio and null_laws.SpacingRatio(*ratio).moments()


def known_law(
    statistic: Entry, value: Traced, sizes: Sequence[int], method: str
) -> tuple[null_laws.NullLaw | None, str]:
    """The null law of a recorded statistic and its method; None if it has to be simulated."""
    method = _checks.choice("method", method, METHODS)
    if method == "normal":
        if (known := moments(statistic, value, sizes)) is None:
            raise NotApplicableError(
                f"{statistic.label} has no known moments here. Use method='auto'."
            )
        return null_laws.Normal(*known), method
    law = None
    if method == "exact" or (method == "auto" and statistic.traits.builtin):
        ratio = as_ratio(value.node)
        law = (
            statistic.traits.exact(*sizes)
            if statistic.traits.exact
            else ratio and null_laws.SpacingRatio(*ratio)
        )
    if law and law.size <= (law.largest_size if method == "exact" else law.quick_size):
        return law, "exact"
    if method == "exact":
        raise no_exact_law(statistic, f" past n = {law.largest_size:,}" if law else "")
    return None, "simulate"


def no_exact_law(statistic: Entry, where: str = "") -> NotApplicableError:
    return NotApplicableError(
        f"{statistic.label} has no exact null law{where or ' here'}. Use method='auto'."
    )
