import numpy as np
import pytest
from studies import TWO_FARMS_TWO_LAGS, every_day, reference

from gridsddp.model.wind import Days

STUDY = reference(changes=TWO_FARMS_TWO_LAGS)


def test_the_first_hour_by_hand():
    """Last hour was (10, −10) off the mean, and the one before (−5, 5)."""
    expected = np.array([50 + (7 - 4) + (1 + 0), 30 + (-1 - 5) + (-1.5 + 0.5)])
    (branches,) = STUDY.wind.branch(STUDY.wind.history[None])
    assert branches == pytest.approx(expected + TWO_FARMS_TWO_LAGS["wind.innovations_mw"])


def test_the_forecast_is_the_mean_of_all_branches():
    days, chances = every_day(STUDY)
    (forecast,) = STUDY.wind.forecast(STUDY.wind.history[None], STUDY.hours)
    assert forecast == pytest.approx(np.average(days.wind, axis=0, weights=chances))


def test_outcomes_are_drawn_with_their_probabilities():
    _, counts = np.unique(STUDY.sample_days(40_000, 0).wind[:, 0, 0].round(6), return_counts=True)
    assert counts / 40_000 == pytest.approx([0.3, 0.3, 0.4], abs=0.01)  # four standard errors


def test_days_depend_on_the_seed_alone():
    first, again, other = (STUDY.sample_days(9, seed).wind for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_clipping_reports_its_share():
    days, share = Days(np.zeros((1, 1)), np.array([[[-1.0], [4], [5], [12]]])).clipped(
        np.array([10])
    )
    assert (days.wind.ravel().tolist(), share) == ([0, 4, 5, 10], 0.5)
