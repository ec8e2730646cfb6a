"""Summaries of a sample of costs."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit


def interval(sample: ArrayLike) -> tuple[float, float, float]:
    """The mean, and the ends of its 95% Student interval."""
    sample = np.asarray(sample)
    mean, count = float(sample.mean()), len(sample)
    half = float(stdtrit(count - 1, 0.975) * sample.std(ddof=1) / np.sqrt(count))
    return mean, mean - half, mean + half


def crossed_interval(table: ArrayLike) -> tuple[float, float, float]:
    """The same for a seed × day table in which all seeds share the days.

    The variances of the seeds' means and of the days' means are added, which errs on the wide
    side. Degrees of freedom are Welch and Satterthwaite's.
    """
    table = np.asarray(table)
    counts = np.array(table.shape)
    parts = np.array([table.mean(axis=1).var(ddof=1), table.mean(axis=0).var(ddof=1)]) / counts
    freedom = parts.sum() ** 2 / np.sum(parts**2 / (counts - 1)) if parts.any() else 1
    mean, half = float(table.mean()), float(stdtrit(freedom, 0.975) * np.sqrt(parts.sum()))
    return mean, mean - half, mean + half


def tail_mean(sample: ArrayLike, share: float = 0.1) -> float:
    """CVaR: the mean of the dearest `share` of the sample."""
    dearest = np.sort(sample)[::-1]
    weights = np.clip(share * len(dearest) - np.arange(len(dearest)), 0, 1)
    return float(weights @ dearest / weights.sum())
