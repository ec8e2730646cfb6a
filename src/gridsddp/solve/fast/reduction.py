"""Structure that is folded away before the kernel sees a program. It is found, not declared.

- A row with one open column only bounds that column (ramps).
- Weights that interpolate a convex cost in one column become that column's curve (GLP).
- Free columns are solved for through equality rows (angles), as are columns that they alone define
  (flows). The limits of such a column become a dense row: a line's shift factors.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg import qr
from scipy.sparse.linalg import splu

from gridsddp.arrays import Flags, Floats, Ints
from gridsddp.model.program import Program
from gridsddp.solve.backend import Family


class Interpolation(NamedTuple):
    """`column` = Σ weights × points, by the `link` row, and Σ weights = 1, by `convexity`."""

    column: int
    link: int
    convexity: int
    coefficient: float  # of the column in the link
    weights: Ints
    entries: Floats  # of the weights in the link
    points: Floats
    slopes: Floats  # of the weights' cost


class Reduction:
    def __init__(self, family: Family) -> None:
        self.program = program = family.program
        open_columns = np.ones(len(program.cost), dtype=bool)
        open_columns[family.given] = False
        foldable = open_columns.copy()
        foldable[family.cut_columns] = foldable[family.repriced] = False

        entries = sparse.csr_array(program.matrix * open_columns)
        entries.eliminate_zeros()
        self.bound_rows = np.flatnonzero(np.diff(entries.indptr) == 1)
        self.bounded = entries[self.bound_rows].indices.astype(np.int64)
        self.bound_scales = 1 / entries[self.bound_rows].data
        scales, sides = self.bound_scales[:, None], [program.row_lower, program.row_upper]
        self.bound_limits = np.sort(np.column_stack(sides)[self.bound_rows] * scales, axis=1)
        self.bound_offsets = program.matrix[self.bound_rows][:, family.given].toarray() * scales
        foldable[self.bounded] = False
        open_rows = np.diff(entries.indptr) > 1

        self.interpolations = {}
        for found in _interpolations(program, foldable):
            if open_columns[found.column] and found.column not in family.repriced:
                self.interpolations[found.column] = found
        for found in self.interpolations.values():
            open_rows[[found.link, found.convexity]] = False
            open_columns[found.weights] = foldable[found.weights] = foldable[found.column] = False

        self.solved, self.solving_rows = _solvable(program, foldable, open_columns, open_rows)
        open_columns[self.solved] = open_rows[self.solving_rows] = False
        self.solving = program.matrix[self.solving_rows]
        self.factors = splu(self.solving[:, self.solved].tocsc()) if self.solved.size else None

        # Columns that rest at zero at no gain (imbalances) wait until their price calls for them.
        waiting = foldable & (program.lower == 0) & (program.cost >= 0)
        waiting &= np.isin(program.upper, [0, np.inf]) & open_columns
        self.waiting = np.flatnonzero(waiting)
        self.columns = np.flatnonzero(open_columns & ~waiting)
        self.rows = np.flatnonzero(open_rows)

    def fold(self, rows: Floats) -> tuple[Floats, Floats]:
        """Rows with the solved columns substituted, and the multiples of the solving rows used."""
        multiples = rows[:, self.solved]
        if self.factors:
            multiples = self.factors.solve(multiples.T, "T").T
        return rows - multiples @ self.solving, multiples


def _line(matrix: sparse.csr_array | sparse.csc_array, index: int) -> tuple[Ints, Floats]:
    span = slice(matrix.indptr[index], matrix.indptr[index + 1])
    return matrix.indices[span].astype(np.int64), matrix.data[span]


def _interpolations(program: Program, foldable: Flags) -> list[Interpolation]:
    by_column = program.matrix.tocsc()
    is_weight = foldable & (program.lower == 0) & (program.upper >= 1)
    is_weight &= np.diff(by_column.indptr) <= 2
    found = []
    for convexity in np.flatnonzero((program.row_lower == 1) & (program.row_upper == 1)).tolist():
        weights, ones = _line(program.matrix, convexity)
        if len(weights) < 2 or np.any(ones != 1) or not is_weight[weights].all():
            continue
        others = {row for j in weights for row in _line(by_column, j)[0].tolist()} - {convexity}
        link = others.pop() if len(others) == 1 else None
        if link is None or program.row_lower[link] != program.row_upper[link]:
            continue
        linked = dict(zip(*(part.tolist() for part in _line(program.matrix, link)), strict=True))
        entries = np.array([linked.pop(j, 0.0) for j in weights.tolist()])
        if len(linked) != 1:
            continue
        ((column, coefficient),) = linked.items()
        points = (program.row_lower[link] - entries) / coefficient
        covered = program.lower[column] <= points[0] and points[-1] <= program.upper[column]
        if not covered or np.any(np.diff(points) <= 0):
            continue
        slopes = np.diff(program.cost[weights]) / np.diff(points)
        convex = np.maximum.accumulate(slopes)
        if np.all(convex - slopes <= 1e-9 * (1 + np.abs(slopes))):
            found.append(
                Interpolation(
                    column, link, convexity, coefficient, weights, entries, points, convex
                )
            )
    return found


def _solvable(
    program: Program, foldable: Flags, open_columns: Flags, open_rows: Flags
) -> tuple[Ints, Ints]:
    """Columns to solve for, and as many equality rows that determine them."""
    equalities = np.flatnonzero(open_rows & (program.row_lower == program.row_upper))
    pattern = (program.matrix[equalities] != 0).astype(int)
    costless = foldable & (program.cost == 0) & (pattern.sum(axis=0) > 0)
    free = costless & (program.lower == -np.inf) & (program.upper == np.inf)
    bounded = open_columns & ~free & (program.lower < program.upper)
    defining = (pattern @ bounded == 1) & (pattern @ free > 0)
    solved = np.flatnonzero(free | (costless & bounded & (defining @ pattern > 0)))
    rows = equalities[pattern[:, solved].sum(axis=1) > 0]
    none, spare = np.zeros(0, dtype=np.int64), len(rows) - len(solved)
    if spare < 0 or not solved.size:
        return none, none

    # Each island has a row to spare. The left null space shows which rows can be left over.
    border = np.random.default_rng(0).normal(size=(len(rows), spare))
    square = sparse.hstack([program.matrix[rows][:, solved], border], format="csc")
    try:
        null_space = splu(square).solve(np.eye(len(rows), spare, -len(solved)), "T")
    except RuntimeError:  # singular: the kernel takes these columns as they are
        return none, none
    return solved, np.delete(rows, qr(null_space.T, mode="r", pivoting=True)[1][:spare])
