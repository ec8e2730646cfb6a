"""Delimited text as a table of strings, found beneath whatever titles stand above it."""

import csv
import io
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice

import numpy as np
import pandas as pd

from gridsddp.data.cells import is_date, is_missing, is_value
from gridsddp.data.headers import UNITS, fold, time_role, words
from gridsddp.data.reading import NotASeriesError, quoted
from gridsddp.errors import InputError

HEADER_LINES = 200
MAX_COLUMNS = 2_000
SEPARATORS = "\t;|,"  # the comma is last, because it may also be a decimal mark


@dataclass(frozen=True)
class Table:
    """A file's cells, with its column names and indexed by line number."""

    name: str
    separator: str
    cells: pd.DataFrame

    def mostly(self, column: str, test: Callable[[str], bool]) -> bool:
        """Tell whether most of a column's filled cells pass a test, judging by a sample."""
        cells = self.cells[column].to_numpy()
        filled = (cell for cell in cells if not is_missing(cell))
        sample = list(islice(filled, 25))
        return 2 * sum(map(test, sample)) > len(sample)

    def place(self, column: str, cell: str) -> str:
        """Name the first place where a cell stands, for a message."""
        line = self.cells[column].eq(cell).idxmax()
        return f"{self.name}, line {line}, column {quoted(column)}: {quoted(cell)}"


def parse_table(text: str, name: str) -> Table:
    """Find the separator and the header, and return the rows beneath it."""
    separator = _separator(text)
    rows = _rows(text, separator, name)
    if not rows:
        raise NotASeriesError(f"{name}: the file is empty")
    header, last_header_line = _header(dict(islice(rows.items(), HEADER_LINES)), name)
    width = len(header)
    if width > MAX_COLUMNS:
        raise InputError(f"{name}: {width:,} columns are over the limit of {MAX_COLUMNS:,}")
    body = {}
    for line, row in rows.items():
        if line <= last_header_line or row == header:  # joined files repeat their header
            continue
        if len(row) != width:
            if any(row[width:]) and any(map(is_value, row)):
                raise InputError(
                    f"{name}, line {line}: {len(row)} fields, but the header has {width}; "
                    f"a value that holds {separator!r} needs quotes"
                )
            row = row[:width] + [""] * (width - len(row))
        body[line] = row
    if len(body) * width > 2 * len(text):
        raise InputError(f"{name}: most rows have far fewer fields than the header's {width}")
    cells = np.array(list(body.values()), dtype=object)
    return Table(name, separator, pd.DataFrame(cells, list(body), _unique(header), dtype=object))


def _separator(text: str) -> str:
    lines = [line.strip(" ") for line in text.split("\n", HEADER_LINES)[:HEADER_LINES]]
    counts = {
        mark: sum(
            mark in line.replace(",\t", ",").replace(";\t", ";").strip("\t") for line in lines
        )
        for mark in SEPARATORS
    }
    return next(mark for mark in SEPARATORS if 2 * counts[mark] >= max(counts.values()))


def _rows(text: str, separator: str, name: str) -> dict[int, list[str]]:
    """Return the rows that are not empty, by the line on which each begins."""
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    rows, line = {}, 1
    try:
        for row in reader:
            if reader.line_num - line > 3:
                raise csv.Error
            if any(row := list(map(str.strip, row))):
                rows[line] = row
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            f"{name}, line {line}: a quotation mark is not closed, or a field is far too long"
        ) from error
    return rows


def _header(rows: dict[int, list[str]], name: str) -> tuple[list[str], int]:
    """Return the last row of names above the data, and the line after which data begin."""
    header: list[str] = []
    header_line = 0
    for line, row in rows.items():
        if len(row) < 2:
            continue
        dated = any(map(is_date, row))
        values = sum(map(is_value, row))
        if not dated and (_names_time(row) or not values):
            is_units = header and _is_units(row, header)
            header, header_line = _with_units(header, row) if is_units else row, line
        elif (values > 1 or is_value(row[0])) and (dated or _names_time(header)):
            if sum(map(bool, header)) < 2 and not (header and header[1] and dated):
                return [""] * len(row), line - 1
            return header, header_line
    if _names_time(header) and header_line == max(rows):
        raise NotASeriesError(f"{name}: there are no rows of data beneath the header")
    raise NotASeriesError(
        f"{name}: no table with a time column; expected comma, semicolon or tab separated "
        "columns with a time, a date and an hour, or Year, Month, Day and Hour"
    )


def _names_time(row: list[str]) -> bool:
    return any(time_role(cell) not in (None, "zone") for cell in row)


def _is_units(row: list[str], header: list[str]) -> bool:
    states_unit = any(cell.strip("()[]").lower() in UNITS for cell in row)
    return len(row) == len(header) and (
        (_names_time(header) and all(header[:2]) and not _names_time(row))
        or (states_unit and not any(words(cell) for cell in row[1:]))
    )


def _with_units(header: list[str], units: list[str]) -> list[str]:
    bare = (unit.strip("()[]") for unit in units)
    return [f"{name} ({unit})" if unit else name for name, unit in zip(header, bare, strict=True)]


def _unique(header: list[str]) -> list[str]:
    names, seen = [], Counter[str]()
    for position, cell in enumerate(header, start=1):
        name = " ".join(cell.lstrip("#").split()) or f"column {position}"
        while seen[fold(name)]:
            name += f" #{position}"
        seen[fold(name)] += 1
        names.append(name)
    return names
