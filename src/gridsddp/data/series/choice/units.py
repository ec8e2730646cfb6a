"""Power in MW, from whichever unit a table states and wherever it states it."""

import re

import pandas as pd

from gridsddp.data.series.hourly import HOUR
from gridsddp.data.series.request import Reading
from gridsddp.data.series.table.headers import MEGAWATT_HOURS, UNIT, UNITS, fold, is_unit, unit
from gridsddp.data.series.table.layout import Table
from gridsddp.data.series.table.numbers import parse_numbers

# Beside a number, as in 2000 kW or Size (kW): 2000, it is the unit of that number alone.
TITLE_UNIT = re.compile(
    r"(?:(?:thousand|million)s?(?: of)? |(?<![\w/])(?<!\d ))"
    r"([kmg]wh?(?:/h)?|(?:kilo|mega|giga)watts?(?:.?hours?)?)\b(?![)\]]? ?[:=]? ?[\d.]+(?: |$))",
    re.IGNORECASE,
)
MULTIPLES = {"thousand": 1e3, "'000": 1e3, "million": 1e6, "万": 1e4, "萬": 1e4}
MULTIPLE = re.compile(
    rf"(?:({'|'.join(MULTIPLES)})s?(?: of)?|10\^(\d)|(\bx|×|\bin|[(\[]) ?(1(?:[, ]?0)+))$"
)
PER_HOUR = re.compile(r"(/|per) ?h(r|our)?\b")


def megawatts(table: Table, names: list[str], step: float, reading: Reading) -> pd.DataFrame:
    """Parse columns, in the unit of their names, of a column of units, or of the title.

    Energy is spread over the `step` between readings, in seconds.
    """

    def factor(text: str) -> float:
        if not (stated := unit(text)):
            return 1.0
        *_, before, _, after = map(fold, UNIT.split(text))
        is_energy = stated in MEGAWATT_HOURS and not PER_HOUR.match(after)
        if (multiple := _multiple(before, reading.subject)) != 1:
            reading.note("values multiplied, as their unit says", [f"{text} by {multiple:,.0f}"])
        return multiple * UNITS[stated] * (HOUR / step if is_energy else 1)

    month_first = "mdy" in reading.date_orders_seen
    power = parse_numbers(table, names, reading.decimal, "." if month_first else None)
    units = next((table.cells[name] for name in table.cells if _holds_units(table, name)), None)
    in_title = TITLE_UNIT.search(table.titles)
    for name in names:
        if unit(name):
            power[name] *= factor(name)
        elif units is not None:
            power[name] *= units.map({cell: factor(f"({cell})") for cell in units.unique()})
        elif in_title and factor(in_title[0]) != 1:
            reading.note(f"values read as {in_title[1]}, as the title says", [table.name])
            power[name] *= factor(in_title[0])
    return power


def _holds_units(table: Table, name: str) -> bool:
    """A lone W may be a zone."""
    if fold(name) in ("unit", "units"):
        return any(unit(f"({cell})") for cell in table.cells[name].unique())
    return table.mostly(name, lambda cell: len(cell) > 1 and is_unit(cell))


def _multiple(before_unit: str, subject: str) -> float:
    """Load (1000 kW) counts thousands, but Hill (1000 kW) is a farm of that size."""
    if not (found := MULTIPLE.search(before_unit)):
        return 1
    word, exponent, mark, number = found.groups()
    if word or exponent:
        return MULTIPLES[word] if word else 10.0 ** int(exponent)
    return 1 if subject == "wind" and mark in "([" else 10.0 ** number.count("0")
