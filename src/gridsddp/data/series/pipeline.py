"""Power against time, from each of a list of files, folders and zips."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path, PurePath

import numpy as np
import pandas as pd

from gridsddp.arrays import Floats
from gridsddp.data.series.choice.names import power_files, requested
from gridsddp.data.series.choice.power import Choice, choose_power
from gridsddp.data.series.choice.whole import one_whole
from gridsddp.data.series.hourly import HOUR, hourly_means, labels, seconds_of, usual_step
from gridsddp.data.series.request import NotASeriesError, Reading, listing, quoted
from gridsddp.data.series.sources import Source, check_sizes, open_sources
from gridsddp.data.series.stamps.day_rows import stack_hours
from gridsddp.data.series.stamps.daylight import Clock, at_a_change, beginnings
from gridsddp.data.series.stamps.rows import (
    row_times,
    time_columns,
    with_every_date,
    without_footer,
)
from gridsddp.data.series.stamps.spelling import AmbiguousDatesError
from gridsddp.data.series.table.formats import open_tables
from gridsddp.data.series.table.layout import Table
from gridsddp.errors import InputError

COPY = re.compile(r"( ?\(\d+\)|[ _-]+copy( \d+)?)+$", re.IGNORECASE)


@dataclass(frozen=True)
class FileSeries:
    """The readings of a file or sheet in MW, a column a series, indexed by the local clock."""

    path: PurePath
    power: pd.DataFrame
    utc_offsets: Floats | None  # seconds, one a row
    choice: Choice
    named: bool = False  # the user gave this very file or sheet

    @property
    def clock(self) -> Clock:
        return Clock(self.path.name, self.power.index, self.utc_offsets)

    def hourly(self, times: pd.DatetimeIndex, reading: Reading) -> pd.DataFrame:
        """Return the hourly means of the series that belong together, with rows at `times`."""
        power = hourly_means(self.power.set_axis(times), self.path.name, reading)
        if self.choice.asked:
            return power
        return one_whole(power, self.path, self.choice.places, reading)


def read_series(paths: Sequence[Path], reading: Reading) -> list[FileSeries]:
    """Read every time series in `paths`. Other files in folders and zips are skipped.

    Workbooks in a folder are read only if no text in it is, as text is often their copy.
    """
    faults: list[str] = []
    with open_sources(paths) as sources:
        read = _read_all([source for source in sources if source.wanted], reading, faults)
        served = {source.origin for source in read}
        books = [s for s in sources if s.is_spare_workbook and s.origin not in served]
        check_sizes(books)
        read |= _read_all(books, reading, faults)
    ignored = [s.path.name for s in sources if not s.wanted and s not in books]
    reading.note("files skipped, as they are not .csv, .tsv or .txt", ignored)
    found = [series for source in sources for series in read.get(source, ())]
    place = listing(map(str, paths), 3)
    if not found:
        others = f", only {listing(ignored, 3)}; save the data as CSV" if ignored else ""
        raise InputError(faults[0] if faults else f"{place}: holds no CSV file{others}")
    gists = (fault.split("; ")[0] for fault in faults)
    reading.note(f"files skipped, as they hold no {reading.subject} series", gists)
    if absent := [name for name in reading.columns or () if name not in reading.columns_seen]:
        raise InputError(f"{place}: there is no column {quoted(absent[0])}")
    return _without_other_subjects(found, reading)


def _read_all(
    sources: list[Source], reading: Reading, faults: list[str]
) -> dict[Source, list[FileSeries]]:
    found, fingerprints, postponed = {}, set(), []
    for source in sources:
        content = source.read()
        fingerprint = (COPY.sub("", source.path.stem), hashlib.sha256(content).digest())
        if fingerprint in fingerprints:
            reading.note("files given twice, and read once", [source.path.name])
            continue
        fingerprints.add(fingerprint)
        try:
            found[source] = _read_file(source, content, reading, faults)
        except AmbiguousDatesError:
            postponed.append(source)  # a later file may settle the order
        except NotASeriesError as error:
            if source.named:
                raise
            faults.append(str(error))
    for source in postponed:
        found[source] = _read_file(source, source.read(), reading, faults)
    return found


def _read_file(
    source: Source, content: bytes, reading: Reading, faults: list[str]
) -> list[FileSeries]:
    """Read a text file, or the sheets of a workbook, which `columns` may name."""
    tables = open_tables(content, str(source.path))
    if "" in tables:
        return [replace(_read_table(tables[""](), reading), named=source.named)]
    if sheets := requested(list(tables), reading):
        rest = [w for w in reading.columns or () if not requested(sheets, reading.only(w))]
        own = replace(reading, columns=rest)
        return [replace(_read_table(tables[sheet](), own), named=True) for sheet in sheets]
    found, errors = [], []
    for parse in tables.values():
        try:
            found.append(_read_table(parse(), reading))
        except NotASeriesError as error:
            errors.append(error)
    if not found:
        raise errors[0]
    faults += map(str, errors)
    return found


def _read_table(table: Table, reading: Reading) -> FileSeries:
    table = stack_hours(table, reading.subject)
    roles = time_columns(table)
    table = without_footer(with_every_date(table, roles), roles, reading)
    times, ends = row_times(table, roles, reading)
    step = usual_step(seconds_of(times["time"]))
    if step > HOUR + 60:
        raise NotASeriesError(
            f"{table.name}: the readings are {step / HOUR:g} hours apart; "
            "at least one an hour is needed"
        )
    names = [name for name in table.cells if name not in roles.values()]
    power, times, choice = choose_power(table, names, times, step, reading)
    if times["time"].iloc[0] > times["time"].iloc[-1]:  # latest first
        power, times = power[::-1], times[::-1]
    power.index = pd.DatetimeIndex(times["time"])
    power = _without_padding(power, times["offset"].to_numpy(), table.name, reading)
    _check_repeats(power, times, table)
    offsets = None if times["offset"].hasnans else times["offset"].to_numpy()
    if ends:
        reading.note("times read as the ends of their intervals", [table.name])
        power.index, offsets = beginnings(power.index, offsets, step)
    return FileSeries(PurePath(table.name), power, offsets, choice)


def _without_padding(
    power: pd.DataFrame, offsets: Floats, name: str, reading: Reading
) -> pd.DataFrame:
    """Make a gap of a row of zeros that pads a repeated time, or an hour that the clocks skip.

    A wind farm may truly be still at a change of the clocks. A load is not.
    """
    live = power.fillna(0).ne(0).any(axis=1)
    zeros = ~live.to_numpy() & power.notna().any(axis=1).to_numpy()
    if not zeros.any():
        return power
    if reading.subject == "load":
        padding = live.groupby(level=0).transform("any") | at_a_change(power.index, skipped=True)
    else:
        padding = live.groupby([power.index, np.nan_to_num(offsets)]).transform("any")
        padding &= ~(np.isnan(offsets) & at_a_change(power.index, skipped=False))
    zeros &= padding.to_numpy()
    places = (f"{time} in {name}" for time in labels(power.index[zeros]))
    reading.note("zeros skipped, as their time is repeated or never was", places)
    return power.mask(np.broadcast_to(zeros[:, None], power.shape))


def _check_repeats(power: pd.DataFrame, times: pd.DataFrame, table: Table) -> None:
    """Refuse a table that stacks several series without a column to tell them apart."""
    distinct = power.set_axis(times.index).set_axis(range(power.shape[1]), axis=1)
    distinct["time"] = power.index
    repeated = distinct.drop_duplicates()["time"].duplicated()
    if repeated.sum() > max(2, len(power) / 3):
        row = repeated.idxmax()
        time = labels(pd.DatetimeIndex([times.at[row, "time"]]))[0]
        raise InputError(
            f"{table.line(row)}: {time} and most other times come again with other values; "
            "add a column of zone or farm names, or of dates, to tell the rows apart"
        )


def _without_other_subjects(files: list[FileSeries], reading: Reading) -> list[FileSeries]:
    """Skip a file or sheet called Solar or Forecast, where another covers the same time."""
    stems = set(power_files([file.path.stem for file in files], reading))
    kept = [file for file in files if file.named or file.path.stem in stems]
    spans = [(file.power.index.min(), file.power.index.max()) for file in kept]

    def is_beside(file: FileSeries) -> bool:
        first, last = file.power.index.min(), file.power.index.max()
        return any(start < last and first < end for start, end in spans)

    other = {f.path for f in files if not f.named and f.path.stem not in stems and is_beside(f)}
    names = (file.path.name for file in files if file.path in other)
    reading.note("files or sheets skipped, as their names speak of something else", names)
    return [file for file in files if file.path not in other]
