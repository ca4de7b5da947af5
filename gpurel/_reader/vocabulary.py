"""What people call columns of lifetimes, and how they mark failures and survivors."""

from __future__ import annotations

import re


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


UNITS = _set(
    "h hr hrs hour hours day days week weeks month months year years min mins minutes sec secs "
    "seconds cycles kilocycles mile miles km kilometers kilometres revolutions"
)
TIMES = UNITS | _set(
    "time times t life lives lifetime lifetimes lifespan duration survival ttf tbf futime survtime "
    "mileage distance runtime zeit lebensdauer stunden temps tiempo"
)
NOT_TIMES = _set("date stamp timestamp id per rate")
INDEXES = _set(
    "rownames row id index unit no nr num serial sn obs observation item case specimen sample "
    "subject unnamed"
)
COUNTS = _set("count counts quantity qty freq frequency anzahl")
MAYBE_COUNTS = _set("n number num units weight weights wt multiplicity")
GROUPS = _set(
    "group grp arm batch lot sex gender treatment trt supplier vendor model design site line "
    "machine material brand"
)
# In a column with one of these names, 1 and true mean failure; with one of the next, survival.
FAILURE_NAMES = _set(
    "event events status failed failure fail fails dead death died observed delta broken e d"
)
SURVIVAL_NAMES = _set("censored suspended survived alive running unfailed")
STATUS_NAMES = (
    FAILURE_NAMES
    | SURVIVAL_NAMES
    | _set(
        "state flag indicator outcome result code tag failures suspension suspensions survivors "
        "removed withdrawn c"
    )
)
ABOUT_A_FAILURE = _set("mode type cause code id")
NEGATIONS = _set("no not non un without free")
INTERVALS = (
    ("left", "right"),
    ("lower", "upper"),
    ("start", "end"),
    ("start", "stop"),
    ("from", "to"),
    ("time1", "time2"),
    ("l", "r"),
    ("tl", "tr"),
    ("inspected", "end"),
    ("entry", "exit"),
)

FAILED = _set(
    "f fail failed failure failures dead death died event broken exact observed uncensored"
)
SURVIVED = _set(
    "s c r cens censor censored rightcensored right rc survived survivor survival suspended "
    "suspension susp alive running stillrunning working ok unfailed notfailed nofailure removed "
    "withdrawn runout"
)
OTHER_CENSORING = _set("i l left lc leftcensored interval ic intervalcensored")
TRUE, FALSE = _set("true yes y t"), _set("false no n f")
SUMMARIES = _set("total totals sum mean average avg median")
MISSING = _set("na n/a nan null none missing ? - -- . inf #n/a #value! #div/0! #ref! #num! #error")


_NUMBER = re.compile(
    r"[>+\-\u2212]? ?(?:\d{1,3}(?:[ ,.'\u2019\xa0\u202f]\d{3})+|"
    r"\d*)(?:[.,]\d*)?(?<=[\d.])(?:[eEdD][+-]?\d+)? ?\+?"
)


def is_number(cell: str) -> bool:
    """Whether a cell spells a number in any convention, perhaps marked as a survivor."""
    return len(cell) < 100 and cell != "." and bool(_NUMBER.fullmatch(cell))


def words(name: str) -> set[str]:
    """The words of a name, whatever its case and punctuation."""
    return set(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:200]).casefold()))


def flag(cell: str) -> str:
    """One spelling for each flag: 1.0 is 1, and Right-Censored is rightcensored."""
    try:
        return f"{float(cell.replace(',', '.')):g}"
    except ValueError:
        return re.sub(r"(?<=\w)[\s_-]+(?=\w)", "", cell.casefold())


def is_time(name: str) -> bool:
    found = words(name)
    return bool(found & TIMES) and not found & NOT_TIMES


def status_words(name: str) -> set[str]:
    """The words of a name that suggest a status. A letter counts only alone: Temp (C) is none."""
    found = words(name)
    telling = {word for word in found if word in STATUS_NAMES or word.startswith(("cens", "zens"))}
    return {word for word in telling if len(word) > 1 or len(found) == 1}


def is_known(name: str) -> bool:
    usual = INDEXES | COUNTS | {"x", "y", "value", "age"}
    return is_time(name) or bool(status_words(name) or words(name) & usual)


def is_units_row(row: list[str]) -> bool:
    return all(words(cell) <= UNITS or cell[0] in "([" for cell in row)


def is_damaged_value(cell: str) -> bool:
    """Whether a cell that is no number is still meant as a value, and not as a name."""
    return cell.casefold() in MISSING or bool(
        re.fullmatch(r"[<~(\[]? ?\d[\d.,:/ -]*[a-zA-Z*\])]{0,3}\d*", cell[:100])
        and not re.fullmatch(r"[\d.,]+", cell)
    )
