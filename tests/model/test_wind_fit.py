from itertools import product

import numpy as np
import pytest
from studies import wind_record

from gridsddp.model.wind_fit import fit_autoregression, fit_bounded, reduce_residuals

MEAN = np.array([50, 300])
PHI = np.array([[[0.7, 0.1], [-0.4, 0.5]], [[-0.2, 0.0], [0.6, 0.1]]])
MIXING = np.array([[2, 0], [3, 4]])


@pytest.fixture(scope="module")
def record():
    deviations = np.random.default_rng(0).normal(size=(40_000, 2)) @ MIXING.T
    for t in range(2, len(deviations)):
        deviations[t] += PHI[0] @ deviations[t - 1] + PHI[1] @ deviations[t - 2]
    return MEAN + deviations


def test_the_fit_recovers_a_known_process(record):
    fit = fit_autoregression(record, 2)
    assert fit.mean == pytest.approx(MEAN, abs=0.3)
    assert fit.phi == pytest.approx(PHI, abs=0.05)
    assert np.cov(fit.residuals.T) == pytest.approx(MIXING @ MIXING.T, rel=0.04)


def test_no_window_spans_a_gap(record):
    gappy = record.copy()
    gappy[::4, 0] = np.nan
    fit = fit_autoregression(gappy, 2)
    assert len(fit.residuals) == len(record) / 4
    assert fit.phi == pytest.approx(PHI, abs=0.1)


@pytest.mark.parametrize(("farms", "outcomes"), [(1, 2), (1, 25), (3, 4), (10, 25)])
def test_outcomes_match_mean_and_covariance(farms, outcomes):
    residuals = fit_autoregression(wind_record(2000, farms), 1).residuals
    innovations = reduce_residuals(residuals, outcomes)
    assert innovations.mean(axis=0) == pytest.approx(0, abs=1e-9)
    assert np.cov(innovations.T, bias=True) == pytest.approx(np.cov(residuals.T, bias=True))


@pytest.mark.parametrize("outcomes", [1, 3])
def test_few_outcomes_keep_the_largest_components(outcomes):
    residuals = fit_autoregression(wind_record(2000, 5), 1).residuals
    theirs, ours = (
        np.linalg.eigvalsh(np.cov(sample.T, bias=True))[::-1]
        for sample in (residuals, reduce_residuals(residuals, outcomes))
    )
    theirs[outcomes - 1 :] = 0
    assert ours == pytest.approx(theirs, abs=1e-9)


@pytest.mark.parametrize("noise", [0, 1e-4])
def test_collinear_and_constant_farms_forecast_like_the_one_they_copy(noise):
    one = wind_record(2000)
    jitter = np.random.default_rng(1).normal(0, noise, one.shape)
    alone = fit_autoregression(one, 2).process(5)
    fit = fit_autoregression(np.hstack([one, 2 * one + jitter, np.full_like(one, 7)]), 2)
    expected = alone.forecast(np.array([[80, 60]]), 24)[0] * [1, 2, 0] + [0, 0, 7]
    forecast = fit.process(5).forecast(np.array([[80, 160, 7, 60, 120, 7]]), 24)[0]
    assert forecast == pytest.approx(expected, abs=1e-3)
    assert np.abs(fit.phi).max() < 2


@pytest.mark.parametrize("outcomes", [1, 2, 25])
def test_the_bounded_model_cannot_leave_its_range(outcomes):
    """The maps are affine, so it is enough that every corner of the range stays inside."""
    capacity = np.array([100, 60, 100])  # the second farm's record exceeds its capacity
    process = fit_bounded(wind_record(3000, 3) * [1, 1, 0], capacity, outcomes)
    after = process.branch(capacity * np.array(list(product([0, 1], repeat=3))))
    assert np.all((after >= -1e-9) & (after <= capacity + 1e-9))


def test_the_bounded_model_has_the_forecast_and_the_variance_of_the_ar_model():
    record = wind_record(5000)
    fit, bounded = fit_autoregression(record, 1), fit_bounded(record, np.array([100]), 25)
    past = np.array([[0], [35], [100]])
    assert bounded.forecast(past, 6) == pytest.approx(fit.process(25).forecast(past, 6))
    variance = bounded.branch(record).var(axis=1).mean()
    assert variance == pytest.approx(fit.residuals.var(), rel=0.02)
