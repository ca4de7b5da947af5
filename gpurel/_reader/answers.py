"""Reads a table, and where that raises a question, offers only the answers that lead somewhere."""

from __future__ import annotations

import functools
import warnings
from collections.abc import Callable

from gpurel._data.lifetimes import Lifetimes
from gpurel._errors import GpurelWarning, InputError
from gpurel._reader.options import Choice, Question, Reading, says
from gpurel._reader.roles import units
from gpurel._reader.roles.columns import Column, Roles, columns_of
from gpurel._reader.table import Table

_MOST_QUESTIONS = 4  # in a row, past which an answer is taken to lead somewhere
_ROWS_TO_TRY = 2 * 10**7  # over all trials, which keeps a question about a long file prompt


class Reader:
    """`load` splits the source into a table, which no answer affects but a decimal mark."""

    def __init__(self, load: Callable[[str | None], Table]) -> None:
        self._load, self._rows_tried = functools.cache(load), 0
        self._columns = functools.cache(self._table_and_columns)

    def _table_and_columns(self, decimal: str | None, flat: bool) -> tuple[Table, list[Column]]:
        table = self._load(decimal).flattened() if flat else self._load(decimal)
        return table, columns_of(table)

    def _attempt(self, reading: Reading) -> Lifetimes:
        flat = says(reading.time, "all")
        table, columns = self._columns(reading.decimal, flat)
        self._rows_tried += table.numbers.size * len(columns)
        if flat:
            reading = Choice(time="1").added_to(reading)
        return units.lifetimes(Roles(table, columns, reading))

    def read(self, reading: Reading) -> Lifetimes:
        try:
            return self._attempt(reading)
        except Question as question:
            raise self._error(question, reading) from None

    def _error(self, question: Question, reading: Reading) -> InputError:
        obstacles = {choice: self._obstacle(choice, reading, 1) for choice in question.choices}
        if working := [choice for choice, obstacle in obstacles.items() if obstacle is None]:
            return question.offering(working)
        for choice, obstacle in obstacles.items():
            if str(obstacle) and not question.doubt.startswith("Row "):
                (option, value), *_ = choice.options.items()
                return InputError(
                    f"{question.doubt} With {value} as the {option.replace('_', ' ')}: {obstacle}"
                )
        return question.offering([])

    def _obstacle(self, choice: Choice, reading: Reading, depth: int) -> Exception | None:
        """What stops every reading that starts with a choice, if anything does."""
        answered = choice.added_to(reading)
        if not all(map(str.isprintable, choice.options.values())) or not choice.changes(reading):
            return InputError()
        if depth > _MOST_QUESTIONS or self._rows_tried > _ROWS_TO_TRY:
            return None
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", GpurelWarning)
                self._attempt(answered)
        except InputError as error:
            return error
        except Question as question:
            further = (self._obstacle(each, answered, depth + 1) for each in question.choices)
            if all(obstacle is not None for obstacle in further):
                return InputError(question.doubt)
        return None
