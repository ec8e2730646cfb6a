"""From the kernel's answers to the values and duals that the reduction folded away.

x and y hold one problem in each column, so that the innermost loops run across problems.
"""

from typing import NamedTuple

import numpy as np
from numba import njit
from scipy import sparse

from gridsddp.arrays import Floats, Ints
from gridsddp.solve.backend import Family
from gridsddp.solve.fast.kernel import FAST_MATH, Answers
from gridsddp.solve.fast.reduction import Reduction

TOUCHING = 1e-8


class Layout(NamedTuple):
    """How a working set's columns and rows map back."""

    columns: Ints
    multiples: Floats  # own row × solving row; the cuts follow the own rows
    scale: Floats


class Substitution(NamedTuple):
    """The solved columns' LU factors, as starting values and steps x[to] += factor × x[source]."""

    columns: Ints
    starts: Floats
    steps: Ints  # step × (to, source)
    factors: Floats


class Interpolations(NamedTuple):
    """The reduction's interpolations, laid end to end."""

    places: Ints  # interpolation × (column, link, convexity, first point, last point)
    coefficients: Floats
    weights: Ints
    samples: Floats  # point × (position, slope to its right, entry in the link, cost)


class Plan(NamedTuple):
    given: Ints
    rows: Ints
    solving_rows: Ints
    bound_places: Ints  # bound × (column, row)
    bound_scales: Floats
    bound_limits: Floats
    substitution: Substitution
    interpolations: Interpolations


def make_plan(family: Family, reduction: Reduction) -> Plan:
    places = []
    weights: list[int] = []
    samples: list[tuple[float, ...]] = []
    for each in reduction.interpolations.values():
        places.append([*each[:3], len(weights), len(weights) + len(each.weights) - 1])
        weights += each.weights.tolist()
        cost = family.program.cost[each.weights]
        samples += zip(each.points, [*each.slopes, np.inf], each.entries, cost, strict=True)
    return Plan(
        family.given,
        reduction.rows,
        reduction.solving_rows,
        np.column_stack([reduction.bounded, reduction.bound_rows]),
        reduction.bound_scales,
        reduction.bound_limits,
        _substitution(reduction),
        Interpolations(
            np.array(places, dtype=np.int64).reshape(-1, 5),
            np.array([each.coefficient for each in reduction.interpolations.values()]),
            np.array(weights, dtype=np.int64),
            np.array(samples).reshape(-1, 4),
        ),
    )


def _substitution(reduction: Reduction) -> Substitution:
    lu = reduction.factors
    if lu is None:
        return Substitution(reduction.solved, np.zeros(0), np.zeros((0, 2), np.int64), np.zeros(0))
    columns, rows = reduction.solved[np.argsort(lu.perm_c)], np.argsort(lu.perm_r)
    pivots = lu.U.diagonal()
    divide = sparse.diags_array(1 / pivots)
    known = (divide @ reduction.solving[rows]).tocoo()
    outside = ~np.isin(known.col, columns)
    lower = sparse.tril(divide @ lu.L @ sparse.diags_array(pivots), -1, "csr").tocoo()
    upper = sparse.triu(divide @ lu.U, 1, "csr").tocoo()
    to = columns[np.concatenate([known.row[outside], lower.row, upper.row[::-1]])]
    source = np.concatenate([known.col[outside], columns[lower.col], columns[upper.col[::-1]]])
    factors = -np.concatenate([known.data[outside], lower.data, upper.data[::-1]])
    starts = reduction.program.row_lower[reduction.solving_rows[rows]] / pivots
    return Substitution(columns, starts, np.column_stack([to, source]), factors)


@njit(cache=True, fastmath=FAST_MATH, error_model="numpy")
def expand(
    plan: Plan,
    layout: Layout,
    cost: Floats,
    answers: Answers,
    given: Floats,
    offsets: Floats,
    x: Floats,
    y: Floats,
    unpaid: Floats,
) -> None:
    """Write all of x and y, whose last rows are the cuts'. `unpaid` is scratch, shaped like x."""
    count, own = len(given), len(layout.multiples)
    for j in range(len(x)):
        for b in range(count):
            x[j, b] = 0.0
    for g, j in enumerate(plan.given):
        for b in range(count):
            x[j, b] = given[b, g]
    for c, j in enumerate(layout.columns):
        for b in range(count):
            x[j, b], unpaid[j, b] = answers.values[b, c], cost[j] - answers.prices[b, c]

    columns, starts, steps, factors = plan.substitution
    for c, j in enumerate(columns):
        for b in range(count):
            x[j, b] = starts[c]
    for s, factor in enumerate(factors):
        to, source = steps[s, 0], steps[s, 1]
        for b in range(count):
            x[to, b] += factor * x[source, b]

    for i in range(len(y)):
        for b in range(count):
            y[i, b] = 0.0
    duals = np.zeros((own, count))
    for b in range(count):
        for q in range(answers.active.shape[1]):
            i = answers.active[b, q]
            if i < 0:
                break
            if i < own:
                duals[i, b] = answers.duals[b, q] * layout.scale[i]
            else:
                y[len(y) - len(layout.scale) + i, b] = answers.duals[b, q] * layout.scale[i]
    for i in range(own):
        if i < len(plan.rows):  # the dual of a later row is a solved column's reduced cost
            for b in range(count):
                y[plan.rows[i], b] = duals[i, b]
        for s, row in enumerate(plan.solving_rows):
            multiple = layout.multiples[i, s]
            if multiple != 0:
                for b in range(count):
                    y[row, b] -= multiple * duals[i, b]

    _interpolate(plan.interpolations, x, y, unpaid)

    # What a column's cost, price and curve leave unpaid is the dual of a bound that it touches.
    for r in range(len(plan.bound_places)):
        column, row = plan.bound_places[r, 0], plan.bound_places[r, 1]
        low, high = plan.bound_limits[r, 0], plan.bound_limits[r, 1]
        for b in range(count):
            owed, value = unpaid[column, b], x[column, b] + offsets[b, r]
            if (value - low if owed > 0 else high - value) < TOUCHING:
                y[row, b], unpaid[column, b] = owed * plan.bound_scales[r], 0.0


@njit(cache=True, fastmath=FAST_MATH, error_model="numpy")
def _interpolate(found: Interpolations, x: Floats, y: Floats, unpaid: Floats) -> None:
    """GLP's weights, and its duals from the curve's slope that is nearest to the price."""
    count, samples = x.shape[1], found.samples
    value, slope, reached = np.empty(count), np.empty(count), np.empty(count)
    for g in range(len(found.places)):
        column, link, convexity, first, last = found.places[g]
        for b in range(count):
            value[b], slope[b], reached[b] = x[column, b], -unpaid[column, b], 1.0
        for k in range(first, last):
            low, high, here, weight = (
                samples[k, 0],
                samples[k + 1, 0],
                samples[k, 1],
                found.weights[k],
            )
            for b in range(count):
                at_least = here if value[b] > low + TOUCHING else -np.inf
                at_most = here if value[b] < high - TOUCHING else np.inf
                slope[b] = min(max(slope[b], at_least), at_most)
                filled = min(max((value[b] - low) / (high - low), 0.0), 1.0)
                x[weight, b], reached[b] = reached[b] - filled, filled
        weight, coefficient = found.weights[last], found.coefficients[g]
        for b in range(count):
            x[weight, b], reached[b] = reached[b], np.inf
            unpaid[column, b] += slope[b]
            slope[b] /= -coefficient
        for k in range(first, last + 1):
            entry, own = samples[k, 2], samples[k, 3]
            for b in range(count):
                reached[b] = min(reached[b], own - entry * slope[b])
        for b in range(count):
            y[link, b], y[convexity, b] = slope[b], reached[b]
