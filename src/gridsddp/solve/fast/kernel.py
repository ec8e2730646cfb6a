"""A dual simplex method for many small, dense, neighbouring problems.

    minimise Σ f_v(x_v)   over n columns and m row activities,   activity = matrix (x, given).

Each f_v is convex and piecewise linear on an interval, so a cost curve is one variable and a row's
limits are a flat curve. Problems differ in `given` and in bounds on columns, seldom in cost, so
each optimal basis is dual feasible for the next problem.

A basis is k active rows and k basic columns, with the inverse of their k × k matrix. A basic
variable lies on a segment of its curve; every other variable rests on a point, at a price between
the slopes on either side. A cut has no row until it is broken. It then takes the first spare row
that is not active. Nothing here is trusted: `proof` has the last word.
"""

from typing import Any, NamedTuple

import numpy as np

from gridsddp.arrays import Flags, Floats, Ints
from gridsddp.solve.fast.compiling import outline, routine, step
from gridsddp.solve.fast.lanes import add_rows, aligned
from gridsddp.solve.fast.vectors import Linear, Tracker, dot, fill, first_least, track

PRIMAL = 1e-9  # tolerances
DUAL = 1e-9
PIVOT = 1e-9
ROUNDING = 1e-12  # a move this small is not made


class Dense(NamedTuple):
    """Curves lie end to end. A slope lies right of its point; the slope before and after each
    curve is infinite."""

    matrix: Floats  # the open columns, then the given ones
    points: Floats  # of the open columns, then of the rows
    slopes: Floats
    rest: Ints  # each curve's cheapest point


class Cuts(NamedTuple):
    """Rows (a, g) of: x[places[0]] ≥ a + g·x[places[1:]]."""

    rows: Floats
    places: Ints
    scales: Floats
    shortfalls: Linear  # by how much each is broken, scaled, less its tolerance


class Basis(NamedTuple):
    """Variables are numbered: open columns, the program's own rows, spare rows."""

    n: int
    own: int
    counts: Ints  # active rows, rows in use
    matrix: Floats
    by_column: Floats
    points: Floats
    slopes: Floats
    rest: Ints
    held: Ints  # the cut in each row
    inverse: Floats  # active row × basic variable
    basic: Ints
    active: Ints
    at: Ints  # the point a variable rests on, or that starts its segment
    resting: Flags
    x: Floats
    activity: Floats
    floor: Floats  # of inactive rows
    ceiling: Floats
    lower: Floats  # this problem's own bounds
    upper: Floats
    price: Floats
    left: Floats  # the slopes between which a price may move
    right: Floats
    alpha: Floats  # how each price moves with the dual step
    ratio: Floats
    ratio_bits: Ints
    blocks: Ints
    picks: Ints  # a sparse vector, as scratch
    weights: Floats
    column: Floats  # a dense one


def new_basis(dense: Dense, spare: int, points: int) -> Basis:
    """For any program with this matrix, and with curves of up to so many points."""
    own, width = dense.matrix.shape
    n, m = len(dense.rest) - own, own + spare
    matrix, by_column, k = aligned(m, width), aligned(width, m), min(m, n) + 2
    matrix[:own, :width], by_column[:, :own] = dense.matrix, dense.matrix.T
    ends = np.full((2, points + 2 * spare), np.inf)
    ends[:, points::2] = 0  # the spare rows' points and slopes come last
    curves = *ends, np.concatenate([dense.rest, points + 2 * np.arange(spare)])
    activity, floor, ceiling = aligned(3, m)
    lower, upper, price, left, right, alpha, ratio = aligned(7, n + m)
    held, basic, active, at, blocks, picks = np.empty((6, m + width + 2), np.int64)
    parts: list[Any] = [n, own, np.empty(2, np.int64), matrix, by_column, *curves, held[:m]]
    parts += aligned(k, k), basic[:k], active, at, np.empty(n + m, bool), np.empty(width)
    parts += activity, floor, ceiling, lower, upper, price, left, right, alpha, ratio
    parts += ratio.view(np.int64), blocks, picks, np.empty(len(picks)), aligned(k)
    return Basis._make(parts)


@step
def take_curves(b: Basis, dense: Dense) -> None:
    for point in range(len(dense.points)):
        b.points[point], b.slopes[point] = dense.points[point], dense.slopes[point]
    for v in range(len(dense.rest)):
        b.rest[v] = dense.rest[v]


@step
def start_cold(b: Basis) -> None:
    """No row is active, and every column rests where it is cheapest."""
    b.counts[0], b.counts[1] = 0, b.own
    fill(b.x, len(b.x), 0.0)
    fill(b.activity, b.own, 0.0)
    fill(b.price, len(b.price), 0.0)
    fill(b.lower, len(b.lower), -np.inf)
    fill(b.upper, len(b.upper), np.inf)
    for j in range(b.n):
        _rest_on(b, j, b.rest[j])
    for v in range(b.n, b.n + b.own):
        _release(b, v, b.rest[v])


@outline
def dual_simplex(b: Basis, cuts: Cuts, shortfalls: Tracker, eager: bool, max_pivots: int) -> int:
    """Pivot to the optimum. Returns the pivots, or −1 if they lead nowhere.

    The cuts are searched before every pivot if `eager`, and otherwise when nothing else is broken.
    """
    for pivots in range(max_pivots + 1):
        _restore_active_rows(b)
        excess, leaving, place, above = _farthest_outside(b)
        if (eager or leaving < 0) and len(cuts.rows):
            track(shortfalls, cuts.shortfalls, b.x)
            cut = _most_broken(shortfalls.values, len(cuts.rows))
            row = _hold(b, cuts, cut) if cut >= 0 and shortfalls.values[cut] > excess else -1
            if row >= 0:
                excess, leaving, place, above = shortfalls.values[cut], b.n + row, -1, False
        if leaving < 0:
            return pivots
        if place < 0:
            place = _activate(b, leaving - b.n)
        if b.counts[0] == len(b.basic):
            break
        _tableau_row(b, place, above)
        _rest_on(b, leaving, b.at[leaving] + above)
        entering, segment, length = _long_step(b, excess)
        if entering < 0:
            break
        _move_prices(b, length)
        _release(b, entering, segment)
        _exchange(b, place, entering)
        if entering >= b.n:
            _deactivate(b, place, entering - b.n)
    return -1


@step
def give(b: Basis, given: Floats, problem: int, bounding: Flags) -> bool:
    """Set the given columns. Returns whether one has changed that is `bounding`."""
    count, rebound = 0, False
    for g in range(given.shape[1]):
        if given[problem, g] != b.x[b.n + g]:
            b.picks[count], b.weights[count] = b.n + g, given[problem, g] - b.x[b.n + g]
            b.x[b.n + g] = given[problem, g]
            count, rebound = count + 1, rebound | bounding[g]
    add_rows(b.activity, b.counts[1], b.by_column, b.picks, b.weights, count)
    return rebound


@step
def clipped(b: Basis, v: int, point: int) -> float:
    return min(max(b.points[point], b.lower[v]), b.upper[v])


@step
def move(b: Basis, j: int, value: float) -> None:
    if value != b.x[j]:
        _add_column(b.activity, b.counts[1], b.by_column, j, value - b.x[j])
        b.x[j] = value


@routine
def _add_column(total: Floats, m: int, by_column: Floats, j: int, times: float) -> None:
    for i in range(m):
        total[i] += times * by_column[j, i]


@step
def _rest_on(b: Basis, v: int, point: int) -> None:
    b.at[v], b.resting[v] = point, True
    b.left[v] = -np.inf if b.slopes[point - 1] == np.inf else b.slopes[point - 1]
    b.right[v] = b.slopes[point]
    if v < b.n:
        move(b, v, clipped(b, v, point))


@step
def _release(b: Basis, v: int, segment: int) -> None:
    b.at[v], b.resting[v] = segment, False
    b.price[v], b.left[v], b.right[v] = b.slopes[segment], -np.inf, np.inf
    if v >= b.n:
        low, high = b.points[segment], b.points[segment + 1]
        b.floor[v - b.n], b.ceiling[v - b.n] = low - tolerance(low), high + tolerance(high)


@step
def tolerance(limit: float) -> float:
    return PRIMAL * (1 + 1e-3 * abs(limit))


@step
def _restore_active_rows(b: Basis) -> None:
    """Put them back on their limits by moving the basic columns."""
    k, count = b.counts[0], 0
    for q in range(k):
        off = b.points[b.at[b.n + b.active[q]]] - b.activity[b.active[q]]
        b.picks[count], b.weights[count] = q, off
        count += abs(off) > ROUNDING
    fill(b.column, k, 0.0)
    add_rows(b.column, k, b.inverse, b.picks, b.weights, count)
    count = 0
    for p in range(k):
        if abs(b.column[p]) > ROUNDING:
            b.x[b.basic[p]] += b.column[p]
            b.picks[count], b.weights[count] = b.basic[p], b.column[p]
            count += 1
    add_rows(b.activity, b.counts[1], b.by_column, b.picks, b.weights, count)


@step
def _farthest_outside(b: Basis) -> tuple[float, int, int, bool]:
    """Of the variables outside their segments: how far, which, its place in the basis if it is a
    column, and whether it lies above."""
    excess, leaving, place, above = 0.0, -1, -1, False
    for p in range(b.counts[0]):
        j = b.basic[p]
        under, over = clipped(b, j, b.at[j]) - b.x[j], b.x[j] - clipped(b, j, b.at[j] + 1)
        if max(under, over) > max(excess, tolerance(b.x[j])):
            excess, leaving, place, above = max(under, over), j, p, over > under
    for i in range(b.counts[1]):
        under, over = b.floor[i] - b.activity[i], b.activity[i] - b.ceiling[i]
        if max(under, over) > excess:
            excess, leaving, place, above = max(under, over), b.n + i, -1, over > under
    return excess, leaving, place, above


@routine
def _most_broken(shortfalls: Floats, count: int) -> int:
    bits, most = shortfalls.view(np.int64), 0
    for i in range(count):
        most = max(most, bits[i])
    for i in range(count if most else 0):
        if bits[i] == most:
            return i
    return -1


@step
def _hold(b: Basis, cuts: Cuts, cut: int) -> int:
    """Give a cut a row, and return it; or −1 if it has one, or there is none to spare."""
    row = b.counts[1]
    for i in range(b.counts[1] - 1, b.own - 1, -1):
        if b.held[i] == cut:
            return -1
        if not b.resting[b.n + i]:
            row = i
    if row == len(b.held):
        return -1
    if row == b.counts[1]:
        b.counts[1] += 1
        for j in range(len(b.x)):
            b.matrix[row, j] = b.by_column[j, row] = 0.0
    scale, activity = cuts.scales[cut], 0.0
    for c in range(len(cuts.places)):
        j, entry = cuts.places[c], -scale * cuts.rows[cut, c] if c else scale
        b.matrix[row, j] = b.by_column[j, row] = entry
        activity += entry * b.x[j]
    b.held[row], b.activity[row] = cut, activity
    b.points[b.rest[b.n + row]] = scale * cuts.rows[cut, 0]
    _release(b, b.n + row, b.rest[b.n + row])
    return row


@step
def _activate(b: Basis, i: int) -> int:
    """A broken row joins the basis, with its activity basic. Returns its place."""
    k = b.counts[0]
    for p in range(k):
        b.column[p], b.inverse[k, p] = b.matrix[i, b.basic[p]], 0.0
    for q in range(k):
        b.inverse[q, k] = dot(b.inverse, q, b.column, k)
    b.inverse[k, k], b.basic[k], b.active[k] = -1.0, b.n + i, i
    b.floor[i], b.ceiling[i] = -np.inf, np.inf
    b.counts[0] += 1
    return k


@step
def _tableau_row(b: Basis, place: int, above: bool) -> None:
    count = 0
    for q in range(b.counts[0]):
        entry = b.inverse[q, place] if above else -b.inverse[q, place]
        b.picks[count], b.weights[count] = b.active[q], entry
        count += entry != 0
    fill(b.alpha, b.n, 0.0)
    add_rows(b.alpha, b.n, b.matrix, b.picks, b.weights, count)
    for q in range(b.counts[0]):
        b.alpha[b.n + b.active[q]] = -b.inverse[q, place] if above else b.inverse[q, place]


@step
def _reach(b: Basis, v: int) -> float:
    """The dual step at which v's price meets a slope. Ties favour large pivots."""
    rate, up, down = b.alpha[v], b.right[v] - b.price[v], b.price[v] - b.left[v]
    room = up if rate > 0 else down
    steps = ((room if room > 0 else 0.0) + DUAL) / abs(rate)
    return steps if abs(rate) > PIVOT else np.inf


@step
def _long_step(b: Basis, excess: float) -> tuple[int, int, float]:
    """The ratio test: variables cross whole segments until one absorbs the excess. Returns that
    variable, or −1 if none can, its segment, and the length of the dual step."""
    n, k, length = b.n, b.counts[0], 0.0
    for j in range(n):
        b.ratio[j] = _reach(b, j)
    for q in range(k):
        b.ratio[n + b.active[q]] = _reach(b, n + b.active[q])
    v, least = -1, 0.0
    while True:
        if v < 0 or b.ratio[v] != least:  # or else v goes on, along a straight curve
            v = first_least(b.ratio_bits, n, b.blocks, v)
            least = b.ratio[v]
            for q in range(k):
                if b.ratio[n + b.active[q]] < least:
                    least, v = b.ratio[n + b.active[q]], n + b.active[q]
        rising = b.alpha[v] > 0
        segment = b.at[v] if rising else b.at[v] - 1
        if not least < np.inf or b.slopes[segment] == np.inf:
            return -1, 0, 0.0
        length = max(length, least - DUAL / abs(b.alpha[v]))
        absorbed = abs(b.alpha[v]) * (clipped(b, v, segment + 1) - clipped(b, v, segment))
        if not absorbed < excess - PRIMAL / 2:
            return v, segment, length
        excess -= absorbed
        _rest_on(b, v, segment + rising)
        b.ratio[v] = _reach(b, v)


@step
def _move_prices(b: Basis, length: float) -> None:
    for j in range(b.n):
        b.price[j] += length * b.alpha[j]
    for q in range(b.counts[0]):
        b.price[b.n + b.active[q]] += length * b.alpha[b.n + b.active[q]]


@step
def _exchange(b: Basis, place: int, entering: int) -> None:
    """The entering variable takes the leaving one's place in the inverse."""
    k, count = b.counts[0], 0
    for q in range(k):
        if entering < b.n:
            entry = b.by_column[entering, b.active[q]]
        else:
            entry = -1.0 if b.n + b.active[q] == entering else 0.0
        b.picks[count], b.weights[count] = q, entry
        count += entry != 0
    fill(b.column, k, 0.0)
    add_rows(b.column, k, b.inverse, b.picks, b.weights, count)
    pivot = b.column[place]
    for q in range(k):
        if b.inverse[q, place] != 0:
            entry = b.inverse[q, place] / pivot
            for p in range(k):
                b.inverse[q, p] -= entry * b.column[p]
            b.inverse[q, place] = entry
    b.basic[place] = entering


@step
def _deactivate(b: Basis, place: int, i: int) -> None:
    """Row i is slack again, and leaves the basis with its activity, which is at `place`."""
    b.counts[0] -= 1
    k, slot = b.counts[0], 0
    while b.active[slot] != i:
        slot += 1
    for p in range(k + 1):
        b.inverse[slot, p] = b.inverse[k, p]
    for q in range(k):
        b.inverse[q, place] = b.inverse[q, k]
    b.basic[place], b.active[slot] = b.basic[k], b.active[k]
