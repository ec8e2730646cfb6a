import io
import logging

import numpy as np
import pytest
from studies import OPTIMA, every_day, fitted, optimum, random_states, reference, trained

from gridsddp import InputError, Policy
from gridsddp.solve.backward import backward_pass
from gridsddp.solve.cuts import enough, heights
from gridsddp.solve.stopping import is_milestone
from gridsddp.solve.trials import draw_days

TIGHT = "nine_bus_tight_ramps"


def true_gap(policy):
    days, chances = every_day(policy.study)
    return chances @ policy.sddp.run(days).cost / policy.lower_bound - 1


def test_training_to_a_gap_has_no_cap_unless_one_is_given():
    policy = Policy(reference(TIGHT), forward_paths=1)
    assert policy.train(7, gap=1e-5) == "iterations"
    assert policy.train(gap=1e-5) == "gap"
    assert len(policy.history) > 10
    assert true_gap(policy) < 1e-5
    assert policy.lower_bound == pytest.approx(OPTIMA[TIGHT], rel=1e-5)


@pytest.mark.parametrize("gap", [0, 2, -0.1, float("nan"), "2%"])
def test_a_gap_is_a_share(gap):
    with pytest.raises(InputError, match="gap must be a share"):
        Policy(reference()).train(gap=gap)


def test_a_nested_risk_has_no_gap_to_train_to():
    with pytest.raises(InputError, match="scope: day"):
        Policy(reference(changes={"risk.weight": 0.5})).train(gap=0.01)


@pytest.mark.parametrize("model", ["ar", "markov"])
def test_the_gaps_interval_covers_the_true_gap(tmp_path, model):
    policy = trained(fitted(tmp_path, model), 2, 2)
    truth, gaps = true_gap(policy), np.array([policy.gap(30, seed=seed) for seed in range(40)])
    assert truth > 1e-4
    assert np.sum((gaps[:, 1] <= truth) & (truth <= gaps[:, 2])) >= 35
    assert gaps[:, 0].mean() == pytest.approx(truth, abs=3 * gaps[:, 0].std() / np.sqrt(40))


def test_cuts_are_dropped_and_the_bound_never_falls():
    improved, paper = (trained(reference(TIGHT), 40, method=m) for m in ("improved", "paper"))
    assert {len(cuts) for cuts in paper.sddp.training.cuts[:-1]} == {400}
    assert max(len(cuts) for cuts in improved.sddp.training.cuts[1:]) < 200
    bounds = [each["lower_bound"] for each in improved.history]
    assert np.diff(bounds).min() > -1e-9 * bounds[-1]
    assert bounds[-1] == pytest.approx(OPTIMA[TIGHT], rel=1e-6)


@pytest.mark.parametrize(("slack", "most"), [(0, 100), (0.5, 30)])
def test_dropping_leaves_the_heights_at_the_trial_states(slack, most):
    random = np.random.default_rng(0)
    cuts, states = random.normal(size=(300, 3)), random.normal(size=(2000, 2))
    kept = enough(cuts, states, slack)
    assert len(kept) < most
    before, after = ((each[:, 0] + states @ each[:, 1:].T).max(axis=1) for each in (cuts, kept))
    assert np.all(after >= before - slack - 1e-12)


def test_one_cut_stands_for_two_that_are_nearly_it():
    cuts, states = np.array([[0, -0.1], [0, 0.1], [0.01, 0]]), np.array([[-1.0], [0], [1]])
    assert len(enough(cuts, states, 0)) == 3
    assert enough(cuts, states, 0.1).tolist() == [[0.01, 0]]


def test_milestones_thin_out():
    assert [n for n in range(170) if is_milestone(n)] == [
        *(5, 10, 15, 20, 25, 30, 40, 50, 60, 70, 80, 100, 120, 140, 160)
    ]


@pytest.mark.parametrize("model", ["ar", "markov"])
def test_resuming_repeats_an_unbroken_run_past_the_dropping_of_cuts(tmp_path, model):
    study = fitted(tmp_path, model)
    trained(study, 17, 4).save(tmp_path / "policy.npz")
    resumed, unbroken = Policy.load(tmp_path / "policy.npz", study), trained(study, 26, 4)
    resumed.train(26)
    np.testing.assert_equal(resumed.sddp.training.cuts, unbroken.sddp.training.cuts)


def test_real_starts_leave_the_bound_true_and_make_real_days_cheaper(tmp_path):
    study = fitted(tmp_path, "ar")
    improved, paper = (trained(study, 25, method=m) for m in ("improved", "paper"))
    assert improved.lower_bound <= optimum(study) * (1 + 1e-9)
    assert improved.lower_bound == pytest.approx(optimum(study), rel=1e-5)
    real = [policy.simulate(backtest=True).costs.mean() for policy in (improved, paper)]
    assert real[0] < real[1]


def test_a_real_day_starts_at_the_dispatch_for_the_wind_of_the_hour_before(tmp_path):
    study = fitted(tmp_path, "ar")
    outputs = Policy(study).sddp.problem.starts(study.held_out)[:, 1:4]
    assert outputs.sum(axis=1) == pytest.approx(315 - study.held_out.history[:, 0])


def test_a_terminal_gets_a_bar_in_place_of_lines(monkeypatch, caplog):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setattr("sys.stderr", terminal := Terminal())
    caplog.set_level(logging.INFO, "gridsddp")
    trained(reference(), 2)
    assert "2/2" in terminal.getvalue()
    assert "iteration" not in caplog.text


def test_cuts_that_gain_next_to_nothing_are_left_out():
    policy = trained(reference(TIGHT), 3, 4)
    problem, solver, cuts = policy.sddp.problem, policy.sddp.solver, policy.sddp.training.cuts
    states = random_states(problem, 12, np.random.default_rng(0))
    trials, every, best = np.tile(states, (len(cuts), 1, 1)), list(cuts), list(cuts)
    backward_pass(problem, solver, every, trials)
    assert backward_pass(problem, solver, best, trials, negligible=1e9) > 0
    old, new, kept = (heights(each[-2], states).max(axis=1) for each in (cuts, every, best))
    gains = new - old
    assert 0 < len(best[-2]) - len(cuts[-2]) <= np.sum(gains >= gains.mean()) < 12
    assert np.all(kept >= new - gains.mean() - 1e-6)


def test_stormy_days_swing_more_than_real_ones_and_stay_in_range(tmp_path):
    study = fitted(tmp_path, "ar", {"wind.order": 2}, farms=2)
    real, (storms, _) = (
        study.wind.examples,
        draw_days(study, 400, 3, True, np.random.default_rng(0))[-1],
    )
    assert storms.wind.std(axis=1).mean() > 1.3 * real.wind.std(axis=1).mean()
    for wind in storms.wind, storms.history:
        assert wind.min() >= 0
        assert wind.max() <= real.wind.max()
