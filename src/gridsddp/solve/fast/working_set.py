"""The dense program that the kernel solves: the rows and columns that have mattered so far.

A limit on a solved column (a line) joins when an answer breaks it, and a waiting column (an
imbalance) when its reduced cost is negative. Until then, a very dear elastic column on each row
stands in for the waiting ones, so that the small program is always feasible and its prices point
at the column that it lacks.
"""

import numpy as np

from gridsddp.arrays import Flags, Floats, Ints
from gridsddp.solve.backend import Family
from gridsddp.solve.fast.expand import Layout
from gridsddp.solve.fast.kernel import Curves, Dense
from gridsddp.solve.fast.reduction import Reduction

ELASTIC = 1e3  # times the dearest waiting column

Curve = tuple[list[float], list[float], int]


class WorkingSet:
    def __init__(self, family: Family, reduction: Reduction) -> None:
        self.family, self.reduction = family, reduction
        self.columns = self.limited = np.zeros(0, dtype=np.int64)
        self.curves: list[Curve] = []
        self.rows, self.multiples = reduction.fold(family.program.matrix[reduction.rows].toarray())
        self.elastic = self._waited_on(self.rows)
        self.widen(reduction.columns, self.limited)

    def widen(self, columns: Ints, limited: Ints) -> None:
        """Bring in columns, and limits on solved columns. No array is changed in place."""
        family, reduction, program = self.family, self.reduction, self.family.program
        self.columns = np.concatenate([self.columns, columns])
        self.curves = self.curves + [self._curve(column) for column in columns.tolist()]
        if limited.size:
            rows, multiples = reduction.fold(
                1.0 * (limited[:, None] == np.arange(len(program.cost)))
            )
            self.limited = np.concatenate([self.limited, limited])
            self.rows = np.vstack([self.rows, rows])
            self.multiples = np.vstack([self.multiples, multiples])
            self.elastic = np.concatenate([self.elastic, self._waited_on(rows)])

        lower = np.concatenate([program.row_lower[reduction.rows], program.lower[self.limited]])
        upper = np.concatenate([program.row_upper[reduction.rows], program.upper[self.limited]])
        constants = self.multiples @ program.row_lower[reduction.solving_rows]
        self.limits = np.column_stack([lower - constants, upper - constants])

        elastic = np.eye(len(self.rows))[:, self.elastic]
        self.matrix = np.hstack([self.rows[:, self.columns], elastic, self.rows[:, family.given]])
        names = [*self.columns.tolist(), *[-1] * elastic.shape[1], *family.given.tolist()]
        place = {name: position for position, name in enumerate(names)}
        self.cut_places, self.bounded, repriced = (
            np.array([place[column] for column in part.tolist()], dtype=np.int64)
            for part in (family.cut_columns, reduction.bounded, family.repriced)
        )

        dear = ELASTIC * program.cost[reduction.waiting].max(initial=1.0)
        curves = self.curves + [([-np.inf, 0, np.inf], [-dear, dear, np.inf], 1)] * elastic.shape[1]
        starts = np.cumsum([0] + [len(points) for points, _, _ in curves])
        self.points = np.array([point for points, _, _ in curves for point in points])
        self.slopes = np.array([slope for _, slopes, _ in curves for slope in slopes])
        self.rest = starts[:-1] + [rest for _, _, rest in curves]
        self.repriced_slopes = starts[repriced]

    def dense(self, cuts: Floats) -> tuple[Dense, Layout]:
        """The kernel's program with a batch's cuts, and the way back from its answers."""
        own, rows = len(self.matrix), len(self.matrix) + len(cuts)
        matrix, limits = np.zeros((rows, self.matrix.shape[1])), np.full((rows, 2), np.inf)
        matrix[:own], limits[:own] = self.matrix, self.limits
        if len(cuts):
            matrix[own:, self.cut_places], limits[own:, 0] = -cuts, cuts[:, 0]
            matrix[own:, self.cut_places[0]] = 1
        scale = 1 / np.abs(matrix[:, : len(self.columns)]).max(axis=1, initial=1.0)
        matrix *= scale[:, None]
        limits *= scale[:, None]

        slopes = np.concatenate([self.slopes, np.zeros(2 * rows)])
        slopes[len(self.slopes) + 1 :: 2] = np.inf
        curves = Curves(
            np.concatenate([self.points, limits.ravel()]),
            slopes,
            np.concatenate([self.rest, np.arange(len(self.points), len(slopes), 2)]),
        )
        dense = Dense(
            matrix, curves, self.bounded, self.reduction.bound_limits, self.repriced_slopes
        )
        return dense, Layout(self.columns, self.multiples, scale)

    def _waited_on(self, rows: Floats) -> Flags:
        return np.abs(rows[:, self.reduction.waiting]).sum(axis=1) > 1e-9

    def _curve(self, column: int) -> Curve:
        program = self.family.program
        cost, lower, upper = program.cost[column], program.lower[column], program.upper[column]
        if found := self.reduction.interpolations.get(column):
            points, slopes = found.points.tolist(), (found.slopes + cost).tolist()
        elif lower == -np.inf and upper == np.inf:
            points, slopes = [lower, 0.0, upper], [cost, cost]
        else:
            points, slopes = [lower, upper], [cost]
        rest = sum(1 for slope in slopes if slope < 0)
        rest += int(points[rest] == -np.inf) - int(points[rest] == np.inf)  # rest where it can
        return points, [*slopes, np.inf], rest
