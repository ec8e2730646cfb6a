"""However a file spells its times and numbers, it gives the same series."""

from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

from gridsddp.data.series.load import mean_day, read_load
from gridsddp.data.series.wind import read_wind
from gridsddp.errors import InputError

TIMES = [datetime(2021, 1, 12) + timedelta(hours=hour) for hour in range(48)]
LOADS = [1000.5 + 10 * hour for hour in range(48)]
ROWS = list(zip(TIMES, LOADS, strict=True))
CLEAN = "time,load\n" + "".join(f"{time},{load}\n" for time, load in ROWS)
HOUR = timedelta(hours=1)


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "a.csv").write_text(text, encoding="utf-8")
        return read_load([tmp_path / "a.csv"], **options)

    return read


def table(header, row, rows=ROWS):
    return "\n".join([header, *(row(time, load) for time, load in rows)]) + "\n"


def assert_clean(load):
    assert list(load.index) == TIMES
    np.testing.assert_allclose(load, LOADS)


@pytest.mark.parametrize(
    "spelling",
    [
        "%Y-%m-%dT%H:%M:%S",
        "%Y-%m-%dT%H:%M:%S.000Z",
        "%Y-%m-%d %H:%M-05:00",
        "%Y-%m-%d %H:%M:%S +0530",
        "%Y-%m-%d %H:%M EST",
        "%Y-%m-%dT%H",
        "%Y/%m/%d %H:%M",
        "%Y%m%d%H",
        "%Y%m%d%H%M",
        "%Y%m%dT%H%M%SZ",
        "%Y%m%d %H:%M",
        "%Y%m%d:%H%M",
        "%m/%d/%Y %H:%M",
        "%m/%d/%y %I:%M %p",
        "%m/%d/%Y %I %p",
        "%d/%m/%Y %H:%M",
        "%d-%m-%Y %H:%M:%S",
        "%d.%m.%Y %H:%M",
        "%d.%m.%Y %H.%M",
        "%d.%m.%Y %H:%M - %d.%m.%Y %H:59",
        "%d %b %Y %H:%M",
        "%d-%b-%y %H:%M",
        "%d%b%Y:%H:%M:%S",
        "%B %d, %Y %I:%M:%S %p",
        "%a, %d %b %Y %H:%M:%S GMT",
        "%A, %B %d, %Y at %I:%M %p",
        "%Y%m%d %H:%M:%S",
        "%Y%m%d_%H%M",
        "%d %m %Y %H:%M",
        "%Y %m %d %H:%M",
        "%Y年%m月%d日 %H:%M",
        "%d/%m/%Y %Hh%M",
        "%d/%m/%Y %Hh",
        "%d/%m/%Y - %H:%M",
        "%Y-%m-%d %H",
        "Mi, %d.%m.%Y %H:%M Uhr",
        "%d. Jänner %Y %H:%M",
        "%d janv. %Y %H:%M",
        "%d de enero de %Y %H:%M",
        "%d-gen-%Y %H:%M",
        "%b %d %Y %H:%M",
        "%a %b %d %H:%M:%S %Y",
        "%a %b %d %Y %H:%M:%S GMT+0100 (Central European Standard Time)",
        "%d/%m/%Y %H:%M:%S (CET) - %d/%m/%Y %H:59:59 (CET)",
    ],
)
def test_spellings_of_time(read, spelling):
    assert_clean(read(table("time,load", lambda time, load: f'"{time:{spelling}}",{load}')))


LAYOUTS = {
    "date and clock": ("Date,Time,Load", lambda t, x: f"{t:%Y-%m-%d},{t:%H:%M},{x}"),
    "clock without colon": ("Date,Time,Load", lambda t, x: f"{t:%Y%m%d},{t:%H%M},{x}"),
    "date and hour": ("date,hour,load", lambda t, x: f"{t:%Y-%m-%d},{t.hour},{x}"),
    "midnight and hour": ("date,hour,load", lambda t, x: f"{t:%Y-%m-%d} 0:00,{t.hour},{x}"),
    "hours from 1": ("date,hour,load", lambda t, x: f"{t:%Y-%m-%d},{t.hour + 1},{x}"),
    "hour ending": ("Date,Hr_End,Load", lambda t, x: f"{t:%Y-%m-%d},{t.hour + 1},{x}"),
    "01:00 to 24:00": ("time,load", lambda t, x: f"{t:%Y-%m-%d} {t.hour + 1}:00,{x}"),
    "stamp ending": ("Hour Ending,load", lambda t, x: f"{t + HOUR},{x}"),
    "midnight as 24:00": (
        "time,load",
        lambda t, x: f"{t},{x}" if t.hour else f"{t - HOUR:%Y-%m-%d} 24:00,{x}",
    ),
    "midnight left out": ("time,load", lambda t, x: f"{t if t.hour else t.date()},{x}"),
    "parts": ("YEAR,MONTH,DAY,HOUR,MINUTE,MW", lambda t, x: f"{t:%Y,%m,%d,%H,%M},{x}"),
    "month names": ("Year,Month,Day,Hour,MW", lambda t, x: f"{t:%Y,%b,%d,%H},{x}"),
    "periods": ("Year,Month,Day,Period,1", lambda t, x: f"{t:%Y,%m,%d},{t.hour + 1},{x}"),
    "serial": ("time,load", lambda t, x: f"{44208 + (t - TIMES[0]) / HOUR / 24:.5f},{x}"),
    "end, UTC and local": (
        "end,time_utc,time_local,load",
        lambda t, x: f"{t + HOUR},{t + 5 * HOUR},{t},{x}",
    ),
    "pandas index": (",load", lambda t, x: f"{t},{x}"),
    "row numbers": (",time,x", lambda t, x: f"{t.hour},{t},{x}"),
    "no header": ("", lambda t, x: f"{t},{x}"),
    "weather": ("time,Ames,temperature,price ($/MWh)", lambda t, x: f"{t},{x},20,35"),
    "forecast": ("time,load,load forecast,wind_mw", lambda t, x: f"{t},{x},{x + 9},70"),
    "kW": ("time,Load (kW)", lambda t, x: f"{t},{x * 1000}"),
    "GW": ("time,load_gw", lambda t, x: f"{t},{x / 1000}"),
    "spaced unit": ("time,Load (K W)", lambda t, x: f"{t},{x * 1000}"),
    "unit in snake case": ("time,load_k_w", lambda t, x: f"{t},{x * 1000}"),
    "unit in words": ("time,Load in kilowatt-hours", lambda t, x: f"{t},{x * 1000}"),
    "Cyrillic unit": ("time,Потребление (кВт)", lambda t, x: f"{t},{x * 1000}"),
    "ten thousand kW": ("time,実績(万kW)", lambda t, x: f"{t},{x / 10}"),
    "thousand kW": ("time,Load (1000 kW)", lambda t, x: f"{t},{x}"),
    "times ten": ("time,Load x10 kW", lambda t, x: f"{t},{x * 100}"),
    "power of ten": ("time,Load [10^3 kW]", lambda t, x: f"{t},{x}"),
    "thousands in the title": ("In thousands of kW\ntime,load", lambda t, x: f"{t},{x}"),
    "MWh an hour": ("time,load (MWh/h)", lambda t, x: f"{t},{x}\n{t + HOUR / 2},{x}"),
    "p. m.": ("time,load", lambda t, x: f"{t:%F %I:%M} {'ap'[t.hour // 12]}. m.,{x}"),
    "date by its digits": ("Data;Godzina;MW", lambda t, x: f"{t:%Y%m%d};{t.hour + 1};{x}"),
    "merged dates": ("Date,Hour,MW", lambda t, x: f"{'' if t.hour else t.date()},{t.hour},{x}"),
    "watt in a row": ("time,load\n,Watt", lambda t, x: f"{t},{x * 1e6}"),
    "unit after a number": ("time,Zone 1 kW", lambda t, x: f"{t},{x * 1000}"),
    "unit in the title": ("Load in kW\ntime,load", lambda t, x: f"{t},{x * 1000}"),
    "watts": ("time,load_w", lambda t, x: f"{t},{x * 1e6}"),
    "Unix time": ("timestamp,load", lambda t, x: f"{t.replace(tzinfo=UTC).timestamp():.0f},{x}"),
    "stacked with forecasts": (
        "time,kind,value",
        lambda t, x: f"{t},actual,{x}\n{t},forecast,{x + 9}\n{t},price,30",
    ),
    "camel case": ("time,loadKW", lambda t, x: f"{t},{x * 1000}"),
    "row of units": ("time,load\n,kW", lambda t, x: f"{t},{x * 1000}"),
    "column of units": ("time,value,unit", lambda t, x: f"{t},{x * 1000},kW"),
    "units under any name": ("Zeit;Wert;Einheit", lambda t, x: f"{t};{x * 1000:.0f};KWH"),
    "units in words": ("time,value,value-units", lambda t, x: f"{t},{x * 1000},kilowatthours"),
    "zone W": ("time,zone,value", lambda t, x: f"{t},W,{x}"),
    "bare unit in the title": ("Einheit;kW\nZeit;Last", lambda t, x: f"{t};{x * 1000:.0f}"),
    "words in the title": ("Hourly demand, kilowatts\ntime,load", lambda t, x: f"{t},{x * 1000}"),
    "sizes in the title": ("Of 2000 kW\nSize (kW): 90\ntime,load", lambda t, x: f"{t},{x}"),
    "fraction of a day": ("Date,Time,Load", lambda t, x: f"{t:%F},{t.hour / 24:.5f},{x}"),
    "a time for each zone": ("time,A,time,B", lambda t, x: f"{t},{x - 9},{t},9"),
    "half-hourly MWh": (
        "time,energy [MWh]",
        lambda t, x: f"{t},{x / 2}\n{t + HOUR / 2},{x / 2}",
    ),
    "thousands commas": ("time,load", lambda t, x: f'{t},"{x:,}"'),
    "decimal comma": ("time;load", lambda t, x: f"{t};{x}".replace(".", ",")),
    "thousands points": ("time;load", lambda t, x: f"{t};1.{int(x) % 1000:03},5"),
    "thousands spaces": ("time\tload", lambda t, x: f"{t}\t1\u00a0{int(x) % 1000:03},5"),
    "bar in quotes": ('"Area","time","load - BZN|BE"', lambda t, x: f'"BZN|BE","{t}","{x}"'),
    "bare bar": ("time,Area,load BZN|BE", lambda t, x: f"{t},BZN|BE,{x}"),
    "bars": ("time|load", lambda t, x: f"{t}|{x}"),
    "Spanish parts": ("Año;Mes;Día;Hora;MW", lambda t, x: f"{t:%Y};ene;{t:%d;%H};{x}"),
    "exponents": ("time , load ", lambda t, x: f"{t} , {x:.6E}"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(read, layout):
    assert_clean(read(table(*LAYOUTS[layout])))


@pytest.mark.parametrize(
    "text",
    [
        "Load report\n\n" + CLEAN,
        "Report,Load\nDate,2021-02-01\nSite, 12\n" + CLEAN,
        "sep=;\n" + CLEAN.replace(",", ";"),
        "```csv\n" + CLEAN + "```\n",
        CLEAN.replace("\n", ",\n\n  \n,,\n"),
        CLEAN + "Total,59304\nSource: the utility, 2021\n",
        CLEAN + CLEAN,
        table("time,load", lambda time, load: f"{time},{load}", ROWS[::-1]),
    ],
    ids=["title", "details", "sep", "fence", "empty", "footer", "joined", "reversed"],
)
def test_rows_around_the_table(read, text):
    assert_clean(read(text))


def test_a_printed_profile_is_read_back(read):
    profile = table("hour,load_mw", lambda time, load: f"{time.hour},{load}", ROWS[:24])
    np.testing.assert_allclose(mean_day(read(profile)), LOADS[:24])


def test_ambiguous_date_needs_an_order(read):
    text = table("time,load", lambda time, load: f"01/02/2024 {time:%H:%M},{load}", ROWS[:24])
    with pytest.raises(InputError, match=r"a\.csv, line 2.*01/02/2024 00:00.*--date-order"):
        read(text)
    assert read(text, date_order="dmy").index[0] == datetime(2024, 2, 1)
    assert read(text, date_order="mdy").index[0] == datetime(2024, 1, 2)


def test_consecutive_days_settle_the_order_aloud(read, caplog):
    rows = [f"0{day}/02/2024 {hour}:00,5" for day in (1, 2, 3) for hour in range(24)]
    assert read("\n".join(["time,load", *rows])).index[-1] == datetime(2024, 2, 3, 23)
    assert "read as dmy" in caplog.text


def test_another_file_settles_the_order(tmp_path):
    for name, day in ("a", "01/12/2021"), ("b", "01/13/2021"):
        (tmp_path / f"{name}.csv").write_text(f"time,load\n{day} 0:00,1\n{day} 1:00,2\n")
    assert read_load([tmp_path]).index[0] == datetime(2021, 1, 12)


def test_ambiguous_number_needs_a_decimal_mark(read):
    text = "hour;load\n0;980\n1;1.234\n"
    with pytest.raises(InputError, match=r"a\.csv, line 3.*'1\.234'.*--decimal"):
        read(text)
    assert list(read(text, decimal=",")) == [980, 1234]
    assert list(read(text, decimal=".")) == [980, 1.234]
    assert list(read(text.replace(";", ","))) == [980, 1.234]


def test_where_the_month_comes_first_a_comma_marks_thousands(read):
    load = read(table("time,load", lambda time, load: f'{time:%m/%d/%Y %H:%M},"{int(load):,}"'))
    np.testing.assert_allclose(load, np.floor(LOADS))


def test_a_farm_may_be_named_with_its_size(tmp_path):
    (tmp_path / "a.csv").write_text(CLEAN.replace("load", "Hill (10000 kW)"))
    np.testing.assert_allclose(1000 * read_wind([tmp_path / "a.csv"]).iloc[:, 0], LOADS)


def test_nines_are_a_gap_only_far_above_the_rest(read):
    assert np.isnan(read(CLEAN.replace("1010.5", "99999")).iloc[1])
    assert read(CLEAN.replace("1010.5", "9999").replace("1020.5", "8000")).iloc[1] == 9999


def test_a_spike_and_a_running_total_are_pointed_out(read, caplog):
    read(CLEAN)
    assert not caplog.records
    read(CLEAN.replace("1010.5", "10105"))
    assert "busy hour's load: 2021-01-12 01:00" in caplog.text
    read(table("hour,MWh", "{},{}".format, [(hour, 50 * hour + 9) for hour in range(100)]))
    assert "running total" in caplog.text


@pytest.mark.parametrize(
    "mark",
    ["", "null", "NaN", "n/a", "#N/A", "#DIV/0!", "-", "-9999", "ND", "n.d.", "k.A.", "No Data"],
)
def test_marks_of_a_gap(read, mark):
    load = read(CLEAN.replace("1010.5", mark))
    assert list(np.flatnonzero(load.isna())) == [1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("time,load\n", "no rows of data"),
        ("name,size\nA,1\nB,2\n", "time column"),
        (CLEAN.replace("1000.5", "about 1000"), "line 2, column 'load': 'about 1000' is not a"),
        (CLEAN.replace("1010.5", "inf"), "line 3.*'inf' is not a number"),
        (CLEAN.replace("1010.5", "1e999"), "line 3.*'1e999' is not a number"),
        (CLEAN.replace("1010.5", "1,010.5"), "line 3: 3 fields"),
        (CLEAN.replace("1010.5", '"1010,5"'), "line 3.*decimal mark"),
        (CLEAN.replace("1010.5", '"1010.5'), "line 3: a quotation mark"),
        (CLEAN.replace("01-12 01", "02-30 01"), "line 3.*not a valid date"),
        (CLEAN.replace("01-12 01", "01-12 27"), "line 3.*not a valid time"),
        (CLEAN.replace("2021-01-12 01:00:00", ""), "line 3.*not a valid date"),
        (CLEAN.replace("2021-01-13 23:00", "2021-01-1x 23:00"), "line 49.*not a valid date"),
        (CLEAN.replace("2021-01-12 01", "2121-01-12 01"), "limit of 50 years"),
        ("time,load\n13/01/2021 0:00,1\n01/14/2021 0:00,1\n", "line 3.*order dmy"),
        ("Year,Month,Day,Hour,MW\n2021,2,30,0,5\n", "line 2: month 2 has no day 30"),
        ("date,period,MW\n2021-01-01,1,5\n2021-01-01,2,5\n", "a day has 2 periods"),
        ("date,load\n2021-01-01,5\n2021-01-02,6\n", "24 hours apart"),
        (CLEAN + CLEAN.replace(".5", ".7"), "line 51.*come again with other values"),
        ("time,A,time,B\n2021-01-01 0:00,5,2021-02-01 0:00,6\n", "line 2.*side by side"),
        (CLEAN.replace("load", "temperature"), "no column holds load.*--column"),
    ],
    ids=lambda text: "file" if "\n" in text else text,
)
def test_bad_files_are_refused_by_place_and_cause(read, text, message):
    with pytest.raises(InputError, match=rf"a\.csv.*{message}"):
        read(text)
