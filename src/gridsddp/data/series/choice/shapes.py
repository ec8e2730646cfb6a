"""What the course of an hourly series tells of its kind, whatever its name."""

import pandas as pd

REPEATING = 0.9  # correlation of hourly changes with the day before's; wind's is near 0.1


def are_twins(first: pd.Series, second: pd.Series, likeness: tuple[float, float]) -> bool:
    """Tell two series so alike in size and shape that they may measure one thing."""
    smaller, larger = sorted(pd.concat([first, second], axis=1).dropna().mean())
    return bool(smaller > likeness[0] * larger and _correlation(first, second, 6) > likeness[1])


def often_negative(series: pd.Series) -> bool:
    return bool((series < -0.1 * series.abs().max()).mean() > 0.05)


def is_unlike(subject: str, series: pd.Series) -> bool:
    """Tell a daily course that load, or wind, does not run."""
    return _follows_the_sun(series) or (subject == "wind" and _follows_the_clock(series))


def _follows_the_clock(series: pd.Series) -> bool:
    """As load and the sun do, and the plants that make up for them."""
    changes = series.diff()
    return _correlation(changes, changes.shift(24), 20) > REPEATING


def _follows_the_sun(series: pd.Series) -> bool:
    """Off for the same hours of every day, and on for others."""
    on = series.dropna().abs() > 0.005 * series.max()
    share = on.groupby(pd.DatetimeIndex(on.index).hour).mean()
    return len(on) >= 48 and min((share < 0.02).sum(), (share > 0.8).sum()) >= 6


def _correlation(first: pd.Series, second: pd.Series, least_hours: int) -> float:
    both = pd.concat([first, second], axis=1).dropna()
    known = len(both) >= least_hours and (both.std() > 0).all()
    return float(both.corr().to_numpy()[0, 1]) if known else 0.0
