"""The proof against a kernel that cheats. The compiled steps run as plain Python here."""

import numpy as np
import pytest
from studies import random_states, reference, trained

from gridsddp.solve.backend import Batch
from gridsddp.solve.fast import kernel, proof, team
from gridsddp.solve.fast.solver import FastSolver
from gridsddp.solve.fast.vectors import track
from gridsddp.solve.highs import HighsSolver

HONEST = getattr(kernel.dual_simplex, "py_func", kernel.dual_simplex)


def more_output(b, *rest):
    pivots = HONEST(b, *rest)
    b.x[0] += 0.01
    return pivots


def wrong_duals(b, *rest):
    pivots = HONEST(b, *rest)
    b.price[b.n :] *= 1.2
    return pivots


def no_cuts(b, cuts, *rest):
    return HONEST(b, cuts._replace(rows=cuts.rows[:0]), *rest)


def no_ramps(b, *rest):
    lower, upper = b.lower.copy(), b.upper.copy()
    b.lower[:], b.upper[:] = -np.inf, np.inf
    pivots = HONEST(b, *rest)
    b.lower[:], b.upper[:] = lower, upper
    return pivots


def not_a_number(b, *rest):
    pivots = HONEST(b, *rest)
    b.x[1] = np.nan
    return pivots


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("name", ["nine_bus_tight_ramps", "thirty_bus_congested"])
@pytest.mark.parametrize(
    "cheat", [HONEST, more_output, wrong_duals, no_cuts, no_ramps, not_a_number]
)
def test_only_optimal_answers_pass(monkeypatch, name, cheat):
    def simplex(b, cuts, shortfalls, *rest):
        pivots = cheat(b, cuts, shortfalls, *rest)
        track(shortfalls, cuts.shortfalls, b.x)
        return max(pivots, 1)

    policy = trained(reference(name), 3, 3)
    problem = policy.sddp.problem
    given = np.column_stack([random_states(problem, 4, np.random.default_rng(0)), np.ones(4)])
    batch, fast = Batch(0, given, policy.sddp.training.cuts[0]), FastSolver(problem.family)
    fast.trusted[problem.family] = True  # so that the proof stands alone
    monkeypatch.setattr(kernel, "dual_simplex", simplex)
    for module, function in (team, "take_pieces"), (team, "solve_each"), (proof, "proved_value"):
        compiled = getattr(module, function)
        monkeypatch.setattr(module, function, getattr(compiled, "py_func", compiled))

    assert fast.solve(batch).value == pytest.approx(HighsSolver(problem.family).solve(batch).value)
    assert (fast.fallbacks == 0) == (cheat is HONEST)
