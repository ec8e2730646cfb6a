"""The parts of a study that come from load and wind files."""

import logging
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from gridsddp.arrays import Floats
from gridsddp.data.load import mean_day, read_load
from gridsddp.data.network import Network
from gridsddp.data.nyiso import bundled_profile
from gridsddp.data.rts import read_rts_wind
from gridsddp.data.wind import read_wind
from gridsddp.errors import InputError
from gridsddp.model.wind import Days, WindProcess
from gridsddp.model.wind_fit import fit_autoregression, fit_bounded, whole_windows
from gridsddp.store.study_schema import BUNDLED_LOAD, BUNDLED_WIND, Load, Series, Wind

WEEK = 168
log = logging.getLogger("gridsddp")


def load_factors(keys: Load, network: Network, name: str, folder: Path) -> Floats:
    if keys.file == [BUNDLED_LOAD]:
        if keys.start:
            raise InputError(f"{name}: load.start: {BUNDLED_LOAD} is a mean day, with no dates")
        load_mw = np.resize(bundled_profile(), keys.hours)
    else:
        record = _read(read_load, keys, f"{name}: load.file", folder)
        if keys.start:
            hours = pd.date_range(keys.start, periods=keys.hours, freq="h")
            chosen = record.groupby(level=0).mean().reindex(hours)
            if chosen.isna().any():
                gap = chosen.isna().idxmax()
                raise InputError(f"{name}: load.start: no load is given for {gap:%Y-%m-%d %H:%M}")
            load_mw = chosen.to_numpy()
        else:
            load_mw = np.resize(mean_day(record), keys.hours)
    unit = {"peak": load_mw.max(), "mean": load_mw.mean(), "mw": network.load_mw.sum()}[keys.match]
    if unit <= 0:
        raise InputError(f"{name}: load.match: there is no positive load to scale by")
    return load_mw / unit


def fitted_wind(
    keys: Wind, hours: int, name: str, folder: Path
) -> tuple[WindProcess, Floats, Days | None]:
    """The fitted process, each farm's capacity, and the real days held out from the fit."""
    farms = len(keys.buses)
    if keys.file == [BUNDLED_WIND]:
        plants, nameplate = read_rts_wind()
        table, rated = spread_over_farms(plants, nameplate.to_numpy(), farms)
    else:
        table = _read(read_wind, keys, f"{name}: wind.file", folder)
        if farms == 1 and table.shape[1] > 1:
            log.warning("%s: wind: %d series are summed into one farm", name, table.shape[1])
            table = table.sum(axis=1, skipna=False).to_frame("sum")
        if table.shape[1] != farms:
            raise InputError(
                f"{name}: wind.buses: {farms} buses for {table.shape[1]} series "
                f"({', '.join(map(str, table))}); list a bus for each, or choose by 'columns'"
            )
        rated = None

    # Whole weeks, spread evenly, so that both parts see every season.
    week = (np.arange(len(table)) + table.index[0].hour) // WEEK
    held = np.floor((week + 1) * keys.holdout_fraction) > np.floor(week * keys.holdout_fraction)

    rated = np.array(keys.file_capacity_mw or (table[~held].max() if rated is None else rated))
    if not np.all(rated > 0):
        raise InputError(f"{name}: wind.file: {table.columns[np.argmin(rated)]} has no output")
    capacity = np.array(keys.capacity_mw or rated)
    record = table.to_numpy() / rated * capacity
    fitted = np.where(held[:, None], np.nan, record)
    found, needed = len(whole_windows(fitted, keys.order + 1)), 10 * farms * keys.order + 10
    if found < needed:
        raise InputError(f"{name}: wind.file: {found} usable hours; the fit needs {needed}")
    if keys.model == "bounded":
        process = fit_bounded(fitted, capacity, keys.outcomes)
    else:
        process = fit_autoregression(fitted, keys.order).process(keys.outcomes)
    if keys.history_mw:
        process = replace(process, history=np.ravel(keys.history_mw))
        if keys.model == "bounded" and np.any((process.history < 0) | (process.history > capacity)):
            raise InputError(f"{name}: wind.history_mw: must lie between 0 and capacity")
    if not keys.holdout_fraction:
        return process, capacity, None

    starts = np.flatnonzero(held & (table.index.hour == 0))
    days = _real_days(record, held, starts, keys.order, hours)
    if len(days) < 2:
        raise InputError(
            f"{name}: wind.holdout_fraction: the held-out weeks have {len(days)} whole runs of "
            f"{hours} hours; hold out more, or give a longer record"
        )
    return process, capacity, days


def spread_over_farms(
    plants: pd.DataFrame, nameplate: Floats, farms: int
) -> tuple[pd.DataFrame, Floats]:
    """One farm is the plants' sum. Several take a plant each, then reuse them a week later."""
    if farms == 1:
        return plants.sum(axis=1).to_frame(), nameplate.sum(keepdims=True)
    weeks, plant = np.divmod(np.arange(farms), len(nameplate))
    series = [np.roll(plants.iloc[:, p], -WEEK * w) for w, p in zip(weeks, plant, strict=True)]
    return pd.DataFrame(np.transpose(series), plants.index), nameplate[plant]


def _real_days(record: Floats, held: Any, starts: Any, order: int, hours: int) -> Days:
    starts = starts[(starts >= order) & (starts + hours <= len(record))]
    span = starts[:, None] + np.arange(-order, hours)
    whole = held[span[:, order:]].all(axis=1) & ~np.isnan(record[span]).any(axis=(1, 2))
    windows = record[span[whole]]
    history = windows[:, order - 1 :: -1].reshape(len(windows), order * record.shape[1])
    return Days(history, windows[:, order:])


def _read(reader: Any, keys: Series, place: str, folder: Path) -> Any:
    options = keys.model_dump(include={"columns", "date_order", "decimal"})
    try:
        return reader(keys.paths(folder), **options)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
