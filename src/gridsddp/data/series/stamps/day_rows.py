"""Tables of days by hours, or of hours by days, turned into a row for each hour."""

from dataclasses import replace

import numpy as np
import pandas as pd

from gridsddp.arrays import Flags
from gridsddp.data.series.stamps.spelling import has_time_of_day
from gridsddp.data.series.table.cells import is_clock, is_date, is_missing, is_number
from gridsddp.data.series.table.headers import LABEL, hour_columns, mentions, time_role, unit
from gridsddp.data.series.table.layout import Table, unique_names

MOST_HOURS = 25


def stack_hours(table: Table, subject: str) -> Table:
    """Return the table with a row for each hour. Daily totals and means are left behind."""
    table, lines = _with_days_as_rows(table)
    hours = hour_columns(list(table.cells))
    others = [name for name in table.cells if name not in hours]
    if not hours or any(_tells_hours(table, name) for name in others):  # buses 1 to 24, then
        return table
    kept = [
        name
        for name in others
        if time_role(name)
        or mentions(name, LABEL)
        or table.mostly(name, lambda cell: is_date(cell) or not is_number(cell))
    ]
    times = list(hours.values())
    role = "time" if is_clock(times[0]) else "hour" if len(times) <= MOST_HOURS else "period"
    if role == "hour" and times[0] in ("1", "01"):
        role = "hour ending"
    if is_clock(times[-1]) and not times[-1].strip("0:") and times[0] != times[-1]:
        times[-1] = "24:00"
    stated = unit(next(iter(hours)))
    values = table.cells[list(hours)].to_numpy()
    rows, columns = np.nonzero(_not_padding(values, times[-1], subject))
    if not rows.size:
        return table
    cells = table.cells[kept].iloc[rows].reset_index(drop=True).rename(columns={role: "day date"})
    cells[role] = pd.Series(np.array(times, dtype=object)[columns], dtype=object)
    cells[f"value ({stated})" if stated else "value"] = pd.Series(
        values[rows, columns], dtype=object
    )
    places = table.cells.columns.get_indexer(pd.Index(hours))[columns]
    return replace(table, cells=cells, lines=lines[rows, places])


def _with_days_as_rows(table: Table) -> tuple[Table, np.ndarray]:
    """Turn a table whose first row holds dates, above a column of hours. Give each cell's line."""
    cells = table.cells
    dated = cells.iloc[0].map(is_date)
    if dated.sum() < 2 or dated.iloc[0] or not hour_columns(hours := list(cells.iloc[1:, 0])):
        return table, np.broadcast_to(table.lines[:, None], cells.shape)
    days = cells.loc[:, dated].T.reset_index(drop=True)
    days = days.set_axis(unique_names(["date", *hours]), axis=1)
    return replace(table, cells=days), np.broadcast_to(table.lines, days.shape)


def _not_padding(values: np.ndarray, last: str, subject: str) -> Flags:
    """A table with room for 25 hours pads its other days with zeros or marks of a gap."""
    filled = values != ""
    if last in ("25", "50", "100"):
        width = int(last) // 25
        hours = slice(-width, None), slice(-2 * width, -width)
        for hour, zeros in zip(hours, (True, subject == "load"), strict=True):  # wind may be still
            unused = np.vectorize(is_missing)(values[:, hour])
            unused |= zeros & (np.strings.strip(values[:, hour].astype(str), "0.,") == "")
            filled[unused.all(axis=1), hour] = False
    return filled


def _tells_hours(table: Table, name: str) -> bool:
    cells = table.cells[name].iloc[:200]
    counts = time_role(name) in ("hour", "period", "interval") or name.lower() == "time"
    if not time_role(name) and table.mostly(name, is_number):  # a total, and no serial number
        return False
    return cells.nunique() > 1 and (
        (counts and table.mostly(name, lambda cell: len(cell) <= 4))
        or any(map(has_time_of_day, cells))
    )
