"""The commands that need no simulation: system and design."""

from __future__ import annotations

import dataclasses
import itertools
from argparse import Namespace
from collections.abc import Sequence
from typing import Any

import gpurel as gr
from gpurel import _checks, _names, designs, systems
from gpurel._cli.report import Report, Row, Table, figure
from gpurel._errors import InputError
from gpurel._sampling.censoring import check_scheme
from gpurel.designs._optimal import CRITERIA
from gpurel.systems._structures import check_paths, check_signature

_COPULAS = {"fgm": ("a", systems.fgm_copula), "clayton": ("theta", systems.clayton_copula)}


def _listed(row: Row) -> Table:
    return Table(
        ["quantity", "value"],
        [[name, figure(value)] for name, value in row.items() if value is not None],
    )


def _copula(text: str) -> Any:
    name, make = _COPULAS[_checks.choice("copula", _names.head(text), _COPULAS)]
    given, *more = _names.parse_parameters(text, [name])
    if more or not given:
        raise InputError(
            f"This copula needs one value of {name}, as in {_names.head(text)}:{name}=0.5."
        )
    return make(given[name])


def system(arguments: Namespace) -> Report:
    law, paths = arguments.distribution, arguments.paths
    if paths is None and (arguments.redundancy or arguments.copula or arguments.n):
        raise InputError("--redundancy, --copula and --n need the structure. Give --paths.")
    if paths is None:
        s: Any = check_signature(arguments.signature).tolist()
    else:
        paths, n = check_paths(paths, arguments.n)
        if arguments.redundancy:
            paths, n = getattr(systems, f"{arguments.redundancy}_redundancy")(paths, n), 2 * n
        s = systems.signature_from_paths(paths, n)
    h = (
        systems.copula_distortion(paths, len(s), _copula(arguments.copula))
        if arguments.copula
        else s
    )
    row: Row = {
        "components": len(s),
        "signature": " ".join(map(figure, s)),
        "crex": systems.distortion_crex(h, law),
    }
    row["crex_lower_bound"], row["crex_upper_bound"] = systems.crex_ratio_bounds(h, law)
    if not arguments.copula:  # these are defined for independent components alone
        row["crex_jensen_bound"], row["jcrex_divergence"] = (
            systems.crex_jensen_bound(s, law),
            systems.jcrex_divergence(s, law),
        )
        row["jensen_shannon_divergence"] = systems.jensen_shannon_divergence(s)
        row["delta"] = systems.delta_discrimination(s, law) if len(s) > 1 else None
    note = "A lower CREx means a longer life. Delta runs from -1 (series) to 1 (parallel)."
    return Report([row], [f"A system of {law} components", _listed(row), note])


def scheme_text(scheme: Sequence[int]) -> str:
    """A scheme with its runs shortened, as ``3,0*9,1``."""
    runs = [(value, len(list(run))) for value, run in itertools.groupby(scheme)]
    return ",".join(
        f"{value}*{count}" if count > 2 else ",".join([str(value)] * count) for value, count in runs
    )


def _chosen(arguments: Namespace, criterion: str) -> designs.Design:
    law, costs = arguments.distribution, arguments.costs
    if arguments.scheme:
        scheme = check_scheme(arguments.scheme)
        sizes = len(scheme) + sum(scheme), len(scheme)
        if any(
            given not in (None, size)
            for given, size in zip((arguments.n, arguments.m), sizes, strict=True)
        ):
            raise InputError(
                f"That scheme has n = {sizes[0]} and m = {sizes[1]}. Correct it, or leave --n and "
                "--m out."
            )
        value, duration = (
            getattr(designs, criterion)(scheme, law),
            designs.expected_duration(scheme, law),
        )
        return designs.Design(
            scheme,
            criterion,
            value,
            duration,
            "given",
            False,
            costs and designs.experiment_cost(scheme, law, costs),
        )
    if arguments.n is None or arguments.m is None:
        raise InputError(
            "Give the units with --n and the failures with --m, or a --scheme to evaluate."
        )
    problem = arguments.n, arguments.m, law
    if arguments.budget is not None:
        return designs.budget_design(*problem, arguments.budget, costs, criterion)
    if arguments.weight is not None:
        return designs.compound_design(*problem, arguments.weight, costs, criterion)
    if arguments.balanced:
        return designs.balanced_design(*problem, costs, criterion)
    return designs.optimal_design(*problem, criterion, costs=costs)


def design(arguments: Namespace) -> Report:
    weighs_cost = arguments.budget is not None or arguments.weight is not None or arguments.balanced
    if arguments.costs is None and (weighs_cost or arguments.plot):
        raise InputError("This needs the costs. Add, for example, --costs 100,10,50.")
    found = _chosen(arguments, _checks.choice("criterion", arguments.criterion, CRITERIA))
    m = len(found.scheme)
    row = {
        "n": m + sum(found.scheme),
        "m": m,
        **dataclasses.asdict(found),
        "scheme": scheme_text(found.scheme),
    }
    note = (
        "The scheme lists the survivors to withdraw at each failure. The criterion is an "
        "entropy of the failure times: it does not measure how precise estimates will be."
    )

    def draw(axes: Sequence[Any]) -> None:
        curve = designs.efficiency_curve(
            row["n"], m, arguments.distribution, arguments.costs, found.criterion
        )
        gr.plot.efficiency(curve, axes[0])

    return Report([row], [_listed(row), note], draw=draw)
