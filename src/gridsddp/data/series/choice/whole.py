"""Of one file's hourly series, those that are the parts of one whole.

Names and numbers both count as evidence. Where they leave a doubt, the file is refused, because a
wrong sum looks like any other.
"""

from itertools import combinations

import numpy as np
import pandas as pd

from gridsddp.data.series.choice.senses import UNKNOWN, contrasts, meanings
from gridsddp.data.series.choice.shapes import are_twins, is_unlike, often_negative
from gridsddp.data.series.choice.totals import (
    EXACT,
    agree,
    complete_rows,
    subtotals,
    summing_column,
)
from gridsddp.data.series.request import Reading, quoted
from gridsddp.data.series.table.cells import is_date
from gridsddp.data.series.table.headers import mentions, without_unit, words
from gridsddp.data.series.table.vocabulary import CALENDAR

NEARLY = 0.05  # a total with losses, or with a small part that is not listed
VARIANT = {"measure", "lesser", "forecast"}
DISTINCTIVE = VARIANT | {UNKNOWN, "part", "place", "fuel", "solar"}
# Two series are twins above this ratio of their means and this correlation.
TWINS, LOAD_TWINS = (0.9, 0.98), (0.8, 0.9)


def one_whole(power: pd.DataFrame, source: object, places: bool, reading: Reading) -> pd.DataFrame:
    """Return the series to read. `places` tells that the file itself calls them zones or farms."""
    for step, kind in (
        (_of_the_subject, f"not named as {reading.subject}"),
        (_with_values, "empty"),
        (_without_totals, "totals of what is read, or parts of it"),
        (_without_variants, "other measures of what is read"),
    ):
        if power.shape[1] > 1 and not (places and step in (_of_the_subject, _without_variants)):
            kept = step(power, source, reading)
            left_out = (quoted(name) for name in power if name not in kept)
            reading.note(f"left out, being {kind} ({reading.choose})", left_out)
            if len(kept) < power.shape[1]:
                power = power[[name for name in power if name in kept]]
    check_sum(power, source, places, reading)
    return power


def check_sum(power: pd.DataFrame, source: object, places: bool, reading: Reading) -> None:
    """Refuse to add up series that may not be parts of one whole."""
    if power.shape[1] > 1 and reading.summed and (cause := _doubt(power, places, reading)):
        raise reading.undecided(source, cause, list(power))


def _of_the_subject(power: pd.DataFrame, source: object, reading: Reading) -> list[str]:
    """Where only some names say load or wind, decide whether the rest are zones or farms too."""
    names = list(power)
    said, apart = meanings(names), contrasts(names)
    named = [name for name in names if reading.subject in said[name]]
    rest = [name for name in names if name not in named]
    if not named or not rest or summing_column(power, 10 * EXACT) in named:
        return names
    if all(apart[name] & {"part", "place"} for name in rest):
        return names
    if all("total" in said[name] for name in rest):  # of something else, unless these are zones
        zoned = len(named) > 1 or apart[named[0]] & {UNKNOWN, "part", "place"}
        return names if reading.subject == "load" and zoned else named
    if any(apart[name] & {"place"} or "total" in said[name] for name in named):
        return names
    outranked = all("unit" not in said[name] for name in named) and any(
        "unit" in said[name] and not apart[name] & DISTINCTIVE for name in rest
    )
    if not outranked and not any(UNKNOWN in apart[name] for name in named):
        return named
    if not reading.summed:
        return names
    raise reading.undecided(source, f"only some are named as {reading.subject}", names)


def _with_values(power: pd.DataFrame, source: object, reading: Reading) -> list[str]:
    """Drop empty series, but not a zone of load, without which the sum would be too small."""
    filled = list(power.columns[power.notna().any()])
    apart = contrasts(power)
    zoned = any(apart[name] & {UNKNOWN, "part"} for name in filled)
    if reading.subject == "load" and zoned:
        return [name for name in power if name in filled or apart[name] & VARIANT == set()]
    return filled or list(power)


def _without_totals(power: pd.DataFrame, source: object, reading: Reading) -> list[str]:
    """Keep either a total or its parts."""
    names, load = list(power), reading.subject == "load"
    said, apart = meanings(names), contrasts(names)
    named = [name for name in names if "total" in said[name]]
    named = named if len(named) < len(names) else []
    total = summing_column(power, 10 * EXACT if named else EXACT)
    if total and (load or total in named or power[total].std() > 0):
        whole = reading.summed and not load and total not in named
        return [total] if whole else [name for name in names if name != total]
    sums = subtotals(power)
    parts = [name for name in names if name not in sums and name not in named]
    if not reading.summed:
        return parts or names
    for total, covered in sums.items():
        if covered >= {name for name in names if name not in sums and power[name].std() > 0}:
            return [total]
    if named:
        total = power[named].mean().fillna(0).idxmax()
        for name in names:
            rival = name != total and (name in named or "measure" in apart[name])
            if rival and are_twins(power[total], power[name], LOAD_TWINS):
                cause = f"{quoted(name)} is much like {quoted(total)}"
                raise reading.undecided(source, cause, names)
        if any((power[name] - (1 + NEARLY) * power[total]).mean() > 0 for name in parts):
            raise reading.undecided(source, f"{quoted(total)} is less than another", names)
        if load:
            return [total]
        both = complete_rows(power[[total, *parts]])
        if both.size and agree(both[:, 0], both[:, 1:].sum(axis=1), NEARLY):
            return parts
        if "wind" in said[total]:
            return [total]
        raise reading.undecided(source, f"{quoted(total)} is not the sum of the others", names)
    if sums:
        raise reading.undecided(source, f"{quoted([*sums][-1])} is the sum of some others", names)
    if total := summing_column(power, NEARLY):
        if not apart[total] & DISTINCTIVE and any(apart[name] & DISTINCTIVE for name in names):
            return [total]
        if "part" not in apart[total] and power[total].std() > 0:
            raise reading.undecided(source, f"{quoted(total)} is nearly the others' sum", names)
    return names


def _without_variants(power: pd.DataFrame, source: object, reading: Reading) -> list[str]:
    """Prefer Demand to Adjusted Demand."""
    apart = contrasts(power)
    bare = [name for name in power if not apart[name] & DISTINCTIVE]
    if len(bare) == 1 and all(apart[name] & VARIANT for name in power if name not in bare):
        return bare
    return list(power)


def _doubt(power: pd.DataFrame, places: bool, reading: Reading) -> str | None:
    """Say why the series may not be parts of one whole."""
    names = list(power)
    said, apart = meanings(names), contrasts(names)
    placed = [name for name in names if "part" in apart[name] or "place" in said[name]]
    unnamed = [name for name in names if reading.subject not in said[name]]
    odd = next((name for name in unnamed if is_unlike(reading.subject, power[name])), None)
    if odd and not all(is_unlike(reading.subject, power[name]) for name in names):
        return f"{quoted(odd)} runs a daily course that is unlike {reading.subject}"
    if places:
        return None
    if all("alternative" in said[name] or _names_year(name, names) for name in names):
        return "they seem to be scenarios or years"
    if all(mentions(name, CALENDAR) or is_date(name) for name in names):
        return "they seem to be days, months or seasons"
    if measures := [name for name in names if apart[name] & {*VARIANT, "actual"}]:
        return f"{quoted(measures[0])} may measure the same as another"
    numbered = len({" ".join(filter(str.isalpha, words(name))) for name in names}) == 1
    if bare := [name for name in names if not apart[name] & DISTINCTIVE and not numbered]:
        return f"{quoted(bare[0])} may include the others"
    if len(placed) == len(names):
        return None
    for name in unnamed:
        if "power" not in said[name] and often_negative(power[name]):
            return f"{quoted(name)} is often negative"
    means = power.mean()
    largest = means.nlargest(4)
    for first, second in combinations(largest.index, 2):
        alike = largest.to_numpy()[np.abs(largest.to_numpy() - means[first]) <= 0.25 * means[first]]
        if {first, second} <= set(placed) or alike.sum() <= 0.75 * means.sum():
            continue
        loose = reading.subject == "load" and all(
            "load" in said[name] or without_unit(name).isupper() for name in (first, second)
        )
        if are_twins(power[first], power[second], LOAD_TWINS if loose else TWINS):
            return f"{quoted(first)} and {quoted(second)} are so alike that they may be one"
    return None


def _names_year(name: str, names: list[str]) -> bool:
    years = [word for word in words(name) if word.isdigit() and 1980 <= int(word[:9]) <= 2060]
    return any(any(year not in other for other in names) for year in years)
