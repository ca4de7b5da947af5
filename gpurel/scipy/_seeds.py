"""Takes the seed of gpurel's stream from the generator that SciPy would have drawn from."""

from __future__ import annotations

import functools
import hashlib
import pickle
from collections.abc import Callable, Iterable
from typing import Any, TypeAlias, TypeVar, cast

import numpy as np

from gpurel._errors import CallError, InputError, brief

F = TypeVar("F", bound=Callable[..., Any])
Generator: TypeAlias = np.random.Generator | np.random.RandomState


def takes_rng(function: F) -> F:
    """Hand on `rng` as a generator if it is given: ``rng=None`` is fresh, no `rng` is global."""

    @functools.wraps(function)
    def taking(*args: Any, **options: Any) -> Any:
        if "rng" in options:
            if "random_state" in options:
                raise CallError(
                    f"{function.__name__}() got multiple values for its seed. Give `rng` or "
                    "`random_state`, and not both."
                )
            options["rng"] = np.random.default_rng(options["rng"])
        return function(*args, **options)

    return cast(F, taking)


def generator(random_state: Any) -> Generator:
    """What SciPy's older keyword stands for."""
    if random_state is None or random_state is np.random:
        return cast(Any, np.random.random).__self__  # the one that np.random.seed seeds
    if isinstance(random_state, int | np.integer):
        return np.random.RandomState(random_state)
    if isinstance(random_state, Generator):
        return random_state
    raise InputError(
        f"{brief(random_state)} cannot be used to seed the draws. Give a whole number, a "
        "Generator or a RandomState."
    )


def draw(generators: Iterable[Generator]) -> int:
    """One seed from eight bytes of each generator, which this advances."""
    digest = hashlib.sha256(b"".join(each.bytes(8) for each in generators)).digest()
    return int.from_bytes(digest[:8], "little")


def fingerprint(generator: Generator) -> bytes:
    """The same for two generators only if they are in the same state."""
    if isinstance(generator, np.random.RandomState):
        state: Any = generator.get_state(legacy=False)
    else:
        state = generator.bit_generator.state
    return hashlib.sha256(pickle.dumps(state)).digest()
