"""A dual simplex method for many small, dense, neighbouring problems.

    minimise Σ f_v(x_v)   over n columns and m row activities,   activity = matrix (x, given).

Each f_v is convex and piecewise linear on an interval, so a cost curve is one variable and a row's
limits are a flat curve. Problems differ in `given` and in bounds on columns, seldom in cost, so
each optimal basis is dual feasible for the next problem.

A basis is k active rows and k basic columns, with the inverse of their k × k matrix. A basic
variable lies on a segment of its curve; every other variable rests on a point, at a price between
the slopes on either side. Nothing here is trusted: `check` has the last word.
"""

from typing import NamedTuple

import numpy as np
from numba import njit

from gridsddp.arrays import Floats, Ints

PRIMAL = 1e-9  # tolerances
DUAL = 1e-9
PIVOT = 1e-9
DRIFT = 1e-7
FAST_MATH = {"reassoc", "contract", "nsz", "nnan", "arcp"}  # infinities stay meaningful


class Curves(NamedTuple):
    """Curves laid end to end. A slope lies right of its point; each curve's last is infinite."""

    points: Floats
    slopes: Floats
    rest: Ints  # each curve's cheapest point


class Dense(NamedTuple):
    """The open columns of `matrix` come first, then the given ones."""

    matrix: Floats
    curves: Curves  # of the open columns, then of the rows
    bounded: Ints  # column bounded[r] plus a problem's offsets[r] lies within limits[r]
    limits: Floats
    repriced: Ints  # the slopes that a row of costs sets, to nothing negative


class Answers(NamedTuple):
    """One row for each problem."""

    values: Floats  # of the open columns
    prices: Floats
    active: Ints  # rows that have a dual, ending with −1
    duals: Floats


@njit(cache=True, inline="always")
def _first_least(bits: Ints, count: int, sign: int) -> int:
    """Where sign × value is least, among the first `count` floats, none negative. Their bits sort
    as they do, and the compiler vectorises a search over integers, but not over floats."""
    least, from_end = sign * bits[0], 0
    for j in range(count):
        least = min(least, sign * bits[j])
    for j in range(count):
        from_end = max(from_end, (count - j) & ((sign * bits[j] - least - 1) >> 63))
    return count - from_end


@njit(cache=True, inline="always")
def _add_rows(total: Floats, n: int, matrix: Floats, rows: Ints, weights: Floats, k: int) -> None:
    """total[:n] += weights[:k] @ matrix[rows[:k], :n], four rows at a pass to spare the cache."""
    for q in range(0, k - 3, 4):
        a, b, c, d = rows[q], rows[q + 1], rows[q + 2], rows[q + 3]
        s, t, u, v = weights[q], weights[q + 1], weights[q + 2], weights[q + 3]
        for j in range(n):
            total[j] += s * matrix[a, j] + t * matrix[b, j] + u * matrix[c, j] + v * matrix[d, j]
    for q in range(k - k % 4, k):
        a, s = rows[q], weights[q]
        for j in range(n):
            total[j] += s * matrix[a, j]


@njit(cache=True, fastmath=FAST_MATH, error_model="numpy")
def dual_simplex(
    dense: Dense, given: Floats, offsets: Floats, costs: Floats, max_pivots: int
) -> Answers:
    """Solve one problem for each row of `given`, each starting from the basis of the last.

    A problem that has a row of `costs` starts cold instead, and leaves them to those that follow.
    """
    matrix, (points, slopes, rest), bounded, limits, repriced = dense
    count, m, n = len(given), len(matrix), matrix.shape[1] - given.shape[1]
    by_column = np.ascontiguousarray(matrix.T)

    size = min(m, n) + 2
    values, prices = np.empty((count, n)), np.empty((count, n))
    rows, duals = np.empty((count, size), np.int64), np.empty((count, size))
    inverse = np.empty((size, size))  # basic variable × active row
    basic, active = np.empty(size, np.int64), np.empty(size, np.int64)
    work, step = np.empty(size), np.empty(size)
    at = rest.copy()  # the point a variable rests on, or that starts its segment
    resting = np.empty(n + m, np.bool_)
    x, activity = np.zeros(len(by_column)), np.zeros(m)
    lower, upper = np.full(n + m, -np.inf), np.full(n + m, np.inf)  # this problem's own bounds
    floor, ceiling = np.empty(m), np.empty(m)  # of inactive rows
    price, left, right = np.empty(n + m), np.empty(n + m), np.empty(n + m)
    alpha, ratio = np.zeros(n + m), np.empty(n + m)
    broken = np.zeros(m + 1)
    ratio_bits, broken_bits = ratio.view(np.int64), broken.view(np.int64)

    def clipped(v: int, point: int) -> float:
        return min(max(points[point], lower[v]), upper[v])

    def move(j: int, change: float) -> None:
        if change != 0:
            x[j] += change
            for i in range(m):
                activity[i] += change * by_column[j, i]

    def rest_on(v: int, point: int) -> None:
        at[v], resting[v] = point, True
        left[v] = -np.inf if slopes[point - 1] == np.inf else slopes[point - 1]
        right[v] = slopes[point]

    def release(v: int, segment: int) -> None:
        at[v], resting[v] = segment, False
        price[v], left[v], right[v] = slopes[segment], -np.inf, np.inf
        if v >= n:
            floor[v - n] = points[segment] - PRIMAL * (1 + 1e-3 * abs(points[segment]))
            ceiling[v - n] = points[segment + 1] + PRIMAL * (1 + 1e-3 * abs(points[segment + 1]))

    def reach(v: int) -> float:
        """The dual step at which v's price meets a slope. Ties favour large pivots."""
        rate, up, down = alpha[v], right[v] - price[v], price[v] - left[v]
        steps = (max(up if rate > 0 else down, 0.0) + DUAL) / max(abs(rate), PIVOT)
        return steps if abs(rate) > PIVOT else np.inf

    k, cold = 0, True
    for problem in range(count):
        if problem < len(costs):
            cold = True
            for r, segment in enumerate(repriced):
                slopes[segment] = costs[problem, r]
        if cold:
            k, cold = 0, False
            x[:], activity[:], price[:] = 0.0, 0.0, 0.0
            for j in range(n):
                rest_on(j, rest[j])
                move(j, clipped(j, rest[j]))
            for v in range(n, n + m):
                release(v, rest[v])
        for g in range(given.shape[1]):
            move(n + g, given[problem, g] - x[n + g])
        for j in bounded:
            lower[j], upper[j] = -np.inf, np.inf
        for r, j in enumerate(bounded):
            lower[j] = max(lower[j], limits[r, 0] - offsets[problem, r])
            upper[j] = min(upper[j], limits[r, 1] - offsets[problem, r])
        for j in bounded:
            if resting[j]:
                move(j, clipped(j, at[j]) - x[j])

        pivots = 0
        while True:
            # Put the active rows back on their limits by moving the basic columns.
            for q in range(k):
                work[q] = points[at[n + active[q]]] - activity[active[q]]
            for p in range(k):
                change = 0.0
                for q in range(k):
                    change += inverse[p, q] * work[q]
                move(basic[p], change)

            # The leaving variable is the one farthest outside its segment.
            excess, place, above = 0.0, -1, False
            for p in range(k):
                j = basic[p]
                under, over = clipped(j, at[j]) - x[j], x[j] - clipped(j, at[j] + 1)
                if max(under, over) > max(excess, PRIMAL * (1 + 1e-3 * abs(x[j]))):
                    excess, place, above = max(under, over), p, over > under
            for i in range(m):
                broken[i] = max(floor[i] - activity[i], activity[i] - ceiling[i], 0.0)
            i = _first_least(broken_bits, m, -1)
            if broken[i] > excess:
                excess, place, above = broken[i], k, activity[i] > ceiling[i]
                for q in range(k):  # the row joins the basis, with its activity basic
                    inverse[k, q], inverse[q, k] = 0.0, 0.0
                for p in range(k):
                    entry = matrix[i, basic[p]]
                    for q in range(k):
                        inverse[k, q] += entry * inverse[p, q]
                inverse[k, k], basic[k], active[k] = -1.0, n + i, i
                floor[i], ceiling[i] = -np.inf, np.inf
                k += 1
            if place < 0:
                break
            pivots += 1
            if pivots > max_pivots or k == size:
                cold = True
                break

            # Its row of the tableau: how each price moves with the dual step.
            leaving = basic[place]
            for j in range(n):
                alpha[j] = 0.0
            for q in range(k):
                work[q] = inverse[place, q] if above else -inverse[place, q]
                alpha[n + active[q]] = -work[q]
            _add_rows(alpha, n, matrix, active, work, k)
            rest_on(leaving, at[leaving] + above)
            if leaving < n:
                move(leaving, clipped(leaving, at[leaving]) - x[leaving])

            # Long-step ratio test: variables cross whole segments until one absorbs the excess.
            for j in range(n):
                ratio[j] = reach(j)
            for q in range(k):
                ratio[n + active[q]] = reach(n + active[q])
            length, entering, segment = 0.0, -1, 0
            while True:
                entering = _first_least(ratio_bits, n, 1)
                least = ratio[entering]
                for q in range(k):
                    if ratio[n + active[q]] < least:
                        least, entering = ratio[n + active[q]], n + active[q]
                v, rising = entering, alpha[entering] > 0
                segment = at[v] if rising else at[v] - 1
                if least == np.inf or slopes[segment] == np.inf:  # nothing can
                    cold = True
                    break
                length = max(length, least - DUAL / abs(alpha[v]))
                absorbed = abs(alpha[v]) * (clipped(v, segment + 1) - clipped(v, segment))
                if absorbed >= excess - PRIMAL / 2:
                    break
                excess -= absorbed
                rest_on(v, segment + rising)
                ratio[v] = reach(v)
                if v < n:
                    move(v, clipped(v, at[v]) - x[v])
            if cold:
                break
            for j in range(n):
                price[j] += length * alpha[j]
            for q in range(k):
                price[n + active[q]] += length * alpha[n + active[q]]
            release(entering, segment)

            # The entering variable takes the leaving one's place in the inverse.
            for q in range(k):
                if entering < n:
                    work[q] = by_column[entering, active[q]]
                else:
                    work[q] = -1.0 if n + active[q] == entering else 0.0
            for p in range(k):
                entry = 0.0
                for q in range(k):
                    entry += inverse[p, q] * work[q]
                step[p] = entry
            for q in range(k):
                work[q] = inverse[place, q] / step[place]
            step[place] -= 1
            for p in range(k):
                entry = step[p]
                if entry != 0:
                    for q in range(k):
                        inverse[p, q] -= entry * work[q]
            basic[place] = entering
            if entering >= n:  # its row is slack again, and leaves the basis
                k -= 1
                slot = 0
                while n + active[slot] != entering:
                    slot += 1
                for q in range(k + 1):
                    inverse[place, q] = inverse[k, q]
                for p in range(k):
                    inverse[p, slot] = inverse[p, k]
                basic[place], active[slot] = basic[k], active[k]

        for j in range(n):
            values[problem, j], prices[problem, j] = x[j], price[j]
        k = 0 if cold else k
        rows[problem, k] = -1
        for q in range(k):
            rows[problem, q], duals[problem, q] = active[q], -price[n + active[q]]
            target = points[at[n + active[q]]]
            if abs(target - activity[active[q]]) > DRIFT * (1 + 1e-3 * abs(target)):
                cold = True  # the inverse has worn out
    return Answers(values, prices, rows, duals)
