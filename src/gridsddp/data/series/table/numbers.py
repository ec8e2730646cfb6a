"""Numbers with a decimal point or comma, thousands separators, and the usual marks of a gap."""

import re
import unicodedata

import numpy as np
import pandas as pd

from gridsddp.arrays import Floats
from gridsddp.data.series.request import CHOOSE_DECIMAL, DecimalMark
from gridsddp.data.series.table.cells import is_missing, is_number
from gridsddp.data.series.table.layout import Table
from gridsddp.errors import InputError

GAP_CODES = (-999, -999.9, -9999, -99999)
HIGH_GAP_CODES = (9999, 9999.9, 99999, 999999, 2**31 - 1, 2**32 - 1)
LARGEST = 1e15

THOUSANDS_MARKS: dict[DecimalMark, DecimalMark] = {".": ",", ",": "."}
GRAMMARS = {
    mark: re.compile(
        rf"[-+]?(?=[{mark}]?\d)(\d*|[1-9]\d{{0,2}}([{thousands} '’]\d{{3}})+)"
        rf"([{mark}]\d*)?([eE][-+]?\d+)?"
    )
    for mark, thousands in THOUSANDS_MARKS.items()
}


def parse_numbers(
    table: Table, columns: list[str], decimal: DecimalMark | None, usual: DecimalMark | None = None
) -> pd.DataFrame:
    """Return columns as floats, with NaN for gaps. They share one decimal mark: `decimal`, or the
    one that they show, or else the `usual` one where the file comes from."""
    mark = decimal or _decimal_mark(table, columns, usual)
    plain = str.maketrans(dict.fromkeys(",. '’") | {mark: "."})

    def parse(column: str, cell: str) -> float:
        text = _normal(cell)
        problem = "is not a number; correct it, or leave it empty to mark a gap"
        if GRAMMARS[mark].fullmatch(text):
            if abs(number := float(text.translate(plain))) < LARGEST:
                return np.nan if number in GAP_CODES else number
        elif is_missing(text):
            return np.nan
        elif GRAMMARS[THOUSANDS_MARKS[mark]].fullmatch(text):
            problem = f"does not have the decimal mark {mark!r}; correct it, or {CHOOSE_DECIMAL}"
        raise InputError(f"{table.place(column, cell)} {problem}")

    numbers = {}
    for column in columns:
        codes, cells = pd.factorize(table.cells[column].to_numpy())
        numbers[column] = _without_codes(np.array([parse(column, cell) for cell in cells])[codes])
    return pd.DataFrame(numbers, index=table.cells.index)


def _without_codes(values: Floats) -> Floats:
    """A positive code could be a reading. It is a gap if it is far above all the others."""
    coded = np.isin(values, HIGH_GAP_CODES)
    highest = np.nanmax(values[~coded], initial=0)
    return np.where(coded & (values > 5 * highest) & (highest > 0), np.nan, values)


def _decimal_mark(table: Table, columns: list[str], usual: DecimalMark | None) -> DecimalMark:
    """Return the mark of the first number that can be read in only one way."""
    doubt = None
    for column in columns:
        for cell in table.cells[column].unique():
            text = _normal(cell)
            if ("." in text or "," in text) and is_number(text):
                marks = [mark for mark, grammar in GRAMMARS.items() if grammar.fullmatch(text)]
                if len(marks) == 1:
                    return marks[0]
                # Where commas separate the fields, a lone point is a decimal point.
                if marks and ("," in text or table.separator != ","):
                    doubt = doubt or table.place(column, cell)
    if doubt and not usual:
        raise InputError(f"{doubt} may have a decimal mark or a thousands mark; {CHOOSE_DECIMAL}")
    return usual or "."


def _normal(cell: str) -> str:
    return cell if cell.isascii() else unicodedata.normalize("NFKC", cell).replace("−", "-")
