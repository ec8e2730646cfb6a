"""A table's candidate series, in MW: from its columns, and from its rows if it is in long form."""

from contextlib import suppress
from dataclasses import dataclass, replace

import pandas as pd

from gridsddp.data.series.choice.long_form import label_columns, spelled_alike, widen
from gridsddp.data.series.choice.names import (
    mixes_powers,
    power_columns,
    power_labels,
    refuse_other_kind,
    refuse_speed,
    requested,
)
from gridsddp.data.series.choice.senses import UNKNOWN, senses
from gridsddp.data.series.choice.shapes import are_twins
from gridsddp.data.series.choice.units import megawatts
from gridsddp.data.series.choice.whole import LOAD_TWINS, one_whole
from gridsddp.data.series.request import NotASeriesError, Reading, listing, quoted
from gridsddp.data.series.table.headers import fold, mentions, without_unit, words
from gridsddp.data.series.table.layout import Table
from gridsddp.errors import InputError


@dataclass(frozen=True)
class Choice:
    """How a file's series were come by."""

    asked: bool  # the user named each one, so none is to be left out
    places: bool = False  # they are labels under a heading such as Zone
    values: tuple[str, ...] = ()  # in long form, the columns that hold the numbers


def choose_power(
    table: Table, names: list[str], times: pd.DataFrame, step: float, reading: Reading
) -> tuple[pd.DataFrame, pd.DataFrame, Choice]:
    """Return a column for each series, and the times of the rows."""
    labels = label_columns(table, names, times["time"], reading)
    names = [name for name in names if name not in labels]
    asked = requested(names, reading)
    if not reading.columns:
        refuse_other_kind(table, names, reading)
    if labels:
        return _from_rows(table, names, labels, times, step, reading)
    if reading.columns and not asked:
        raise _absent(table, names, reading)
    return _from_columns(table, names, asked, step, reading), times, Choice(bool(asked))


def _from_columns(
    table: Table, names: list[str], asked: list[str], step: float, reading: Reading
) -> pd.DataFrame:
    if asked:
        refuse_speed(table, asked, reading)
        return megawatts(table, asked, step, reading)
    chosen, unknown = power_columns(table, names, reading)
    power = megawatts(table, chosen, step, reading)
    if reading.subject == "load" and len(chosen) == 1 and UNKNOWN in senses(chosen[0]):
        for name in unknown:  # the demand of a region, beside that of the whole under a code
            rival = None
            with suppress(InputError):
                rival = megawatts(table, [name], step, reading)[name]
            if rival is not None and are_twins(power[chosen[0]], rival, LOAD_TWINS):
                cause = f"{quoted(name)} is much like {quoted(chosen[0])}"
                raise reading.undecided(table.name, cause, [*chosen, *unknown])
    if reading.subject == "wind" and reading.summed and _are_signals(chosen, names):
        raise reading.undecided(table.name, "they may be a turbine's signals", chosen)
    return power


def _are_signals(chosen: list[str], names: list[str]) -> bool:
    """Tell codes such as P_avg and Q_avg, beside a wind speed, from the names of farms."""
    return (
        len(chosen) > 1
        and any("speed" in senses(name) for name in names)
        and not any(senses(name) & {"wind", "power", "unit"} for name in chosen)
        and any(len(word) <= 2 and word.isalpha() for word in words(" ".join(chosen)))
    )


def _from_rows(
    table: Table,
    names: list[str],
    labels: list[str],
    times: pd.DataFrame,
    step: float,
    reading: Reading,
) -> tuple[pd.DataFrame, pd.DataFrame, Choice]:
    tags = pd.DataFrame({label: spelled_alike(table, label) for label in labels})
    every = [tag for label in labels for tag in tags[label].unique()]
    varying = []  # the columns of labels that the user has not chosen from
    for label in labels:
        found = list(tags[label].unique())
        if not (kept := requested(found, reading)):
            kept = (
                found if _is_paired(found, reading) else power_labels(table, label, found, reading)
            )
            varying += [label] * (len(kept) > 1)
        tags = tags[tags[label].isin(kept)]
    for name in names if varying else ():  # each plant's fuel, though it tells no rows apart
        kinds = table.cells[name].loc[tags.index]
        if "kind" in senses(name) and mixes_powers(found := list(kinds.unique()), reading):
            tags = tags[
                kinds.isin(requested(found, reading) or power_labels(table, name, found, reading))
            ]
    table = replace(table, cells=table.cells.loc[tags.index])

    asked = requested(names, reading)
    paired = [name for name in names if not asked and _ends_a_wish(name, reading)]
    power = _from_columns(table, names, asked or paired, step, reading)
    if not (asked or paired):
        power = one_whole(power, table.name, False, reading)
    values = tuple(power)
    zones = tags[labels[0]]
    for label in labels[1:]:
        zones = zones + " " + tags[label]
    power, times = widen(table.name, zones, power, times.loc[tags.index])
    full = {f"{zone} {values[0]}": zone for zone in power} if len(values) == 1 else {}
    picked = [full.get(name, name) for name in requested([*power, *full], reading)]
    if picked:
        return power[picked], times, Choice(True, values=values)
    if reading.columns and not asked and not requested(every, reading):
        raise _absent(table, [*every, *names], reading)
    places = all(_names_places(label) for label in varying)
    settled = bool(reading.columns) and not varying and (bool(asked) or len(values) == 1)
    return power, times, Choice(settled, places, values)


def _names_places(heading: str) -> bool:
    said = senses(heading)
    return "kind" not in said and ("place" in said or mentions(heading, "id|ptid"))


def _is_paired(labels: list[str], reading: Reading) -> bool:
    """Tell whether `columns` names a label together with another, or with a column."""
    wishes = [f" {fold(wish)} " for wish in reading.columns or ()]
    return any(f" {fold(label)} " in wish for label in labels for wish in wishes)


def _ends_a_wish(name: str, reading: Reading) -> bool:
    endings = (f" {fold(name)}", f" {fold(without_unit(name))}")
    return any(fold(wish).endswith(endings) for wish in reading.columns or ())


def _absent(table: Table, names: list[str], reading: Reading) -> NotASeriesError:
    return NotASeriesError(
        f"{table.name}: there is no column {listing(map(quoted, reading.columns or ()))}; "
        f"there are {listing(map(quoted, names), 30)}"
    )
