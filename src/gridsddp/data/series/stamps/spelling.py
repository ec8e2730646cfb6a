"""Dates and times of day, as people spell them."""

import re
from collections.abc import Callable
from datetime import UTC, date, datetime, timedelta
from typing import TypeVar

import numpy as np
import pandas as pd

from gridsddp.data.series.hourly import HOUR
from gridsddp.data.series.request import CHOOSE_DATE_ORDER, DateOrder, Reading
from gridsddp.data.series.table.cells import MONTH, is_clock, is_date, month_number
from gridsddp.data.series.table.headers import fold
from gridsddp.data.series.table.layout import Table
from gridsddp.errors import InputError

DAY = 24 * HOUR
EPOCH = date(1970, 1, 1)
SPREADSHEET_EPOCH = date(1899, 12, 30)
FIRST_YEAR, LAST_YEAR = 1900, 2200

UTC_OFFSETS = {"z": 0, "utc": 0, "gmt": 0, "bst": 1, "wet": 0, "west": 1, "cet": 1, "cest": 2}
UTC_OFFSETS |= {"eet": 2, "eest": 3, "aest": 10, "aedt": 11, "ast": -4, "adt": -3}
UTC_OFFSETS |= {"est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6}
UTC_OFFSETS |= {"pst": -8, "pdt": -7}

BEFORE_CLOCK = re.compile(r"(?:^|[\s,_:]+|t|\s(?:at|-)\s)(?=\d\d?(?::\d\d| ?[ap]\.?m\b))")
CLOCK = re.compile(
    r"(\d\d?)(?:[:.]([0-5]\d)(?:[:.]([0-5]\d(?:[.,]\d+)?))?)? ?(?:([ap])\.?m\b\.?)? ?(.*)"
)
INTERVAL_END = re.compile(
    r"(?<=:\d\d) ?(?:\([a-z]+\))? (?:-|–|to|bis) .*| (?:–|to) .*|(?<=^\d\d:\d\d)[-–]\d\d:\d\d$"
    r"|(?<=[\dz])/\d{4}-\d\d-\d\dt.*| - (?!\d\d?:\d\d$).*"
)
COMPACT = re.compile(r"((?:19|20)\d{6})[t :_]?(?:(\d\d):?(\d\d)?:?(\d\d)?(z|[-+]\d{4})?)?")
# Spellings that differ from a usual one only in their marks.
RESPELLINGS = [
    (re.compile(r"^((?:19|20)\d\d)(\d\d)(\d\d)[t _](?=\d\d?:)"), r"\1-\2-\3 "),
    (re.compile(r"^(\d{4})[ 年](\d\d?)[ 月](\d\d?)(?:日 ?|\b)"), r"\1-\2-\3 "),
    (re.compile(r"^(\d\d?) (\d\d?) (\d{4})\b"), r"\1/\2/\3"),
    (re.compile(r"\b(\d\d?)(?:[ab]:|h)(\d\d)"), r"\1:\2"),
    (re.compile(r"(?<= )(\d\d?) ?h$"), r"\1:00"),
    (re.compile(r"\*$| uhr$| \([a-z ]+ time\)$"), ""),
    (re.compile(r"\b([ap])\. m\."), r"\1m"),
    (re.compile(r"( \d\d:\d\d:\d\d(?: [a-z]+)?)( \d{4})$"), r"\2\1"),
]
UNUSUAL = re.compile(r"[hb*年]|a:|^\d+[ t_]| \d{4}$| time|\. m")
BARE_HOUR = re.compile(r"(.*\d[-/.]\d+)[t ]+(\d\d?(?:\.\d\d){0,2}z?)")
SERIAL = re.compile(r"[1-7]\d{4}(?:[.,]\d+)?")
UNIX_TIME = re.compile(r"(1\d{9})(?:\d{3}|\.\d+)?")  # seconds or milliseconds
YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)")
YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)")
WEEKDAY = re.compile(rf"^(?!{MONTH} \d\d?\b[^-/.])[^\W\d]{{2,10}}\.?,? ")

Parsed = TypeVar("Parsed")


class AmbiguousDatesError(InputError):
    """Nothing in a file tells its days from its months."""


def parse_stamps(
    table: Table, column: str, reading: Reading, order: DateOrder | None
) -> pd.DataFrame:
    """Return each row's `day` since 1970, `clock` in seconds and UTC `offset` in seconds.

    Each is NaN where the cell does not state it.
    """
    codes, cells = pd.factorize(table.cells[column].to_numpy())
    days, clocks = zip(*map(_split, cells), strict=True)

    def place(parts: tuple[str, ...], part: str) -> str:
        return table.place(column, cells[parts.index(part)])

    def parse_each(
        parts: tuple[str, ...], parse: Callable[[str], Parsed], fault: str
    ) -> list[Parsed]:
        parsed = {}
        for part in dict.fromkeys(parts):
            try:
                if not part and any(parts):
                    raise ValueError(part)
                parsed[part] = parse(part)
            except ValueError:
                raise InputError(f"{place(parts, part)} {fault}") from None
        return [parsed[part] for part in parts]

    if any(days):  # spreadsheets leave out midnight
        clocks = tuple(clock or "0:00" for clock in clocks) if any(clocks) else clocks
    order = order or _date_order(days, reading, lambda day: place(days, day))
    fault = "is not a valid date" + (f" in the order {order}" if order else "")
    day_numbers = parse_each(days, lambda day: _day(day, order), fault)
    seconds = parse_each(clocks, _clock, "is not a valid time of day")
    stamps = np.column_stack([day_numbers, seconds])[codes]
    return pd.DataFrame(stamps, table.cells.index, ["day", "clock", "offset"])


def has_time_of_day(cell: str) -> bool:
    """Tell a stamp or a clock that shows a time other than midnight."""
    return bool(re.search("[1-9]", re.split("[-+z ]", _split(cell)[1])[0]))


def is_interval(cell: str) -> bool:
    return (is_date(cell) or is_clock(cell)) and INTERVAL_END.search(fold(cell)) is not None


def utc_offset(zone: str) -> float:
    """Return the seconds by which a zone such as EST or +01:00 leads UTC, or NaN if unknown."""
    zone = fold(zone).strip("().")
    if found := re.fullmatch(r"(?:utc|gmt)? ?([-+])([01]?\d):?([0-5]\d)?", zone):
        sign, hours, minutes = found.groups("0")
        return int(sign + hours) * HOUR + int(sign + minutes) * 60
    return UTC_OFFSETS.get(zone, np.nan) * HOUR


def _split(cell: str) -> tuple[str, str]:
    """Split a stamp into its date and its time of day. Of an interval, keep the start."""
    text = INTERVAL_END.sub("", fold(cell))
    if UNUSUAL.search(text):
        for form, usual in RESPELLINGS:
            text = form.sub(usual, text).strip()
    if found := COMPACT.fullmatch(text):
        day, hour, minute, second, zone = found.groups("")
        clock = f"{hour}:{minute or '00'}:{second or '00'}{zone}" if hour else ""
        return f"{day[:4]}-{day[4:6]}-{day[6:]}", clock
    if found := BEFORE_CLOCK.search(text):
        return WEEKDAY.sub("", text[: found.start()]), text[found.end() :]
    if found := BARE_HOUR.fullmatch(text):
        return found[1], found[2]
    if SERIAL.fullmatch(text):
        days, minutes = divmod(round(float(text.replace(",", ".")) * 1440), 1440)
        clock = f"{minutes // 60}:{minutes % 60:02}" if minutes else ""
        return str(SPREADSHEET_EPOCH + timedelta(days)), clock
    if found := UNIX_TIME.fullmatch(text):
        instant = datetime.fromtimestamp(int(found[1]), UTC)
        return f"{instant:%Y-%m-%d}", f"{instant:%H:%M:%S}z"
    return WEEKDAY.sub("", text), ""


def _date_order(
    days: tuple[str, ...], reading: Reading, place: Callable[[str], str]
) -> DateOrder | None:
    """Tell days from months, by a number above 12, by points, or by an unbroken run of days."""
    pairs = [found for day in dict.fromkeys(days) if (found := YEAR_LAST.fullmatch(day))]
    pairs = [found for found in pairs if int(found[1]) != int(found[3])]
    if not pairs:
        return None
    orders: tuple[DateOrder, ...] = ("dmy", "mdy")
    for found in pairs:
        for order, day in zip(orders, (found[1], found[3]), strict=True):
            if int(day) > 12:
                reading.date_orders_seen.add(order)
                return order
    if pairs[0][2] == ".":
        return "dmy"
    if len(reading.date_orders_seen) == 1:
        return next(iter(reading.date_orders_seen))
    for order in orders:
        try:
            run = {_day(day, order) for day in set(days)}
        except ValueError:
            return order
        if len(run) >= 3 and max(run) - min(run) == len(run) - 1:
            kind = f"dates read as {order}, which makes the days consecutive"
            reading.note(kind, [place(pairs[0][0])])
            return order
    raise AmbiguousDatesError(
        f"{place(pairs[0][0])} may have the day or the month first; {CHOOSE_DATE_ORDER}"
    )


def _day(text: str, order: DateOrder | None) -> float:
    if not text:
        return np.nan
    if found := YEAR_FIRST.fullmatch(text):
        year, month, day = map(int, found.groups())
    elif found := YEAR_LAST.fullmatch(text):
        day, month, year = int(found[1]), int(found[3]), int(found[4])
        if order == "mdy":
            day, month = month, day
    elif found := re.search(MONTH, text):
        month = month_number(found[0]) or 0
        day, year = map(int, re.findall(r"\d{1,4}", text))
        if day > 99:
            day, year = year, day
    else:
        raise ValueError(text)
    if year < 100:
        year += 2000 if year < 69 else 1900
    if not FIRST_YEAR <= year <= LAST_YEAR:
        raise ValueError(text)
    return (date(year, month, day) - EPOCH).days


def _clock(text: str) -> tuple[float, float]:
    """Return the seconds since midnight and the UTC offset."""
    if not text:
        return np.nan, np.nan
    if not (found := CLOCK.fullmatch(text)):
        raise ValueError(text)
    hour, minute, second, half, zone = found.groups("")
    hours = int(hour) % 12 + 12 * (half == "p") if half else int(hour)
    seconds = hours * HOUR + int(minute or 0) * 60 + round(float(second.replace(",", ".") or 0))
    offset = utc_offset(zone)
    unreadable_zone = np.isnan(offset) and not re.fullmatch(r"[a-z/_()]*", zone)
    if seconds > DAY or (half and int(hour) > 12) or unreadable_zone:
        raise ValueError(text)
    return seconds, offset
