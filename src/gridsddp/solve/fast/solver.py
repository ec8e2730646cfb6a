"""Solve batches on the working set, piece by piece, and widen the set until all have passed.

The pieces of a round start from the same working set and from no basis, and their sizes depend on
the batch alone. So any number of threads gives the same answers, bit for bit.
"""

from contextlib import nullcontext
from functools import partial

import numpy as np

from gridsddp.arrays import Floats, Ints
from gridsddp.solve.backend import Batch, Family, Solution
from gridsddp.solve.fast import interrupts
from gridsddp.solve.fast.check import check
from gridsddp.solve.fast.cut_sets import CutSets, cuts_of, lay_out
from gridsddp.solve.fast.expand import expand
from gridsddp.solve.fast.piece import Attempt, Job
from gridsddp.solve.fast.reduction import Reduction
from gridsddp.solve.fast.team import solve_pieces
from gridsddp.solve.fast.vectors import plain
from gridsddp.solve.fast.working_set import FOLDED, WorkingSet
from gridsddp.solve.highs import HighsSolver

PIECE = 125  # problems in a piece, at least,
WORK = 4_000  # and problems × columns: a piece must be worth its start from no basis
ROUND = 2560
EXPANDED = 500_000  # numbers in the answers that are expanded at once
JOINING = 10  # rows, and columns, that join in one round; or half as many as have, if more
LOOSE = 100  # times the tolerances, for HiGHS, whose own apply after it has scaled the program
NONE = np.zeros((0, 0))


class FastSolver:
    """For one family, or for one an hour if all have the same matrix."""

    def __init__(self, *families: Family, threads: int = 1) -> None:
        self.families, self.threads = families, threads
        self.working = self.first_set = WorkingSet(Reduction(*dict.fromkeys(families)))
        self.max_pivots = 500 + 5 * len(self.working.columns)
        self.trusted: dict[Family, bool] = {}  # whether its first answer passed the full check
        self.solves = self.fallbacks = 0
        # Once it has freed a block this large, glibc keeps smaller ones for reuse. Otherwise it
        # returns each batch's arrays to the system, and page faults take a tenth of the time.
        np.empty(30_000_000, dtype=np.uint8)

    def forget(self) -> None:
        self.working = self.first_set

    def solve(self, batch: Batch) -> Solution:
        family = self.families[batch.hour if len(self.families) > 1 else 0]
        solution, (nodes, left) = Solution.empty(batch), batch.places()
        costs = NONE if batch.costs is None else plain(batch.costs)
        outputs = solution.value, solution.gradient, solution.primal, solution.dual
        job = Job(plain(batch.given), costs, nodes, *outputs)
        while left.size:
            failed = self._round(family, batch, job, left[:ROUND])
            left = np.concatenate([failed, left[ROUND:]]) if failed.size else left[ROUND:]
        self.solves += len(nodes)
        return solution

    def _round(self, family: Family, batch: Batch, job: Job, problems: Ints) -> Ints:
        """Try each problem once, and return those to try again."""
        trusted = self.trusted.get(family)
        # Numba runs Python code in its first call, to compile or to load what it compiled.
        with interrupts.held() if trusted is None else nullcontext():
            attempt, cuts = self._attempt(family, batch, job, problems)
        if len(attempt.answers):
            self._check_in_full(family, batch, job, attempt, cuts)
            if trusted is None and self.trusted.get(family) is False:
                return problems
        failed = problems[~attempt.passed]
        if failed.size and not self._widen(attempt) and failed.size == problems.size:
            found = HighsSolver(family, partial(_judge, family)).solve(batch.part(failed))
            job.value[failed], job.gradient[failed] = found.value, found.gradient
            job.primal[failed], job.dual[failed] = found.primal, found.dual
            self.fallbacks += len(failed)
            return failed[:0]
        return failed

    def _attempt(
        self, family: Family, batch: Batch, job: Job, problems: Ints
    ) -> tuple[Attempt, CutSets]:
        working, count = self.working, len(problems)
        wanted = working.places[batch.columns]
        model = working.model(family.program, merged=not len(wanted))
        cuts = lay_out(batch.sets, working.cut_places, working.n)
        recorded = not self.trusted.get(family) or self._wants_folded(batch)

        width = (
            2 * working.n + len(model.bounds.columns) + len(working.scale) + cuts.tables.shape[2]
        )
        most = max(1, count // max(PIECE, WORK // working.n))
        pieces = 1 << most.bit_length() - 1  # a power of two, which cores share evenly
        if len(wanted) and not len(batch.rows) and count >= 16 and 3 * count * working.n > WORK:
            pieces = max(pieces, 2)  # a forward pass: its problems lie far apart, and cost more
        attempt = Attempt(
            problems,
            wanted,
            self.max_pivots,
            np.empty(count, dtype=bool),
            np.zeros((pieces, len(working.watched))),
            np.zeros((pieces, len(model.waiting.cost))),
            np.zeros((count if recorded else 0, width)),
        )
        threads = self.threads if self.trusted else 1  # only this thread may compile
        solve_pieces((model, job, cuts, attempt), threads)
        return attempt, cuts

    def _wants_folded(self, batch: Batch) -> bool:
        columns = batch.columns
        return len(batch.rows) > 0 or (
            len(columns) > 0 and FOLDED in self.working.places[columns].tolist()
        )

    def _check_in_full(
        self, family: Family, batch: Batch, job: Job, attempt: Attempt, cut_sets: CutSets
    ) -> None:
        """Expand proved answers, and check them against the original matrices. An hour's first
        answer is always checked so, as a test of the reduction."""
        proved = np.flatnonzero(attempt.passed)
        if family not in self.trusted and not self._wants_folded(batch):
            proved = proved[:1]
        sets = job.sets[attempt.problems[proved]]
        for number in np.unique(sets).tolist():
            cuts, own = cuts_of(cut_sets, number), proved[sets == number]
            at_once = 1 + EXPANDED // (len(family.program.cost) + len(cuts.rows))
            for part in np.split(own, range(at_once, len(own), at_once)):
                problems = attempt.problems[part]
                given, answers = job.given[problems].T, attempt.answers[part].T
                x, y = expand(self.working, family.program, given, answers, cuts.scales)
                costs = job.costs[problems] if len(job.costs) > 1 else job.costs
                passed, value, _ = check(family, costs, cuts.rows, x, y)
                passed &= np.abs(value - job.value[problems]) <= 1e-7 * (1 + np.abs(value))
                attempt.passed[part] = passed
                self.trusted.setdefault(family, bool(passed.all()))
                job.primal[problems] = x[batch.columns].T
                job.dual[problems] = y[batch.rows].T

    def _widen(self, attempt: Attempt) -> bool:
        working = self.working
        waiting = _largest(attempt.wanted.max(axis=0), len(working.joined))
        watched = _largest(attempt.broken.max(axis=0), len(working.limited))
        if waiting.size or watched.size:
            self.working = working.widened(waiting, watched)
        return self.working is not working


def _judge(family: Family, costs: Floats, cuts: Floats, x: Floats, y: Floats) -> bool:
    return bool(check(family, costs, cuts, x[:, None], y[:, None], LOOSE)[0].all())


def _largest(sizes: Floats, joined: int) -> Ints:
    large = np.flatnonzero(sizes > 0)
    return large[np.argsort(-sizes[large], kind="stable")[: max(JOINING, joined // 2)]]
