"""Total load for each hour, and its mean day."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from gridsddp.arrays import Flags, Floats
from gridsddp.data.series.choice.totals import summing_column
from gridsddp.data.series.choice.whole import check_sum
from gridsddp.data.series.hourly import every_hour, labels
from gridsddp.data.series.pipeline import FileSeries, read_series
from gridsddp.data.series.request import (
    DateOrder,
    DecimalMark,
    Reading,
    listing,
    quoted,
)
from gridsddp.data.series.stamps.daylight import standard_times
from gridsddp.data.series.table.headers import fold, without_unit, words
from gridsddp.errors import InputError

WHOLE = "total"  # the name of a file's only series, where its own name tells nothing
PLAIN_WORDS = {"load", "demand", "consumption", "power", "value", "total", "system", "actual"}
PLAIN_WORDS |= {"integrated", "mean", "average", "hourly"}
SPIKE = 5
MOST_DISAGREEMENT = 0.03  # between two files that give the same zone and hours


def read_load(
    paths: Sequence[Path],
    *,
    columns: Sequence[str] | None = None,
    date_order: DateOrder | None = None,
    decimal: DecimalMark | None = None,
) -> pd.Series:
    """Return the total MW of each hour, by the local time at which it begins; NaN is a gap.

    `paths` are files, folders or zips. `columns` names the columns or zones to add up. The series
    is named after its files.
    """
    reading = Reading("load", columns, date_order, decimal)
    place = listing(map(str, paths), 3)
    files = read_series(paths, reading)
    effect = "the skipped hour is a gap, the repeated one is averaged"
    standard_times([file.clock for file in files], reading, effect)
    in_utc = (f.path.name for f in files if f.utc_offsets is not None and not f.utc_offsets.any())
    reading.note("times are in UTC, and so are the hours of the day", in_utc)

    headings: dict[str, str] = {}
    hourly = {str(file.path): _hourly_zones(file, headings, reading) for file in files}
    zones = _pool(hourly, reading)
    if not reading.columns and all(len(file.columns) < zones.shape[1] for file in hourly.values()):
        zones = _across_files(zones, headings, place, files, reading)
    load = every_hour(_total(zones, reading).to_frame(), place).iloc[:, 0].rename(place)
    if load.isna().all():
        raise InputError(
            f"{place}: no hour has a value for every zone; {_emptiest(zones, reading)}"
        )
    reading.note("hours skipped as gaps", labels(load.index[load.isna()]))
    reading.note("hours kept, though their load is zero or less", labels(load.index[load <= 0]))
    spikes = load.index[load > SPIKE * load.abs().quantile(0.9)]
    reading.note(f"hours kept, though over {SPIKE} times a busy hour's load", labels(spikes))
    if load.count() > 72 and load.dropna().is_monotonic_increasing and load.nunique() > 24:
        reading.note("read as power, though it never falls, like a meter's running total", [place])
    values = [name for file in files for name in file.choice.values]
    reading.report([headings[zone] for zone in zones], values, place, [load.mean()])
    return load


def means_by_hour(load: pd.Series) -> pd.Series:
    """Return the mean load of each of the 24 hours of the day; NaN where no day has a value."""
    return load.groupby(load.index.hour).mean().reindex(range(24))


def mean_day(load: pd.Series) -> Floats:
    """Return the mean load of each of the 24 hours of the day, with gaps skipped."""
    means = means_by_hour(load)
    if means.isna().any():
        hours = listing(f"{hour:02}:00" for hour in means.index[means.isna()])
        raise InputError(
            f"{load.name or 'load'}: no day has a value at {hours}, but a mean day needs all "
            "24 hours; add more days"
        )
    return np.array(means, dtype=float)


def _hourly_zones(file: FileSeries, headings: dict[str, str], reading: Reading) -> pd.DataFrame:
    """Return a file's hourly means, under names that are the same from file to file.

    `headings` gains each name's spelling in the file.
    """
    zones = file.hourly(file.power.index, reading)
    names = [fold(without_unit(name)) for name in zones]
    if len(names) == 1 and set(words(names[0])) <= PLAIN_WORDS:
        names = [WHOLE]
    if twice := [name for name in names if names.count(name) > 1]:
        raise reading.undecided(file.path, f"two columns are {quoted(twice[0])}", list(zones))
    headings.update(zip(names, zones, strict=True))
    return zones.set_axis(names, axis=1)


def _across_files(
    zones: pd.DataFrame,
    headings: dict[str, str],
    place: str,
    files: list[FileSeries],
    reading: Reading,
) -> pd.DataFrame:
    """Check the zones of different files as those of one file are checked."""
    if total := summing_column(zones.drop(columns=WHOLE, errors="ignore")):
        reading.note("not added, being the sum of the other files", [quoted(total)])
        zones = zones.drop(columns=total)
    together = zones.drop(columns=WHOLE, errors="ignore").dropna().rename(columns=headings)
    if len(together):
        check_sum(together, place, all(file.choice.places for file in files), reading)
    return zones


def _pool(files: dict[str, pd.DataFrame], reading: Reading) -> pd.DataFrame:
    """Join files by hour and zone. Where they overlap, they have to agree."""
    stacked = pd.concat(files)
    by_hour = stacked.groupby(level=1)
    overlap = by_hour.count() > 1
    if overlap.any(axis=None):
        lowest, highest = by_hour.min()[overlap], by_hour.max()[overlap]
        spread = (highest - lowest).sum(axis=1)
        if (
            overlap.any(axis=1).sum() > 2
            and spread.sum() > MOST_DISAGREEMENT * highest.abs().sum().sum()
        ):
            hour = spread.idxmax()
            raise InputError(
                f"{listing(stacked.xs(hour, level=1).index, 3)}: these files give different loads "
                f"for {hour:%Y-%m-%d %H:%M} and other hours; if they are zones to be added, name "
                "each one's column after its zone; of a workbook, `columns` may name one sheet"
            )
        reading.note("hours in several files averaged", labels(overlap.index[overlap.any(axis=1)]))
    return by_hour.mean()


def _total(zones: pd.DataFrame, reading: Reading) -> pd.Series:
    """Add up the zones. An hour that has only some of another hour's zones is a gap.

    Zones may thus be split or renamed from one period to the next, as NYISO's were in 2005.
    """
    whole = zones[WHOLE] if WHOLE in zones else pd.Series(np.nan, zones.index)
    zones = zones.drop(columns=WHOLE, errors="ignore")
    if zones.columns.empty:
        return whole
    summed = zones.sum(axis=1, min_count=1).where(_complete_hours(zones.notna().to_numpy()))
    both = summed.notna() & whole.notna()
    reading.note("hours with both zones and a total, read as the total", labels(zones.index[both]))
    return whole.fillna(summed)


def _complete_hours(present: Flags) -> Flags:
    """Flag the hours whose zones are not just some of another hour's."""
    complete = np.zeros(len(present), dtype=bool)
    if not present.any(axis=0).all():  # a zone that never has a value is missing throughout
        return complete
    undecided = present.sum(axis=1)
    while undecided.any():
        fullest = present[undecided.argmax()]
        complete |= (present == fullest).all(axis=1)
        undecided[~present[:, ~fullest].any(axis=1)] = 0
    return complete


def _emptiest(zones: pd.DataFrame, reading: Reading) -> str:
    if list(zones) == [WHOLE]:
        return "the load column is empty"
    return f"{quoted(zones.count().idxmin())} has the fewest; {reading.choose}"
