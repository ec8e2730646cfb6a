from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import minimize_scalar
from studies import cheap_and_dear, every_day, optimum, random_study, reference, trained

from gridsddp import InputError, Policy
from gridsddp.solve.day_risk import best_threshold

GUSTY = {"buses": [1], "mean_mw": [40], "phi": [[[0]]], "innovations_mw": [[-40], [40]]}


def cautious(weight, tail=0.2, name="nine_bus_tight_ramps", **changes):
    return reference(name, {"risk": {"weight": weight, "tail": tail, "scope": "day"}, **changes})


def mean_and_cvar(policy, tail):
    days, chances = every_day(policy.study)
    cost = policy.sddp.run(days).cost
    cvar = min(u + chances @ np.maximum(cost - u, 0) / tail for u in cost)
    return chances @ cost, cvar


def test_by_hand(tmp_path):
    """An hour of 150 MW costs $3,500 if calm and $700 if not. Of the four days, the dearest half
    costs $7,000 and $4,200, where the nested measure would take $3,500 twice."""
    risk = {"weight": 0.5, "tail": 0.5, "scope": "day"}
    study = cheap_and_dear(tmp_path, (1.5, 1.5), wind=GUSTY, risk=risk)
    assert optimum(study) == pytest.approx(0.5 * 4200 + 0.5 * 5600)
    policy = trained(study, 5)
    assert policy.lower_bound == pytest.approx(4900)
    decision = policy.decide(2, [], [100, 50], [0], cost_so_far=3500)
    assert (decision.cost, *decision.price_per_mwh) == pytest.approx((3500, 50))
    with pytest.raises(InputError, match="cost_so_far"):
        policy.decide(2, [], [100, 50], [0])


@pytest.mark.parametrize(("weight", "solver"), [(0.3, "fast"), (1, "fast")])
def test_the_bound_and_the_policy_match_the_exact_tree(weight, solver):
    study = cautious(weight, **{"storage.0.terminal_value_per_mwh": 20})
    policy, best = trained(study, 25, solver=solver), optimum(study)
    assert policy.lower_bound == pytest.approx(best, rel=1e-5)
    mean, cvar = mean_and_cvar(policy, 0.2)
    assert (1 - weight) * mean + weight * cvar == pytest.approx(best, rel=1e-4)
    assert policy.gap().high < 1e-3


@pytest.mark.parametrize("seed", range(4))
def test_the_bound_never_passes_the_optimum(tmp_path, seed):
    study = replace(random_study(tmp_path, seed, hours=3), risk=cautious(0.6).risk)
    best, bounds = optimum(study), [each["lower_bound"] for each in trained(study, 20).history]
    assert max(bounds) <= best + 1e-6 * abs(best)
    assert bounds[-1] == pytest.approx(best, rel=1e-3)


def test_more_weight_lowers_the_tail_and_raises_the_mean():
    means, tails = np.transpose([mean_and_cvar(trained(cautious(w), 30), 0.2) for w in (0, 0.5, 1)])
    assert tails[0] > tails[1] > tails[2]
    assert means[0] < means[1] < means[2]


def test_days_outside_the_tail_are_run_cheaply_with_all_the_weight_on_it():
    """Their cuts gain next to nothing in the objective, and must be kept all the same."""
    load = {"load.factors": [1.0, 0.9, 1.2, 1.4] * 2}
    neutral, averse = (
        trained(study).sddp.run(study.sample_days(200, 1)).cost.mean()
        for study in (cautious(weight, name="nine_bus", **load) for weight in (0, 1))
    )
    assert averse == pytest.approx(neutral, rel=0.005)


def test_a_saved_policy_keeps_its_threshold(tmp_path):
    policy = trained(cautious(0.5), 4)
    policy.save(tmp_path / "policy.npz")
    loaded = Policy.load(tmp_path / "policy.npz", cautious(0.5))
    assert np.array_equal(loaded.simulate(5).costs, policy.simulate(5).costs)
    with pytest.raises(InputError, match="'risk' differs"):
        Policy.load(tmp_path / "policy.npz", cautious(0.5, **{"risk.scope": "hour"}))


@pytest.mark.parametrize("seed", range(5))
def test_the_threshold_is_the_least_of_a_convex_function(seed):
    heights, slopes = np.random.default_rng(seed).normal([[50], [0]], 3, (2, 30))

    def bound(u):
        top = np.argmax(heights + slopes * u)
        return heights[top] + slopes[top] * u, slopes[top]

    found = minimize_scalar(lambda u: bound(u)[0], bounds=(-20, 20), options={"xatol": 1e-9})
    assert best_threshold(bound, -20) == pytest.approx((found.x, found.fun), abs=1e-6)


def test_all_the_weight_on_the_tail_stays_on_the_fast_path():
    """The hour's costs are then tiny, beside the prices that the running total puts on them."""
    last = trained(cautious(1, **{"load.factors": [1.0, 0.9, 1.2, 1.4] * 6}), 6).history[-1]
    assert last["fallbacks"] < last["lp_solves"] / 100
