"""The proof that an answer is optimal, from the original matrices and cuts and nothing else.

An answer passes if x is within its limits, if no dual or reduced cost pushes against a limit that
is infinite, and if the primal and dual objectives agree. Arrays hold one problem in each column.
"""

from typing import NamedTuple

import numpy as np
from numba import njit

from gridsddp.arrays import Flags, Floats, Ints
from gridsddp.solve.backend import Family

PRIMAL = 1e-7  # times 1 + |limit| / 100
DUAL = 1e-7  # times the column's largest entry, if above 1
GAP = 1e-8  # times 1 + Σ |cost × value|; a cut is a cost, and may be broken by as much


class Original(NamedTuple):
    cost: Floats
    starts: Ints
    indices: Ints
    entries: Floats
    row_limits: Floats  # row × (lower, upper)
    limits: Floats
    is_given: Flags
    size: Floats  # of each column
    cut_columns: Ints
    repriced: Ints

    @classmethod
    def of(cls, family: Family) -> "Original":
        program, matrix = family.program, family.program.matrix
        size = np.ones(len(program.cost))
        np.maximum.at(size, matrix.indices, np.abs(matrix.data))
        return cls(
            program.cost,
            matrix.indptr.astype(np.int64),
            matrix.indices.astype(np.int64),
            matrix.data,
            np.column_stack([program.row_lower, program.row_upper]),
            np.column_stack([program.lower, program.upper]),
            np.isin(np.arange(len(size)), family.given),
            size,
            family.cut_columns,
            family.repriced,
        )


@njit(cache=True, fastmath={"reassoc", "contract"}, error_model="numpy")
def check(
    lp: Original, costs: Floats, cuts: Floats, x: Floats, y: Floats, reduced: Floats
) -> tuple[Flags, Floats]:
    """Whether each problem passes, and its objective. Writes the reduced costs. A NaN fails."""
    count, rows = x.shape[1], len(lp.row_limits)
    faults, activity, size = np.zeros(count), np.empty(count), np.ones(count)
    primal, dual = np.zeros(count), np.zeros(count)

    def account(b: int, value: float, price: float, low: float, high: float, slack: float) -> None:
        limit = low if price > 0 else high
        finite = abs(limit) < np.inf
        dual[b] += price * (limit if finite else value)
        above = value >= low - PRIMAL * (1 + abs(low) / 100)
        below = value <= high + PRIMAL * (1 + abs(high) / 100)
        faults[b] += 0.0 if above & below & (finite | (abs(price) <= slack)) else 1.0

    for j, own in enumerate(lp.cost):
        for b in range(count):
            reduced[j, b] = own
        if own != 0:
            for b in range(count):
                primal[b] += own * x[j, b]
                size[b] += abs(own * x[j, b])
    for r, j in enumerate(lp.repriced):
        for b in range(count):
            reduced[j, b] = own = costs[b, r] if len(costs) > 1 else costs[0, r]
            primal[b] += own * x[j, b]
            size[b] += abs(own * x[j, b])

    for i in range(rows):
        for b in range(count):
            activity[b] = 0.0
        for e in range(lp.starts[i], lp.starts[i + 1]):
            j, entry = lp.indices[e], lp.entries[e]
            for b in range(count):
                activity[b] += entry * x[j, b]
                reduced[j, b] -= entry * y[i, b]
        low, high = lp.row_limits[i, 0], lp.row_limits[i, 1]
        for b in range(count):
            account(b, activity[b], y[i, b], low, high, DUAL)

    if len(cuts):
        state = np.ones((len(lp.cut_columns), count))
        for c in range(1, len(state)):
            for b in range(count):
                state[c, b] = x[lp.cut_columns[c], b]
        heights, future = cuts @ state, lp.cut_columns[0]
        for i in range(len(cuts)):
            priced = 0
            for b in range(count):
                faults[b] += 0.0 if x[future, b] >= heights[i, b] - GAP * size[b] else 1.0
                priced += y[rows + i, b] != 0
            for b in range(count if priced else 0):
                price = y[rows + i, b]
                if price != 0:
                    faults[b] += price < -DUAL
                    dual[b] += price * cuts[i, 0]
                    reduced[future, b] -= price
                    for c in range(1, len(state)):
                        reduced[lp.cut_columns[c], b] += price * cuts[i, c]

    for j in range(len(lp.cost)):
        low, high, slack = lp.limits[j, 0], lp.limits[j, 1], DUAL * lp.size[j]
        if lp.is_given[j]:
            for b in range(count):
                dual[b] += reduced[j, b] * x[j, b]
        else:
            for b in range(count):
                account(b, x[j, b], reduced[j, b], low, high, slack)

    passed = np.empty(count, np.bool_)
    for b in range(count):
        passed[b] = faults[b] == 0 and abs(primal[b] - dual[b]) <= GAP * size[b] < np.inf
    return passed, primal
