import numpy as np
import pytest
from studies import SOLVERS, TWO_FARMS_TWO_LAGS, reference, trained

from gridsddp import InputError, Policy

STUDY = reference(changes=TWO_FARMS_TWO_LAGS | {"storage.0.charge_efficiency": 0.98})
STATE = {
    "hour": 1,
    "storage_mwh": [50],
    "previous_output_mw": [80, 90, 70],
    "wind_mw": [[50, 30]] * 2,
}


@pytest.fixture(scope="module")
def policy():
    return trained(STUDY)


@pytest.mark.parametrize("solver", SOLVERS)
def test_deciding_hour_by_hour_repeats_a_simulated_day(solver):
    policy = trained(STUDY, 10, solver=solver)
    day = policy.simulate(1, seed=3)
    levels, outputs, past, cost = [50], STUDY.initial_mw, [60, 20], 0
    for hour, wind in day.tables["wind"].groupby("hour")["wind_mw"]:
        decision = policy.decide(hour, levels, outputs, [wind, past])
        levels, outputs, past = decision.storage_mwh, decision.output_mw, wind
        cost += decision.cost
    assert cost == pytest.approx(day.costs[0])


def test_the_tables_balance_power_and_energy(policy):
    tables = policy.simulate(5).tables
    total = {name: table.groupby(["day", "hour"]).sum() for name, table in tables.items()}
    storage, unserved = total["storage"], total["unserved"]
    supply = total["dispatch"].output_mw + total["wind"].wind_mw
    supply += storage.discharge_mw - storage.charge_mw / 0.98
    supply += unserved.unserved_mwh - unserved.surplus_mwh
    assert supply.to_numpy() == pytest.approx(np.tile(STUDY.demand_mw, 5))
    stored = (storage.charge_mw - storage.discharge_mw).groupby("day").cumsum()
    assert storage.level_mwh.to_numpy() == pytest.approx(50 + stored.to_numpy())


def test_a_saved_policy_simulates_exactly_as_before(policy, tmp_path):
    policy.save(tmp_path / "policy.npz")
    loaded = Policy.load(tmp_path / "policy.npz", STUDY)
    assert loaded.history == policy.history
    assert np.array_equal(loaded.simulate(20).costs, policy.simulate(20).costs)


def test_iterations_count_in_all():
    policy = Policy(STUDY)
    assert policy.lower_bound == -np.inf
    for asked, done in (2, 2), (3, 3), (1, 3):
        assert (policy.train(asked), len(policy.history)) == ("iterations", done)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"hour": 0}, "hour must be from 1 to 4, not 0"),
        ({"storage_mwh": [251]}, r"storage_mwh\[0\] is 251, outside 50 to 250"),
        ({"previous_output_mw": [80, 90]}, "previous_output_mw needs 3 finite numbers"),
        ({"wind_mw": [50, 30]}, "wind_mw needs 4 finite numbers"),
        ({"wind_mw": [50, 30, 1, np.nan]}, "wind_mw needs 4 finite numbers"),
    ],
)
def test_an_impossible_state_is_refused(policy, change, message):
    with pytest.raises(InputError, match=message):
        policy.decide(**STATE | change)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda _: Policy(STUDY, forward_paths=0), "forward_paths must be a whole number"),
        (lambda _: Policy(STUDY, solver="gurobi"), "solver must be 'fast' or 'highs'"),
        (lambda policy: policy.train(2.5), "iterations must be a whole number"),
        (lambda policy: policy.train(stall=-1), "stall must be a whole number"),
        (lambda policy: policy.simulate(backtest=True), "needs wind.file and wind.holdout"),
    ],
)
def test_bad_options_are_named(policy, call, message):
    with pytest.raises(InputError, match=message):
        call(policy)
