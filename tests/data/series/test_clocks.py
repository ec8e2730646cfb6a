"""Repeated hours, hour 25, the ends of intervals, and hours as columns."""

import numpy as np
import pandas as pd
import pytest

from gridsddp.data.series.load import read_load
from gridsddp.data.series.wind import read_wind
from gridsddp.errors import InputError

HOUR = pd.Timedelta(hours=1)
DAYS = pd.date_range("2021-01-13", periods=48, freq="h")


def around(day, zone):
    """Every hour of the day given, and of the days before and after."""
    first, last = (pd.Timestamp(day) + pd.Timedelta(days=days) for days in (-1, 2))
    return pd.date_range(first, last, freq="h", tz=zone, inclusive="left")


AUTUMN, SPRING = around("2021-11-07", "America/Chicago"), around("2021-03-14", "America/Chicago")
EUROPE = around("2021-10-31", "Europe/Berlin")


def write(folder, header, rows):
    (folder / "a.csv").write_text("\n".join([header, *rows]) + "\n", encoding="utf-8")
    return [folder / "a.csv"]


def assert_read(paths, times, wind=True):
    """Row n holds 100 + n. Wind keeps them in order, and load on the local clock."""
    values = pd.Series(100.0 + np.arange(len(times)), times.tz_localize(None))
    if wind:
        np.testing.assert_allclose(read_wind(paths).iloc[:, 0], values)
    load, right = read_load(paths).dropna(), values.groupby(level=0).mean()
    assert list(load.index) == list(right.index)
    np.testing.assert_allclose(load, right)


def count(time):
    return (time - time.normalize()) // HOUR + 1


def utc(time):
    return f"{time.tz_convert('UTC'):%Y-%m-%dT%H:%M}Z"


CHANGES = {
    "02X": ("Date,Hour Ending", lambda t: f"{t:%F},{t.hour + 1:02}{'X' * t.fold}"),
    "2*": ("Date,HE", lambda t: f"{t:%F},{t.hour + 1}{'*' * t.fold}"),
    "HE 2": ("Date,Hour", lambda t: f"{t:%F},HE {t.hour + 1}"),
    "range": ("Date,Hours", lambda t: f"{t:%F},{t.hour:02} - {(t.hour + 1) % 24:02}"),
    "2B:00": ("Hora", lambda t: f"{t:%F} {t.hour}{'B' * t.fold}:00"),
    "flag": ("Day,HourEnding,DSTFlag", lambda t: f"{t:%F},{t.hour + 1}:00,{'NY'[t.fold]}"),
    "DST": ("Hour Ending", lambda t: f"{t:%F} {t.hour + 1}:00{' DST' * t.fold}"),
    "25 early": ("OPR_DT,OPR_HR", lambda t: f"{t:%F},{25 if t.fold else t.hour + 1}"),
    "clock at the end": ("Local Time at End of Hour", lambda t: f"{t + HOUR:%F %R}"),
    "offset at the end": ("Interval End", lambda t: (t + HOUR).isoformat()),
    "counted": (
        "Data Date,Hour Number,UTC Time at End of Hour",
        lambda t: f"{t:%F},{count(t)},{utc(t + HOUR)}",
    ),
}


@pytest.mark.parametrize("times", [AUTUMN, SPRING, EUROPE], ids=["autumn", "spring", "Europe"])
@pytest.mark.parametrize("layout", CHANGES)
def test_changes_of_the_clocks(tmp_path, layout, times):
    header, stamp = CHANGES[layout]
    rows = [f"{stamp(time)},{100 + row}" for row, time in enumerate(times)]
    assert_read(write(tmp_path, f"{header},MW", rows), times)


def test_stamps_place_hour_25_where_rows_are_in_no_order(tmp_path):
    rows = [
        f"{utc(t)},{t:%F},{25 if t.fold else t.hour + 1},{100 + row}"
        for row, t in enumerate(AUTUMN)
    ]
    rows.append(rows.pop(26))
    load = read_load(write(tmp_path, "INTERVALSTARTTIME_GMT,OPR_DT,OPR_HR,MW", rows))
    np.testing.assert_allclose(load["2021-11-07"].iloc[[0, 1, 2, 23]], [124, 125.5, 127, 148])


@pytest.mark.parametrize("day", ["2021-03-28", "2021-10-31"])
def test_british_settlement_periods(tmp_path, day):
    times = around(day, "Europe/London")
    rows = [
        f"{t:%d-%b-%Y},{2 * count(t) - half},{100 + row}"
        for row, t in enumerate(times)
        for half in (1, 0)
    ]
    assert_read(write(tmp_path, "SETTLEMENT_DATE,SETTLEMENT_PERIOD,MW", rows), times)


@pytest.mark.parametrize("first", [True, False])
def test_a_copy_of_zeros_is_not_averaged_in(tmp_path, first):
    rows = [f"{time},{100 + row}" for row, time in enumerate(DAYS)]
    rows.insert(5 if first else 6, f"{DAYS[5]},0")
    assert_read(write(tmp_path, "time,MW", rows), DAYS)


def test_zeros_at_a_change_are_no_load_but_may_be_wind(tmp_path):
    paths = write(tmp_path, "time,MW", [f"{t:%F %R},{0 if t.fold else 8}" for t in AUTUMN])
    assert set(read_load(paths)) == {8}
    assert list(np.flatnonzero(read_wind(paths) == 0)) == [26]
    rows = [f"2021-03-14 {hour}:00,{0 if hour in (2, 9) else 8}" for hour in range(24)]
    np.testing.assert_equal(
        list(read_load(write(tmp_path, "time,MW", rows)).iloc[[2, 9]]), [np.nan, 0]
    )


def quarters(stamp):
    return lambda t, x: "\n".join(f"{stamp(t, n)},{x + 2 * n - 5}" for n in (1, 2, 3, 4))


STAMPS = {
    "whole days of ends": ("SETTLEMENTDATE,MW", quarters(lambda t, n: t + n * HOUR / 4)),
    "hourly ends": ("Datetime,MW", lambda t, x: f"{t + HOUR},{x}"),
    "ends of clocks": ("Date,Time,MW", lambda t, x: f"{t + HOUR:%F,%R},{x}"),
    "named in German": ("Datum bis,MW", lambda t, x: f"{t + HOUR:%d.%m.%Y %R},{x}"),
    "intervals of an hour": (
        "Date,Hour,Interval,MW",
        quarters(lambda t, n: f"{t:%F},{t.hour + 1},{n}"),
    ),
    "published later": ("PublishTime,StartTime,MW", lambda t, x: f"{t + 2 * HOUR},{t},{x}"),
    "day beside stamp": ("Day,Stamp,MW", lambda t, x: f"{t:%F},{t},{x}"),
    "ISO interval": ("time,MW", lambda t, x: f"{t:%FT%R}Z/{t + HOUR:%FT%R}Z,{x}"),
    "dated title": ("C,REPORT,2021/02/01,04:00:12,7\nI,1,time,MW", lambda t, x: f"D,1,{t},{x}"),
}


@pytest.mark.parametrize("layout", STAMPS)
def test_which_stamp_begins_the_hour(tmp_path, layout):
    header, row = STAMPS[layout]
    assert_read(write(tmp_path, header, [row(t, 100 + n) for n, t in enumerate(DAYS)]), DAYS)


def test_a_title_may_say_that_stamps_are_ends(tmp_path):
    rows = [f"{t + HOUR},{100 + n}" for n, t in enumerate(DAYS[:30])]
    assert_read(write(tmp_path, "All times are hour ending\ntime,MW", rows), DAYS[:30])


@pytest.mark.parametrize(
    ("header", "stamp"),
    [
        ("start", str),
        ("time", lambda t: f"{t}+01:00"),
        ("utc_time,local_time", lambda t: f"{t - HOUR},{t}"),
        ("MTU", lambda t: f"{t} - {t + HOUR}"),
    ],
)
def test_beginnings_from_one_to_midnight_stay_beginnings(tmp_path, header, stamp):
    rows = [f"{stamp(t)},{100 + n}" for n, t in enumerate(DAYS + HOUR)]
    assert_read(write(tmp_path, f"{header},MW", rows), DAYS + HOUR)


HEADINGS = {
    "h1": [f"h{hour + 1}" for hour in range(24)],
    "HE01": [f"HE{hour + 1:02} (MW)" for hour in range(24)],
    "0": list(map(str, range(24))),
    "Hour 1": [f"Hour {hour + 1}" for hour in range(24)],
    "00:00": [f"{hour:02}:00" for hour in range(24)],
    "00:00-01:00": [f"{hour:02}:00-{hour + 1:02}:00" for hour in range(24)],
    "0:15": [f"{step // 4 % 24}:{step % 4 * 15:02}" for step in range(1, 97)],
    "00:15:00": [f"{step // 4 % 24:02}:{step % 4 * 15:02}:00" for step in range(1, 97)],
    "TP1": [f"TP{period}" for period in range(1, 49)],
    "1시": [f"{hour}시" for hour in range(1, 25)],
    "12 AM": [f"{hour % 12 or 12} {'AP'[hour // 12]}M" for hour in range(24)],
    "1:00 am": [f"{hour % 12 or 12}:00 {'ap'[hour // 12 % 2]}m" for hour in range(1, 25)],
    "48 periods": list(map(str, range(1, 49))),
}


@pytest.mark.parametrize("layout", HEADINGS)
def test_hours_as_columns(tmp_path, layout):
    names = HEADINGS[layout]
    days = (100 + np.arange(48)).repeat(len(names) // 24).reshape(2, -1)
    rows = [
        f"2021-01-{13 + n},{day.sum() + 20000.5},{','.join(map(str, day))},{day.max()}"
        for n, day in enumerate(days)
    ]
    assert_read(write(tmp_path, f"Date,Total,{','.join(names)},Peak", rows), DAYS)


@pytest.mark.parametrize("layout", HEADINGS)
def test_days_as_columns(tmp_path, layout):
    names = HEADINGS[layout]
    first = (100 + np.arange(24)).repeat(len(names) // 24)
    rows = [f"{name},{x},{x + 24},{x + 12}" for name, x in zip(names, first, strict=True)]
    assert_read(write(tmp_path, "Hour,13/01/2021,14/01/2021,Mean", rows), DAYS)
    rows[2] = f"{names[2]},102,many,0"
    with pytest.raises(InputError, match=r"line 4.*'many' is not a number"):
        read_load(write(tmp_path, "Hour,13/01/2021,14/01/2021,Mean", rows))


@pytest.mark.parametrize("padding", ["", ",0", ",0.00", ",n/a"])
@pytest.mark.parametrize("times", [AUTUMN, SPRING])
def test_hours_as_columns_on_a_long_or_short_day(tmp_path, times, padding):
    days = pd.Series(100 + np.arange(len(times))).astype(str).groupby(times.date).agg(",".join)
    header = "Date," + ",".join(f"H{hour}" for hour in range(1, 26))
    rows = [f"{day},{row}" + padding * (24 - row.count(",")) for day, row in days.items()]
    assert_read(write(tmp_path, header, rows), times, wind=len(times) > 72 or "0" not in padding)


def test_an_hour_25_on_every_day_is_refused(tmp_path):
    rows = [f"2021-01-1{day},{hour},{5 * (hour < 25)}" for day in (3, 4) for hour in range(1, 26)]
    with pytest.raises(InputError, match="line 51: only one day a year has an hour 25"):
        read_load(write(tmp_path, "Date,Hour,MW", rows))


@pytest.mark.parametrize("hours", [range(1, 24), range(24, 0, -1)], ids=["23", "reversed"])
def test_hours_as_columns_keep_their_numbers(tmp_path, hours):
    header = "Date," + ",".join(f"h{hour}" for hour in hours)
    row = "2021-01-13," + ",".join(str(99 + hour) for hour in hours)
    assert_read(write(tmp_path, header, [row]), DAYS[: len(hours)])


def test_hours_as_columns_with_a_row_for_each_quantity(tmp_path):
    header = "Demand 01/13/2021," + ",".join(HEADINGS["00:00"])
    rows = ["Day ahead forecast" + ",7" * 24, "Demand" + ",5" * 24]
    assert list(read_load(write(tmp_path, header, rows))) == [5] * 24
    rows[1] = "Demand" + ",5" * 23 + ",five"
    with pytest.raises(InputError, match=r"line 3.*'five' is not a number"):
        read_load(write(tmp_path, header, rows))


def test_hours_as_columns_beside_columns_called_date_and_time(tmp_path):
    row = "2021-01-13,local," + ",".join(map(str, range(100, 124)))
    assert_read(write(tmp_path, "date,time," + ",".join(HEADINGS["00:00"]), [row]), DAYS[:24])
