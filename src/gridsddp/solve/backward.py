"""The backward pass (the paper's Table 2): a cut at each trial state, from the last hour down.

At a trial state x̂, hour t is solved for every wind outcome j, giving a value F_j and its gradient
in what the hour was given. The chain rule turns that into a gradient g_j in x̂, and hour t − 1 gets

    future cost ≥ Σ_j p_j [F_j + g_j·(x − x̂)].

In a Markov chain, F_j has the cuts of node j, and p_j depends on the node of hour t − 1. So the
same solves give a cut for every node.
"""

import numpy as np

from gridsddp.arrays import Floats
from gridsddp.solve.backend import Batch, Solver
from gridsddp.solve.curtailment import OPEN, limit_line
from gridsddp.solve.cuts import enough, heights
from gridsddp.solve.day_risk import best_threshold
from gridsddp.solve.forward import at_nodes
from gridsddp.solve.problem import Problem


def backward_pass(
    problem: Problem,
    solver: Solver,
    cuts: list[Floats],
    trial_states: Floats,
    resample: np.random.Generator | None = None,
    negligible: float | None = None,
) -> float:
    """Extend `cuts`, given states after each hour (hour × path × state).

    A cut's gain is how far it lies above the others at its own state. If that is both `negligible`
    and below the average, the cut is not worth what it would add to every later solve. Nor is one
    that a fellow comes as close to. Returns the average gain.
    """
    nodes, means = problem.study.wind.nodes, [0.0]
    for hour in range(problem.study.hours - 1, 0, -1):
        states = trial_states[hour - 1]
        found = planes(problem, solver, hour, cuts, states, resample)
        values = found[:, :, 0].copy()
        found[:, :, 0] -= np.vecdot(found[:, :, 1:], states[:, None])
        for node, place in enumerate(range((hour - 1) * nodes, hour * nodes)):
            old, new = cuts[place], found[:, node]
            if negligible is not None:
                gains = values[:, node] - heights(old, states).max(axis=1)
                means.append(gains.mean())
                least = min(means[-1], gains.max(), negligible)
                new = enough(new, states[gains >= least], max(least, 0))
            cuts[place] = np.concatenate([old, new])
    return float(np.mean(means))


def lower_bound(problem: Problem, solver: Solver, cuts: list[Floats]) -> tuple[float, float]:
    """The bound from the study's own start, and the threshold of the day's CVaR that gives it."""
    weight, start = problem.study.risk.day_weight, problem.initial_state[None].copy()

    def bound(threshold: float) -> tuple[float, float]:
        start[:, problem.spent] = -threshold
        found = planes(problem, solver, 0, cuts, start)[0, 0]
        return weight * threshold + found[0], weight - found[1:][problem.spent].sum()

    return best_threshold(bound, problem.floor)[::-1] if weight else (bound(0)[0], 0.0)


def planes(
    problem: Problem,
    solver: Solver,
    hour: int,
    cuts: list[Floats],
    states: Floats,
    resample: np.random.Generator | None = None,
) -> Floats:
    """State × node × (the expected cost from `hour` on, as `cuts` see it, then its gradient)."""
    wind, carried, size = problem.study.wind, problem.carried, len(problem.state)
    values, gradients = solve_outcomes(problem, solver, hour, cuts, states)
    now = gradients[:, :, carried : carried + wind.farms]
    if problem.study.curtailing_farms:
        above, slope = limit_line(wind, hour, wind.branch(states[:, carried:], hour))
        values = values + np.vecdot(gradients[:, :, size + 1 :], above)
        now = now + slope * gradients[:, :, size + 1 :]

    chances = wind.chances(hour)
    if resample:  # the paper's fresh sample for each state: a cut becomes an estimate
        drawn = resample.multinomial(wind.outcomes, chances, (len(states), len(chances)))
        chances = drawn / wind.outcomes
    weights = problem.study.risk.adjust(values[:, None], chances)
    expected = weights @ gradients

    # Past wind acts through this hour's wind (by Φ transposed), and by ageing one lag.
    past = weights @ (now.swapaxes(0, 1) @ wind.slopes).swapaxes(0, 1)
    if carried + wind.farms < size:
        past[:, :, : -wind.farms] += expected[:, :, carried + wind.farms : size]
    return np.concatenate([weights @ values[:, :, None], expected[:, :, :carried], past], axis=2)


def solve_outcomes(
    problem: Problem, solver: Solver, hour: int, cuts: list[Floats], states: Floats
) -> tuple[Floats, Floats]:
    """The values of `hour` and their gradients in what is given, as state × outcome × ...."""
    wind = problem.study.wind
    possible, shape = wind.branch(states[:, problem.carried :], hour), (len(states), wind.outcomes)
    given = problem.given(hour, states[:, None], possible).reshape(shape[0] * shape[1], -1)
    if problem.study.curtailing_farms:
        curtailable = given[:, len(problem.state) + 1 :]
        np.maximum(curtailable, OPEN, out=curtailable)
    if wind.nodes > 1:
        batch = at_nodes(problem, cuts, hour, given, np.arange(len(given)) % wind.nodes)
    else:  # up and down the total wind, so that neighbours are alike
        total = possible.sum(axis=2)
        ranked = total.sum(axis=1).argsort(kind="stable")
        order = total[ranked].argsort(kind="stable") + wind.outcomes * ranked[:, None]
        order[1::2] = order[1::2, ::-1]
        batch = Batch(hour, given, cuts[hour], order=order.ravel())
    found = solver.solve(batch)
    return found.value.reshape(shape), found.gradient.reshape(*shape, -1)
