"""Wind processes fitted to an hourly record."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.linalg import helmert

from gridsddp.arrays import Floats
from gridsddp.model.wind import WindProcess

COLLINEAR = 1e-3  # differences between farms below this share of the total spread are not fitted


@dataclass(frozen=True, eq=False)
class Autoregression:
    mean: Floats  # farm
    phi: Floats  # lag × farm × farm
    residuals: Floats  # hour × farm

    def process(self, outcomes: int) -> WindProcess:
        """The paper's model, starting from mean wind."""
        history = np.tile(self.mean, len(self.phi))
        innovations = reduce_residuals(self.residuals, outcomes)
        equal = np.full(outcomes, 1 / outcomes)
        return WindProcess.autoregressive(self.mean, self.phi, history, innovations, equal)


def whole_windows(record: Floats, hours: int) -> Floats:
    """Every run of `hours` rows with no gap: window × hour × farm."""
    if len(record) < hours:
        return np.empty((0, hours, record.shape[1]))
    windows = sliding_window_view(record, hours, axis=0).swapaxes(1, 2)
    return windows[~np.isnan(windows).any(axis=(1, 2))]


def fit_autoregression(record: Floats, order: int) -> Autoregression:
    """Least squares on an hour × farm record in which NaN marks a gap."""
    farms = record.shape[1]
    mean = np.nanmean(record, axis=0)
    spread = np.nanstd(record, axis=0)
    spread[spread < 1e-9] = 1  # a farm that never varies
    windows = whole_windows((record - mean) / spread, order + 1)
    now, past = windows[:, -1], windows[:, -2::-1].reshape(len(windows), -1)
    slope = np.linalg.lstsq(past, now, rcond=COLLINEAR)[0].T
    phi = slope.reshape(farms, order, farms).swapaxes(0, 1) * spread[:, None] / spread
    return Autoregression(mean, phi, (now - past @ slope.T) * spread)


def reduce_residuals(residuals: Floats, outcomes: int) -> Floats:
    """Equally likely innovations with mean zero and the residuals' covariance.

    The residuals are sorted by their sum over farms, the middle one of each equal slice is taken,
    and these are moved as little as possible to match the two moments. With no more outcomes than
    farms, only the `outcomes - 1` largest principal components can be matched.
    """
    farms = residuals.shape[1]
    rank = min(farms, outcomes - 1)
    if rank == 0:
        return np.zeros((outcomes, farms))
    ranked = residuals[np.argsort(residuals.sum(axis=1), kind="stable")]
    chosen = ranked[((np.arange(outcomes) + 0.5) * len(ranked) / outcomes).astype(int)]
    variances, axes = np.linalg.eigh(np.atleast_2d(np.cov(residuals.T, bias=True)))
    root = axes[:, -rank:] * np.sqrt(np.maximum(variances[-rank:], 0))
    centre = helmert(outcomes)  # an orthonormal basis of the vectors with mean zero
    left, _, right = np.linalg.svd(centre @ chosen @ root, full_matrices=False)
    return np.sqrt(outcomes) * centre.T @ left @ right @ root.T


def fit_bounded(record: Floats, capacity: Floats, outcomes: int) -> WindProcess:
    """A first-order process that cannot leave [0, capacity].

    With u as output over capacity, an outcome adds a share `gain` of the headroom or takes away a
    share `loss` of the output: u' = u + gain (1 − u) − loss u. That is affine, so cuts stay valid.
    A farm gains in the outcomes where its AR innovation is positive and loses in the others, by a
    power of the innovation. The mean shares give the farm's AR(1) forecast, and the power gives its
    residual variance, as far as shares of at most one allow.
    """
    unit = np.clip(record / capacity, 0, 1)
    fit = fit_autoregression(unit, 1)
    innovations = reduce_residuals(fit.residuals, outcomes)
    gain, loss = np.transpose(
        [_gain_and_loss(unit[:, [f]], innovations[:, f]) for f in range(len(capacity))], (1, 2, 0)
    )
    slopes = (1 - gain - loss)[:, :, None] * np.eye(len(capacity))
    equal = np.full(outcomes, 1 / outcomes)
    return WindProcess(gain * capacity, slopes, equal, fit.mean * capacity)


def _gain_and_loss(unit: Floats, innovations: Floats) -> Floats:
    fit = fit_autoregression(unit, 1)
    mean, square = fit.mean.item(), np.nanmean(unit**2)
    reversion = np.clip(1 - fit.phi.item(), 0, 1)

    def shares(size: Floats, power: float, average: float) -> Floats:
        weights = (size / size.max()) ** power if size.max() > 0 else np.ones_like(size)
        return average * weights / weights.mean()

    def variance_error(candidate: Floats) -> float:
        (gain, both), (_, loss) = np.cov(candidate, bias=True)
        modelled = gain * (1 - 2 * mean + square) - 2 * both * (mean - square) + loss * square
        return abs(modelled - fit.residuals.var())

    up, down = np.maximum(innovations, 0), np.maximum(-innovations, 0)
    candidates = [
        np.array([shares(up, power, reversion * mean), shares(down, power, reversion * (1 - mean))])
        for power in np.linspace(0, 10, 501)  # power 0 is the plain forecast, always within range
    ]
    return min((c for c in candidates if c.max() <= 1), key=variance_error)
