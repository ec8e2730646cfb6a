import pytest
from studies import OPTIMA, optimum, reference


@pytest.mark.parametrize("name", OPTIMA)
def test_reference_optima(name):
    assert optimum(reference(name)) == pytest.approx(OPTIMA[name], rel=1e-6)


def test_outcomes_that_cannot_happen_change_nothing():
    certain = reference(changes={"wind.innovations_mw": [[14]]})
    padded = reference(changes={"wind.probabilities": [0, 0, 1]})
    assert optimum(padded) == pytest.approx(optimum(certain))
