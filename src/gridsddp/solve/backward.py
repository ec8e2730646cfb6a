"""The backward pass (the paper's Table 2): a cut at each trial state, from the last hour down.

At a trial state x̂, hour t is solved for every wind outcome j, giving a value F_j and its gradient
in what the hour was given. The chain rule turns that into a gradient g_j in x̂, and hour t − 1 gets

    future cost ≥ Σ_j p_j [F_j + g_j·(x − x̂)].
"""

import numpy as np

from gridsddp.arrays import Floats
from gridsddp.solve.backend import Batch, Solver
from gridsddp.solve.problem import Problem


def backward_pass(
    problem: Problem,
    solver: Solver,
    cuts: list[Floats],
    trial_states: Floats,
    resample: np.random.Generator | None = None,
) -> float:
    """Extend `cuts`, given the state after each hour (hour × path × state); return the bound."""
    for hour in range(problem.study.hours - 1, 0, -1):
        states = trial_states[hour - 1]
        values, slopes = cost_to_go(problem, solver, hour, cuts[hour], states, resample)
        intercepts = values - np.sum(slopes * states, axis=1)
        cuts[hour - 1] = np.vstack([cuts[hour - 1], np.column_stack([intercepts, slopes])])
    bound, _ = cost_to_go(problem, solver, 0, cuts[0], problem.initial_state[None])
    return float(bound[0])


def cost_to_go(
    problem: Problem,
    solver: Solver,
    hour: int,
    cuts: Floats,
    states: Floats,
    resample: np.random.Generator | None = None,
) -> tuple[Floats, Floats]:
    """The expected cost from `hour` on, as `cuts` see it, and its gradient, at each state."""
    wind, carried = problem.study.wind, problem.carried
    given = problem.given(hour, states[:, None], wind.branch(states[:, carried:]))
    values, gradients = solve_outcomes(problem, solver, hour, cuts, given)

    probabilities = np.broadcast_to(wind.probabilities, values.shape)
    if resample:  # the paper's fresh sample for each state: a cut becomes an estimate
        probabilities = resample.multinomial(wind.outcomes, probabilities) / wind.outcomes
    weights = problem.study.risk.adjust(values, probabilities)

    # Past wind acts through this hour's wind (by Φ transposed), and by ageing one lag.
    weighted = weights[:, :, None] * gradients
    now, older = carried + wind.farms, wind.history.size - wind.farms
    expected = weighted.sum(axis=1)
    past = np.tensordot(weighted[:, :, carried:now], wind.slopes, axes=2)
    past[:, :older] += expected[:, now : now + older]
    return np.sum(weights * values, axis=1), np.hstack([expected[:, :carried], past])


def solve_outcomes(
    problem: Problem, solver: Solver, hour: int, cuts: Floats, given: Floats
) -> tuple[Floats, Floats]:
    """Solve state × outcome problems up and down the total wind, so that neighbours are alike."""
    states, outcomes, _ = given.shape
    total = given[:, :, problem.carried : problem.carried + problem.study.wind.farms].sum(axis=2)
    order = np.argsort(total, axis=1, kind="stable") + outcomes * np.arange(states)[:, None]
    order = order[np.argsort(total.sum(axis=1), kind="stable")]
    order[1::2] = order[1::2, ::-1]
    solution = solver.solve(Batch(hour, given.reshape(order.size, -1)[order.ravel()], cuts))
    back = np.argsort(order.ravel()).reshape(states, outcomes)
    return solution.value[back], solution.gradient[back]
