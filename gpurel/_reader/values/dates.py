"""Dates as people write them. Where day and month could change places, an order is needed."""

from __future__ import annotations

import contextlib
import math
import re
from datetime import UTC, datetime

import numpy as np

from gpurel._program.graph import Floats
from gpurel._reader import vocabulary

ORDERS = {"dmy": "if the day comes first", "mdy": "if the month does", "ymd": "if the year does"}
_YEARS = range(1700, 2200)  # outside them a date is a placeholder, such as 9999-12-31
_MONTHS = (
    "jan ene gen|feb fev|mar mrt maa|apr avr abr|may mai mag mei|jun juin giu|jul juil lug|"
    "aug ago aou|sep set|oct okt out ott|nov|dec dez dic"
)
_PREFIXES = {
    prefix: month for month, some in enumerate(_MONTHS.split("|"), 1) for prefix in some.split()
}
_TIME = (
    r"(?:(?:,? +|[T:])(?P<hour>\d{1,2}):(?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))?"
    r" ?(?P<half>[AaPp][Mm])? ?(?P<zone>Z|UTC|[+-]\d\d:?\d\d)?)?"
)
_NAME = r"[^\W\d_]{3,10}"
_FORMS = [
    re.compile(form + _TIME)
    for form in (
        r"(?P<y>\d{4})[-/.年] ?(?P<m>\d{1,2})[-/.月] ?(?P<d>\d{1,2})[.日]?",
        r"(?P<y>(?:19|20)\d\d)(?P<m>\d\d)(?P<d>\d\d)",
        r"(?P<a>\d{1,2})[-/.] ?(?P<b>\d{1,2})[-/.] ?(?P<c>\d{4}|\d\d)",
        rf"(?P<d>\d{{1,2}})\.?[-/ ]?(?:de )?(?P<m>{_NAME})\.?,?[-/ ]?(?:de )?(?P<y>\d{{4}}|\d\d)",
        rf"(?P<m>{_NAME})\.? (?P<d>\d{{1,2}})(?:st|nd|rd|th)?,? (?P<y>\d{{4}})",
    )
]
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[ T]\d\d:\d\d:\d\d)?")
_MONTH_ALONE = re.compile(r"(?:19|20)\d\d[-/](?:0\d|1[0-2])|(?:0?\d|1[0-2])/(?:19|20)\d\d")


def _fields(cell: str) -> dict[str, str] | None:
    for form in _FORMS:
        if len(cell) < 50 and (match := form.fullmatch(cell)):
            return match.groupdict("")
    return None


def is_date(cell: str) -> bool:
    """Whether a cell is meant as a date, even one that cannot be read."""
    fields = _fields(cell)
    if fields is None:
        return bool(_MONTH_ALONE.fullmatch(cell))
    if len(fields.get("y", "")) == 4 and not fields["m"].isdigit():
        return True  # perhaps with a month of another language
    return any(not math.isnan(seconds(cell, order)) for order in ORDERS)


def needs_order(cell: str) -> bool:
    """Whether a date is three numbers that do not start with a whole year."""
    return not cell[:4].isdigit() and "a" in (_fields(cell) or ())


def _month(text: str) -> int:
    if text.isdigit():
        return int(text)
    name = "".join(vocabulary.words(text.lower()))
    return _PREFIXES.get(name[:4]) or _PREFIXES.get(name[:3], 0)


def _in_iso(fields: dict[str, str], order: str) -> str:
    if "a" in fields:
        fields = fields | dict(zip(order, (fields["a"], fields["b"], fields["c"]), strict=True))
    year, hour = int(fields["y"]), int(fields["hour"] or 0)
    if len(fields["y"]) == 1:
        return ""
    if len(fields["y"]) == 2:
        year += 1900 if year > 68 else 2000  # as POSIX has it
    if fields["half"]:
        hour = hour % 12 + (12 if fields["half"].lower() == "pm" else 0)
    return (
        f"{year:04}-{_month(fields['m']):02}-{int(fields['d']):02}T{hour:02}:"
        f"{fields['minute'] or '00'}:{fields['second'] or '00'}{fields['zone'].replace('UTC', 'Z')}"
    )


def seconds(cell: str, order: str) -> float:
    """The time since 1970, or NaN. One with no zone is taken as it reads."""
    if not _ISO.fullmatch(cell):
        fields = _fields(cell)
        cell = "" if fields is None else _in_iso(fields, order)
    try:
        moment = datetime.fromisoformat(cell)
    except ValueError:
        return math.nan
    if moment.year not in _YEARS:
        return math.nan
    return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()


def all_seconds(cells: list[str], order: str) -> Floats:
    """As `seconds`, and much faster where every cell is blank or in the ISO form."""
    if all(map(_ISO.fullmatch, filter(None, cells))):
        with contextlib.suppress(ValueError):  # such as a 30th of February
            moments = np.array(cells, "datetime64[s]")
            years = moments.astype("datetime64[Y]").astype(np.int64) + 1970
            sound = (years >= _YEARS.start) & (years < _YEARS.stop)
            return np.where(sound, moments.astype(np.int64), np.nan)
    # A frame holds 20200105 as a float once its column has a blank.
    return np.array([seconds(cell.removesuffix(".0"), order) for cell in cells])
