"""The compiled loop over a piece of a batch: pose each problem, solve it, prove it, record it."""

from typing import NamedTuple

import numpy as np

from gridsddp.arrays import Flags, Floats, Ints
from gridsddp.solve.fast import columns, kernel, proof
from gridsddp.solve.fast.columns import Columns
from gridsddp.solve.fast.compiling import outline, step
from gridsddp.solve.fast.cut_sets import CutSets, cuts_of
from gridsddp.solve.fast.indexing import forwards
from gridsddp.solve.fast.kernel import Basis, Dense
from gridsddp.solve.fast.lanes import aligned
from gridsddp.solve.fast.proof import LANES, Lines, Proof, Terms, Waiting
from gridsddp.solve.fast.vectors import Tracker, fill, new_tracker, restart


class Bounds(NamedTuple):
    """For each r, x[columns[r]] plus a sum over what is given lies within limits[r]."""

    columns: Ints
    limits: Floats
    starts: Ints  # of each sum, in the next two
    given: Ints
    factors: Floats
    bounding: Flags  # whether each given column is in a sum


class Model(NamedTuple):
    """An hour, as the working set has it."""

    dense: Dense
    bounds: Bounds
    repriced: Ints  # the slopes that a row of costs sets, to nothing negative
    terms: Terms
    waiting: Waiting
    lines: Lines


class Job(NamedTuple):
    """Problems, and their solutions."""

    given: Floats
    costs: Floats  # none, one row for all, or one each
    sets: Ints  # of cuts, one for each problem
    value: Floats
    gradient: Floats
    primal: Floats
    dual: Floats  # which only the full check finds


class Attempt(NamedTuple):
    """Some of the problems, in pieces, and how they fared."""

    problems: Ints
    columns: Ints  # the places in x that are recorded; a negative one stands for zero
    max_pivots: int
    passed: Flags
    broken: Floats  # piece × watched limit: by how much
    wanted: Floats  # piece × waiting column: what it would gain
    answers: Floats  # of the first problems: x, prices less bounds, duals of bounds, rows and cuts


class Room(NamedTuple):
    """What a thread works in. Nothing in it outlasts a piece."""

    basis: Basis
    proof: Proof
    shortfalls: Tracker
    sources: Ints  # of each column's tightest lower and upper bound
    z: Floats  # solved columns and x, of the last few answers
    passed: Flags


def new_room(model: Model, points: int, places: int, cuts: int) -> Room:
    """For any hour of the model's working set, and for cuts with slopes in so many places."""
    b = kernel.new_basis(model.dense, min(cuts, places), points)
    p, sources = proof.new_proof(b, model.terms, model.waiting), np.empty((b.n, 2), np.int64)
    z = aligned(len(model.lines.starts) + len(b.x), LANES)
    return Room(b, p, new_tracker(places, cuts), sources, z, np.empty(LANES, bool))


@outline
def solve_each(
    hour: Model, work: Job, cut_sets: CutSets, attempt: Attempt, piece: int, room: Room
) -> None:
    """Each starts from the last one's basis, unless that failed or had other costs or cuts."""
    model, job = forwards(hour), forwards(work)
    b, p, shortfalls, sources, z, passed = forwards(room)
    count, pieces, lines = len(attempt.problems), len(attempt.broken), model.lines
    first, end = piece * count // pieces, (piece + 1) * count // pieces
    cold, priced, cut_set, eager = True, False, -1, len(attempt.columns) > 0
    kernel.take_curves(b, model.dense)
    for place in range(first, end):
        problem, lane = attempt.problems[place], (place - first) % LANES
        cold, cut_set = cold or job.sets[problem] != cut_set, job.sets[problem]
        cuts = forwards(cuts_of(cut_sets, cut_set))
        if len(job.costs) > 1 or (len(job.costs) and place == first):
            cold, own = True, problem if len(job.costs) > 1 else 0
            for r in range(len(model.repriced)):
                b.slopes[model.repriced[r]] = job.costs[own, r]
        if cold:
            kernel.start_cold(b)
            columns.forget(p.columns, b)
            fill(p.anchor, len(p.anchor), 0.0)
            restart(p.rows, model.terms.rows)
            restart(shortfalls, cuts.shortfalls)
        if kernel.give(b, job.given, problem, model.bounds.bounding) or cold:
            _set_bounds(b, model.bounds, sources, p.columns.lowest)

        pivots = kernel.dual_simplex(b, cuts, shortfalls, eager, attempt.max_pivots)
        if cold or pivots:
            proof.take_duals(p, b)
            priced = proof.none_waits(p, model.waiting, attempt.wanted[piece])
        job.value[problem] = value = proof.proved_value(p, b, model.terms, cuts, shortfalls)
        passed[lane] = pivots >= 0 and priced and value == value
        cold = pivots < 0 or (priced and value != value)

        _record(job, problem, forwards(attempt.columns), b, p.prices, model.terms.given_cost)
        _record_bounds(job.gradient, problem, model.bounds, sources, p.columns, p.prices)
        if place < len(attempt.answers):
            _record_all(attempt.answers[place], b, p, sources, len(model.bounds.columns))
        for j in range(len(b.x) if len(lines.watched) else 0):
            z[len(lines.starts) + j, lane] = b.x[j]
        if lane == LANES - 1 or place == end - 1:
            proof.within_limits(lines, z, lane + 1, passed, attempt.broken[piece])
            for each in range(lane + 1):
                attempt.passed[place - lane + each] = passed[each]


@step
def _set_bounds(b: Basis, bounds: Bounds, sources: Ints, box_floors: Floats) -> None:
    for r in range(len(bounds.columns)):
        j = bounds.columns[r]
        b.lower[j], b.upper[j], box_floors[j] = -np.inf, np.inf, np.inf
    for r in range(len(bounds.columns)):
        j, offset = bounds.columns[r], 0.0
        for e in range(bounds.starts[r], bounds.starts[r + 1]):
            offset += bounds.factors[e] * b.x[b.n + bounds.given[e]]
        if bounds.limits[r, 0] - offset > b.lower[j]:
            b.lower[j], sources[j, 0] = bounds.limits[r, 0] - offset, r
        if bounds.limits[r, 1] - offset < b.upper[j]:
            b.upper[j], sources[j, 1] = bounds.limits[r, 1] - offset, r
    for r in range(len(bounds.columns)):
        j = bounds.columns[r]
        if b.resting[j]:
            kernel.move(b, j, kernel.clipped(b, j, b.at[j]))


@step
def _record(job: Job, problem: int, wanted: Ints, b: Basis, prices: Floats, cost: Floats) -> None:
    for g in range(len(cost)):
        job.gradient[problem, g] = cost[g] - prices[b.n + g]
    for c in range(len(wanted)):
        job.primal[problem, c] = b.x[wanted[c]] if wanted[c] >= 0 else 0.0


@step
def _record_bounds(
    gradient: Floats, problem: int, bounds: Bounds, sources: Ints, c: Columns, prices: Floats
) -> None:
    """What a column's curve leaves of its price is the dual of the bound that holds it."""
    for r in range(len(bounds.columns)):
        j = bounds.columns[r]
        if c.bound[j] and sources[j, int(c.dearest[j] == np.inf)] == r:
            for e in range(bounds.starts[r], bounds.starts[r + 1]):
                push = prices[j] - c.last_slope[j]
                gradient[problem, bounds.given[e]] += push * bounds.factors[e]


@step
def _record_all(answer: Floats, b: Basis, p: Proof, sources: Ints, bounds: int) -> None:
    c, n = p.columns, b.n
    for j in range(n):
        answer[j], answer[n + j] = b.x[j], c.last_slope[j] if c.bound[j] else p.prices[j]
        if c.bound[j]:
            answer[2 * n + sources[j, int(c.dearest[j] == np.inf)]] = answer[n + j] - p.prices[j]
    for i in range(b.counts[1]):
        answer[2 * n + bounds + (i if i < b.own else b.own + b.held[i])] = p.duals[i]
