"""The time of each row of a table, from whichever columns state it."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from gridsddp.data.series.hourly import HOUR, usual_step
from gridsddp.data.series.request import NotASeriesError, Reading
from gridsddp.data.series.stamps.spelling import (
    DAY,
    FIRST_YEAR,
    LAST_YEAR,
    has_time_of_day,
    is_interval,
    parse_stamps,
    utc_offset,
)
from gridsddp.data.series.table.cells import (
    HOUR_LABEL,
    is_clock,
    is_date,
    is_hour_label,
    is_number,
    is_value,
    month_number,
)
from gridsddp.data.series.table.headers import fold, mentions, words
from gridsddp.data.series.table.layout import Table
from gridsddp.data.series.table.numbers import parse_numbers
from gridsddp.errors import InputError

ENDING = "end|ending|he|ende|(de|date|fecha|hora) fin|(to|bis|until)$"
BEGINNING = "start|begin|beginning|beginn|hb|debut|inicio|(from|von)$"
PUBLISHED = "publish|published|publication|issued?|created|updated?|modified|(last)?changed|run"
PERIODS_A_DAY = (24, 48, 96, 144, 288, 1440)
INTERVALS_AN_HOUR = (2, 4, 6, 12)
NOMINAL_YEAR = 2001  # for files that state none


def time_columns(table: Table) -> dict[str, str]:
    """Return the column for each role: `date`, `clock`, `zone`, `year`, `hour` and so on."""
    roles: dict[str, str] = {}
    for name in _best_first(table):
        role = table.role(name)
        if table.mostly(name, is_date):
            role = "date"
        elif table.mostly(name, is_clock):
            role = "clock"
        elif role in ("stamp", "day") and table.mostly(name, _is_numeric_date):
            role = "date"
        elif role in ("hour", "stamp") and table.mostly(name, _is_marked_hour):
            role = "hour"
        elif role == "stamp" and table.mostly(name, is_number):
            role = "hour" if words(name) in (("time",), ("time", "h")) else None
        elif role == "stamp":
            role = "unreadable"
        elif role not in ("month", "zone") and not table.mostly(name, is_number):
            continue
        if role:
            roles.setdefault(role, name)
    if not roles.keys() & {"date", "day"}:  # under a name that is not known
        for name in filter(lambda name: table.mostly(name, _is_compact_date), table.cells):
            roles.setdefault("date", name)
    if "interval" in roles and not roles.keys() & {"clock", "hour", "period"}:
        roles["period"] = roles.pop("interval")
    if "date" in roles and not roles.keys() & {"clock", "hour", "period"}:
        roles["date"] = next(iter(_full_stamps(table)), roles["date"])
    unreadable = roles.pop("unreadable", None)
    if unreadable and not roles.keys() & {"date", "day"}:
        roles["date"] = unreadable  # parsing it tells the user why
    if not roles.keys() & {"date", "clock", "hour", "period"}:
        raise NotASeriesError(f"{table.name}: no column holds a time, an hour or a period")
    _check_one_table(table, roles.get("date", ""))
    return roles


def _check_one_table(table: Table, dates: str) -> None:
    """Refuse tables that stand side by side, each with its own dates under the same heading."""
    for name in table.cells:
        if name.startswith(f"{dates} #") and table.mostly(name, is_date):
            cells = table.cells[name]
            if len(other := cells[(cells != table.cells[dates]) & (cells != "")]) > len(cells) / 2:
                raise InputError(
                    f"{table.place(name, other.iloc[0])} is not the time of its row; put tables "
                    "that stand side by side in files of their own"
                )


def with_every_date(table: Table, roles: dict[str, str]) -> Table:
    """Repeat a date that stands only in its day's first row, as a merged cell leaves it."""
    within_day = next((roles[role] for role in ("clock", "hour", "period") if role in roles), None)
    if "date" not in roles or not within_day:
        return table
    dates = table.cells[roles["date"]]
    if (blank := dates == "").mean() < 0.5:
        return table
    dates = dates.mask(blank & table.cells[within_day].map(_is_time), dates.mask(blank).ffill())
    return replace(table, cells=table.cells.assign(**{roles["date"]: dates.fillna("")}))


def without_footer(table: Table, roles: dict[str, str], reading: Reading) -> Table:
    """Drop the totals and remarks beneath the last row that has a time."""
    role = next(role for role in ("date", "year", "clock", "hour", "period") if role in roles)
    cells = table.cells[roles[role]].to_numpy()
    timed = (row for row in range(len(cells), 0, -1) if _is_time(cells[row - 1]))
    end = next(timed, len(cells))
    lines = map(table.line, table.cells.index[end:])
    reading.note("rows without a time skipped beneath the table", lines)
    return replace(table, cells=table.cells.iloc[:end])


def row_times(table: Table, roles: dict[str, str], reading: Reading) -> tuple[pd.DataFrame, bool]:
    """Return each row's local `time` and UTC `offset`, and whether they end their intervals."""
    order = reading.date_order or ("mdy" if _is_nyiso(table, roles) else None)
    stamps = pd.DataFrame(np.nan, table.cells.index, ["day", "clock", "offset"])
    if "date" in roles:
        stamps = parse_stamps(table, roles["date"], reading, order)
    if stamps["day"].isna().all():
        stamps["day"] = _days_from_parts(table, roles)
    day, clock, offset = stamps["day"], stamps["clock"].fillna(0), stamps["offset"]

    source = roles.get("date", "")
    if not clock.any():  # the time of day has a column of its own
        if source := roles.get("clock", ""):
            stamps = parse_stamps(table, source, reading, order)
            clock, offset = stamps["clock"], stamps["offset"]
        elif source := roles.get("hour", ""):
            clock, source = _hours(table, roles, day, reading)
        elif "period" in roles:
            clock = _periods(table, roles["period"], day)
    if "zone" in roles and offset.isna().all():
        zones = table.cells[roles["zone"]]
        offset = zones.map({zone: utc_offset(zone) for zone in zones.unique()})

    seconds = day * DAY + clock
    ends = bool(source) and _are_ends(table, source, seconds, clock, offset)
    time = seconds.to_numpy().astype("int64").astype("datetime64[s]")
    offset = offset if offset.notna().all() else np.nan
    return pd.DataFrame({"time": time, "offset": offset}, table.cells.index), ends


def _are_ends(
    table: Table, source: str, seconds: pd.Series, clock: pd.Series, offset: pd.Series
) -> bool:
    """Tell ends by a name or a title, or by days that run from one step past midnight to midnight.

    That run is no sign where something else explains it, such as days of UTC in another zone.
    """
    first = seconds.idxmin()
    if mentions(source, ENDING) or (clock.max() == DAY and clock.min() > 0 and clock[first] < DAY):
        return True
    if mentions(source, BEGINNING) or is_interval(table.cells.at[first, source]):
        return False
    if clock[first] > 0 and re.search(r"\b(hour|interval)[- ]ending", fold(table.titles)):
        return True
    step = usual_step(seconds.to_numpy())
    fills_days = clock[first] == step != offset[first] and seconds.max() % DAY == 0
    return bool(fills_days) and not set(_full_stamps(table)) - {source}


def _full_stamps(table: Table) -> list[str]:
    """Return the columns with both a date and a time of day, the best first."""
    return [
        name
        for name in _best_first(table)
        if not mentions(name, PUBLISHED)
        and table.mostly(name, is_date)
        and any(map(has_time_of_day, table.cells[name].unique()[:50]))
    ]


def _best_first(table: Table) -> list[str]:
    """Order columns so that local time comes first, at the start of its interval."""
    marks = PUBLISHED, "utc|gmt", ENDING
    return sorted(table.cells, key=lambda name: [mentions(name, mark) for mark in marks])


def _is_time(cell: str) -> bool:
    return is_value(cell) or is_hour_label(cell)


def _is_marked_hour(cell: str) -> bool:
    return is_hour_label(cell) and not is_number(cell)


def _is_nyiso(table: Table, roles: dict[str, str]) -> bool:
    """Tell NYISO's layout, with its dates as NYISO spells them."""
    stamp = roles.get("date", "")
    return (
        mentions(stamp, "time stamp")
        and any(mentions(name, "ptid|integrated load") for name in table.cells)
        and "/" in table.cells[stamp].iloc[0]
    )


def _is_numeric_date(cell: str) -> bool:
    return is_number(cell) and cell[:5].isdigit() and len(cell) > 4


def _is_compact_date(cell: str) -> bool:
    return re.fullmatch(r"(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d", cell) is not None


def _counts(table: Table, column: str, low: int, high: int) -> pd.Series:
    """Return a column of numbers that lie within limits."""
    has_comma = any(re.search(r",(?!\d{3}$)", cell) for cell in table.cells[column].unique())
    numbers = parse_numbers(table, [column], "," if has_comma else ".")[column]
    if (wrong := ~numbers.between(low, high)).any():
        cell = table.cells.at[wrong.idxmax(), column]
        raise InputError(f"{table.place(column, cell)} is not a number from {low} to {high}")
    return numbers


def _days_from_parts(table: Table, roles: dict[str, str]) -> pd.Series:
    """Return days since 1970 from Year, Month and Day columns, any of which may be absent."""
    ones = pd.Series(1, table.cells.index)
    month = ones
    if "month" in roles:
        names = table.cells[roles["month"]]
        month = names.map({name: month_number(fold(name)) for name in names.unique()})
        if month.isna().any():
            month = _counts(table, roles["month"], 1, 12)
    day = _counts(table, roles["day"], int("month" in roles), 366) if "day" in roles else ones
    if "year" in roles:
        year = _counts(table, roles["year"], FIRST_YEAR, LAST_YEAR)
    else:
        year = ones * (NOMINAL_YEAR - ((month == 2) & (day == 29)).any())
    months = ((year - 1970) * 12 + month - 1).to_numpy().astype("int64").astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (day - 1).to_numpy().astype("int64")
    if "month" in roles and (wrong := days.astype("datetime64[M]") != months).any():
        row = table.cells.index[wrong.argmax()]
        raise InputError(f"{table.line(row)}: month {month[row]:g} has no day {day[row]:g}")
    return pd.Series(days.astype("int64"), table.cells.index)


def _hours(
    table: Table, roles: dict[str, str], day: pd.Series, reading: Reading
) -> tuple[pd.Series, str]:
    """Return seconds since midnight, and the column's name if they may yet be interval ends."""
    column = roles["hour"]
    dated = bool(roles.keys() & {"date", "day"})
    cells = table.cells[column]
    plain = {
        cell: found[1] if (found := HOUR_LABEL.fullmatch(cell)) else cell for cell in cells.unique()
    }
    table = replace(table, cells=table.cells.assign(**{column: cells.map(plain).astype(object)}))
    hours = _counts(table, column, 0, 2400 if dated else 1_000_000)
    minutes = _counts(table, roles["minute"], 0, 60) if "minute" in roles else 0
    if "interval" in roles and "minute" not in roles:
        intervals = _counts(table, roles["interval"], 0, 1_000_000)
        if intervals.min() == 1 and intervals.max() in INTERVALS_AN_HOUR:
            minutes = (intervals - 1) * 60 / intervals.max()
    if dated and hours.median() >= 100 and (hours % 100 < 60).all():  # 1330 is 13:30
        return hours // 100 * HOUR + hours % 100 * 60, column
    if dated and hours.max() <= 1 and hours.nunique() > 20:  # a spreadsheet's fractions of a day
        return (hours * 1440).round() * 60, column
    if dated:
        _counts(table, column, 0, 25)
    if hours.min() == 1 and hours.max() >= 24 and (hours % 1 == 0).all():
        reading.note("hours counted from 1, so that hour 1 begins at 00:00", [table.name])
        hours = _with_hour_25_in_place(table, hours, day, reading) if dated else hours
        seconds = (hours - 1) * HOUR + minutes * 60
        return _on_the_clock(seconds, day, HOUR) if dated else seconds, ""
    return (hours * HOUR + minutes * 60).round(), column


def _with_hour_25_in_place(
    table: Table, hours: pd.Series, day: pd.Series, reading: Reading
) -> pd.Series:
    """Where hour 25 is the repeat of an early hour, and not the day's last, give it that number.

    A column of full stamps shows which it is, or else the order of the rows.
    """
    long_days = np.unique(day[hours == 25])
    if not long_days.size:
        return hours
    if (soon := long_days[1:][np.diff(long_days) < 180]).size:
        row = ((day == soon[0]) & (hours == 25)).idxmax()
        raise InputError(f"{table.line(row)}: only one day a year has an hour 25; remove the rest")
    order = pd.Series(np.arange(len(hours)), hours.index)
    for name in _full_stamps(table)[-1:]:
        stamps = parse_stamps(table, name, reading, reading.date_order)
        order = stamps["day"] * DAY + stamps["clock"] - stamps["offset"].fillna(0)
    for long_day in long_days:
        rows = day == long_day
        sequence = list(order[rows].groupby(hours[rows]).mean().sort_values(kind="stable").index)
        sequence = sequence[::-1] if sequence[0] > sequence[-1] else sequence
        if 1 <= (position := sequence.index(25)) <= 4:
            hours = hours.mask(rows & (hours == 25), sequence[position - 1])
    return hours


def _periods(table: Table, column: str, day: pd.Series) -> pd.Series:
    """Return seconds since midnight, from the equal periods into which each day is cut."""
    periods = _counts(table, column, 0, 1500)
    periods -= min(periods.min(), 1)
    count = periods.max() + 1
    for whole_day in PERIODS_A_DAY:
        if count in (whole_day, whole_day * 25 // 24):
            return _on_the_clock(periods * (DAY // whole_day), day, DAY // whole_day)
    raise InputError(
        f"{table.name}, column {column!r}: a day has {count:g} periods, which gives no known "
        f"length of period; expected {', '.join(map(str, PERIODS_A_DAY))}"
    )


def _on_the_clock(elapsed: pd.Series, day: pd.Series, step: int) -> pd.Series:
    """Turn time since midnight into clock time, where a Sunday counts 23 or 25 hours."""
    length = elapsed.groupby(day).transform("max") // step * step + step
    dates = pd.DatetimeIndex(day.to_numpy().astype("int64").astype("datetime64[D]"))
    spring_sunday = (dates.day_of_week == 6) & dates.month.isin([3, 4]) & (day < day.max())
    short = spring_sunday & (length == DAY - HOUR)
    long = length > DAY
    # The change comes at 02:00 standard time in Europe, and at 01:00 where days have 48 periods,
    # as in Britain and Ireland. In America the repeated hour is the one before.
    british = (step == HOUR // 2) & dates.month.isin([3, 10]) & (dates.day > 24)
    spring_change = np.where(british, 1, 2) * HOUR
    autumn_change = np.where(british | (dates.month == 11), 2, 3) * HOUR
    return (
        elapsed
        + HOUR * (short & (elapsed >= spring_change))
        - HOUR * (long & (elapsed >= autumn_change))
    )
