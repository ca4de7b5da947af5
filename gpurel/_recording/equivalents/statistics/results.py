"""What the forms of SciPy's tests return."""

from __future__ import annotations

from typing import Any, NoReturn

import numpy as np

from gpurel._recording.control.paths import decline

_ARITHMETIC = "add", "sub", "mul", "truediv", "floordiv", "mod", "divmod", "pow"
_OTHER_USES = (
    "lt le eq ne gt ge neg pos abs invert bool int float complex index round trunc floor ceil "
    "hash str format len iter getitem call array array_ufunc array_function"
)


class Missing:
    """A field that is not recorded. It may be unpacked and ignored, and any use declines."""

    def __init__(self, function: str, field: str) -> None:
        self._cause = f"it calls {function} and uses its {field}, which is not recorded"

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """`isinstance` believes this, so a check of the type takes the path that SciPy's does."""
        return np.float64

    def _decline(self, *args: Any, **options: Any) -> NoReturn:
        decline(self._cause)

    def __getattr__(self, name: str) -> NoReturn:
        if name.startswith("_"):  # NumPy and `copy` look for optional methods
            raise AttributeError(name)
        self._decline()


for _use in (*_OTHER_USES.split(), *_ARITHMETIC, *(f"r{name}" for name in _ARITHMETIC)):
    setattr(Missing, f"__{_use}__", Missing._decline)


class Fields:
    """A result with attributes alone. A field that is None is not recorded."""

    def __init__(self, function: str, /, **fields: Any) -> None:
        self._function = function
        vars(self).update(_filled(function, fields))

    def __getattr__(self, name: str) -> NoReturn:
        if name.startswith("__"):
            raise AttributeError(name)
        decline(f"it calls {self._function} and uses its {name}, which is not recorded")


class Result(Fields, tuple[Any, ...]):
    """A result that is also the tuple of its fields."""

    def __new__(cls, function: str, /, **fields: Any) -> Result:
        return super().__new__(cls, _filled(function, fields).values())

    def also(self, **fields: Any) -> Result:
        """Add attributes that are no part of the tuple."""
        vars(self).update(fields)
        return self


def _filled(function: str, fields: dict[str, Any]) -> dict[str, Any]:
    return {key: Missing(function, key) if v is None else v for key, v in fields.items()}


def tested(function: str, statistic: Any, pvalue: Any = None) -> Result:
    return Result(function, statistic=statistic, pvalue=pvalue)
