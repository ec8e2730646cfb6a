"""A table of strings, found beneath whatever titles stand above it."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice

import numpy as np
import pandas as pd

from gridsddp.data.series.request import NotASeriesError, quoted
from gridsddp.data.series.table.cells import (
    MAX_COLUMNS,
    Row,
    is_date,
    is_missing,
    is_value,
)
from gridsddp.data.series.table.headers import fold, hour_columns, is_unit, time_role, words
from gridsddp.errors import InputError

HEADER_LINES = 200


@dataclass(frozen=True)
class Table:
    """A file's cells under their column names."""

    name: str
    separator: str  # empty where the format has none
    titles: str  # the text above the header
    cells: pd.DataFrame
    lines: np.ndarray  # the line in the file, for each label in the index of `cells`

    def mostly(self, column: str, test: Callable[[str], bool]) -> bool:
        """Tell whether most of a column's filled cells pass a test, judging by a sample."""
        cells = self.cells[column].to_numpy()
        filled = (cell for cell in cells if not is_missing(cell))
        sample = list(islice(filled, 25))
        return 2 * sum(map(test, sample)) > len(sample)

    def role(self, column: str) -> str | None:
        """Its part in the time, by its name. DAY or HR is a zone if its numbers count nothing."""
        role = time_role(column)
        if role and column.isupper() and len(column) <= 3:
            cells = self.cells[column].iloc[:25].str.replace(",", "")
            numbers = pd.to_numeric(cells, errors="coerce")
            if numbers.median() > 60 and numbers.diff().round(3).nunique() > 8:
                return None
        return role

    def line(self, row: int) -> str:
        return f"{self.name}, line {self.lines[row]}"

    def place(self, column: str, cell: str) -> str:
        """Name the first place where a cell stands, for a message."""
        line = self.line(self.cells[column].eq(cell).idxmax())
        return f"{line}, column {quoted(column)}: {quoted(cell)}"


def find_table(all_rows: Iterable[Row], name: str, separator: str, most_cells: int) -> Table:
    """Find the header, and return the rows beneath it."""
    rows = iter(all_rows)
    header, first_rows, titles = _header(rows, name)
    width = len(header)
    if width > MAX_COLUMNS:
        raise InputError(f"{name}: {width:,} columns are over the limit of {MAX_COLUMNS:,}")
    lines: list[int] = []
    body: list[list[str]] = []
    for line, row in chain(first_rows, rows):
        if row == header:  # joined files repeat their header
            continue
        if len(row) != width:
            if any(row[width:]) and any(map(is_value, row)):
                advice = f"; a value that holds {separator!r} needs quotes" if separator else ""
                raise InputError(
                    f"{name}, line {line}: {len(row)} fields, but the header has {width}{advice}"
                )
            if len(body) * width > most_cells:
                raise InputError(
                    f"{name}: most rows have far fewer fields than the header's {width}"
                )
            row = row[:width] + [""] * (width - len(row))
        lines.append(line)
        body.append(row)
    cells = pd.DataFrame(np.array(body, dtype=object), columns=unique_names(header), dtype=object)
    return Table(name, separator, titles, cells, np.array(lines))


def _header(rows: Iterator[Row], name: str) -> tuple[list[str], list[Row], str]:
    """Read as far as the data. Return the names above them, their first rows, and the titles."""
    header: list[str] = []
    above: list[list[str]] = []
    pending: list[Row] = []  # data, unless a header follows: a title may hold a date too

    def found() -> tuple[list[str], list[Row], str]:
        names = header if any(header[1:]) else [""] * len(pending[0][1])
        return names, pending, " ".join(chain(*(row for row in above if row != header)))

    try:
        for line, row in islice(rows, HEADER_LINES):
            dated = any(map(is_date, row)) and not hour_columns(row)
            values = sum(map(is_value, row))
            if pending and (dated or not _names_time(row) or _names_time(header)):
                pending.append((line, row))
                return found()
            above += [title for _, title in pending]
            pending.clear()
            if len(row) > 1 and not dated and (_names_time(row) or not values):
                header = _beneath(header, row)
            elif (
                len(row) > 1 and (values > 1 or is_value(row[0])) and (dated or _names_time(header))
            ):
                pending.append((line, row))
                continue
            above.append(row)
    except InputError as error:
        if pending:
            raise
        raise NotASeriesError(str(error)) from error
    if pending:
        return found()
    if not above:
        raise NotASeriesError(f"{name}: the file is empty")
    if _names_time(header) and header == above[-1]:
        raise NotASeriesError(f"{name}: there are no rows of data beneath the header")
    raise NotASeriesError(
        f"{name}: no table with a time column and a value column; expected columns separated by "
        "commas, semicolons or tabs, with a time, a date and an hour, or Year, Month, Day and Hour"
    )


def _names_time(row: list[str]) -> bool:
    return any(time_role(cell) not in (None, "zone") for cell in row) or bool(hour_columns(row))


def _beneath(header: list[str], row: list[str]) -> list[str]:
    """Return the header that a row of names makes of the one above: it adds to it, or ends it."""
    if len(row) != len(header) or hour_columns(row):
        return row
    names = [cell for cell in row[1:] if cell]
    repeats = len(set(names)) < len(names)
    if repeats:  # a merged cell is empty but for its first column
        header = header.copy()
        for position in range(2, len(header)):
            header[position] = header[position] or header[position - 1]
    states_unit = any(map(is_unit, row))
    if (_names_time(header) and all(header[:2]) and not _names_time(row)) or (
        states_unit and not any(words(cell) for cell in row[1:])
    ):
        units = (cell.strip("()[]") for cell in row)
        return [f"{top} ({unit})" if unit else top for top, unit in zip(header, units, strict=True)]
    if (repeats and len(set(header[1:])) > 1) or (not names and any(header[1:])):
        return [
            cell if time_role(cell) else f"{top} {cell}".strip()
            for top, cell in zip(header, row, strict=True)
        ]
    return row


def unique_names(header: list[str]) -> list[str]:
    names, seen = [], Counter[str]()
    for position, cell in enumerate(header, start=1):
        name = " ".join(cell.lstrip("#").split()) or f"column {position}"
        while seen[fold(name)]:
            name += f" #{position}"
        seen[fold(name)] += 1
        names.append(name)
    return names
