"""Two deterministic yardsticks: knowing the day's wind, and trusting a forecast of it."""

from functools import lru_cache

import numpy as np

from gridsddp.arrays import Floats, Ints
from gridsddp.model.wind import Days
from gridsddp.solve.backend import Batch, Family, Solution
from gridsddp.solve.forward import Decide, Run, make_run, wanted
from gridsddp.solve.highs import HighsSolver
from gridsddp.solve.problem import Problem
from gridsddp.solve.tree import Tree

LOOKAHEAD = 24  # hours in the rolling forecast's window


class Window:
    """Consecutive hours with known wind, as one program."""

    def __init__(self, problem: Problem, hours: int) -> None:
        self.problem, self.tree = problem, Tree(problem, np.arange(hours) - 1)
        given = self.tree.columns(problem.family.given)
        fixed = np.concatenate([given[0], given[1:, problem.carried :].ravel()])
        self.solver = HighsSolver(Family(self.tree.program(np.ones(hours)), fixed))

    def plan(
        self, first: Batch, later_wind: Floats, reported: int
    ) -> tuple[Floats, Floats, Floats]:
        """Own costs, wanted columns and wanted duals of the first hours, as day × hour × ...."""
        problem, hour = self.problem, self.problem.program
        given = [first.given]
        for ahead, wind in enumerate(later_wind.swapaxes(0, 1), start=1):
            given.append(problem.given(first.hour + ahead, given[-1][:, :-1], wind))
        fixed = np.hstack([given[0], *(later[:, problem.carried :] for later in given[1:])])

        costly: Ints = np.setdiff1d(np.flatnonzero(hour.cost), hour.columns["future_cost"])
        columns = self.tree.columns(np.concatenate([first.columns, costly]))[:reported]
        rows = self.tree.rows(first.rows)[:reported]
        order = np.argsort(later_wind.sum(axis=(1, 2)), kind="stable")  # for better warm starts
        found = self.solver.solve(
            Batch(first.hour, fixed[order], columns=columns.ravel(), rows=rows.ravel())
        )
        self.solver.forget()
        back = np.argsort(order)
        values, spent = np.split(
            found.primal[back].reshape(len(fixed), *columns.shape), [len(first.columns)], axis=2
        )
        duals = found.dual[back].reshape(len(fixed), *rows.shape)
        return spent @ hour.cost[costly] + hour.offset, values, duals


def perfect_foresight(problem: Problem, days: Days, details: bool = False) -> Run:
    """The cheapest dispatch of each day. No policy for the same system can cost less."""
    hours, (columns, rows) = problem.study.hours, wanted(problem, details)
    given = problem.given(0, problem.starts(days.history), days.wind[:, 0])
    first = Batch(0, given, columns=columns, rows=rows)
    return make_run(problem, *Window(problem, hours).plan(first, days.wind[:, 1:], hours), details)


def rolling_forecast(problem: Problem) -> Decide:
    """Each hour, plan ahead as if the expected wind were certain, and keep the first hour."""
    window = lru_cache(maxsize=1)(lambda hours: Window(problem, hours))

    def decide(batch: Batch) -> Solution:
        hours = min(LOOKAHEAD, problem.study.hours - batch.hour)
        forecast = problem.study.wind.forecast(batch.given[:, problem.carried : -1], hours - 1)
        cost, values, duals = window(hours).plan(batch, forecast, 1)
        return Solution(cost[:, 0], np.empty((len(cost), 0)), values[:, 0], duals[:, 0])

    return decide
