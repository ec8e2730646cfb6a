"""Stochastic dual dynamic programming: alternate forward and backward passes."""

from dataclasses import dataclass, field, replace
from time import process_time
from typing import Literal, get_args

import numpy as np

from gridsddp import limits
from gridsddp.arrays import Floats
from gridsddp.errors import InputError, require_whole
from gridsddp.model.study import Study
from gridsddp.model.wind import Days
from gridsddp.solve import trials
from gridsddp.solve.backend import Batch
from gridsddp.solve.backward import backward_pass, lower_bound
from gridsddp.solve.cuts import enough
from gridsddp.solve.forward import Decide, Run, follow_cuts, forward_pass, make_run, wanted
from gridsddp.solve.luck import luck
from gridsddp.solve.problem import Problem
from gridsddp.solve.second_look import second_look
from gridsddp.solve.solvers import make_solver
from gridsddp.solve.stopping import Iteration, is_milestone
from gridsddp.solve.threads import one_blas_thread

Method = Literal["improved", "paper"]


@dataclass(frozen=True)
class Sampling:
    """With `resample`, as in the paper, cuts are estimates and the lower bound is no bound."""

    forward_paths: int = 25
    seed: int = 0
    resample: bool = False
    method: Method = "improved"  # trials.py says how it differs; it also drops dominated cuts


@dataclass(frozen=True, eq=False)
class Training:
    """All that training needs to go on."""

    sampling: Sampling
    cuts: list[Floats]  # at hour × nodes + node: those under the cost after that hour
    visited: list[Floats]  # hour × trial × state: where cuts were made, if any are to be dropped
    threshold: float = 0.0  # of the day's CVaR
    log: list[Iteration] = field(default_factory=list)
    study_format: int = 2  # 1 if the cuts are for the study as policies of that format had it
    settled: bool = False  # whether the last iteration's cuts gained next to nothing


class Sddp:
    """A problem with its cuts and a solver: what training advances, and what decides."""

    def __init__(
        self, study: Study, sampling: Sampling, solver: str, threads: int | None = None
    ) -> None:
        require_whole(forward_paths=(sampling.forward_paths, 1), seed=(sampling.seed, 0))
        require_whole(threads=(threads, 1))
        if sampling.method not in get_args(Method):
            raise InputError(f"method must be 'improved' or 'paper', not {sampling.method!r}")
        self.problem = problem = Problem(study, solver)
        self.solver = make_solver(problem.families, solver, threads)
        final, nodes = problem.final_cuts(), study.wind.nodes
        cuts = [final[:0]] * (study.hours - 1) * nodes + [final] * nodes
        self.training = Training(sampling, cuts, [np.empty((study.hours, 0, len(problem.state)))])

        given = problem.given(0, problem.initial_state, study.wind.history[: study.wind.farms])
        started = process_time()  # a first solve compiles the kernel, or loads it from the cache
        self.solver.solve(Batch(0, given[None], cuts[0]))
        self.compile_seconds = process_time() - started

    @property
    def lower_bound(self) -> float:
        return self.training.log[-1].lower_bound if self.training.log else -np.inf

    def run(self, days: Days, details: bool = False, hasty: bool = False) -> Run:
        """With `hasty`, even real days get no second look."""
        if days.calendar:
            raise InputError(
                f"{self.problem.study.name}: wind.forecast_file: a policy is for one day's "
                "forecast; `compare --backtest` trains one for each held-out day"
            )
        self.solver.forget()
        return self._follow(days, self.problem.starts(days), details, days.real and not hasty)

    def luck(self, days: Days, run: Run) -> Floats:
        return luck(self.problem, self.solver, self.training.cuts, days, run)

    def decide(self, hour: int, given: Floats) -> Run:
        """One hour's decision, as a detailed run of that hour, with no terminal value."""
        problem, (columns, rows) = self.problem, wanted(self.problem, details=True)
        self.solver.forget()
        found = self._policy(None, real=True)(Batch(hour, given[None], columns=columns, rows=rows))
        run = make_run(problem, np.zeros((1, 1)), found.primal[None], found.dual[None], True)
        return replace(run, hourly_cost=found.value[None])

    def sizes(self, iterations: int) -> dict[str, int]:
        """How many numbers are held if that many more iterations are done, by what holds them."""
        study, cuts = self.problem.study, self.training.cuts
        numbers = self.training.sampling.forward_paths * (len(self.problem.state) + 1)
        return {
            "numbers in one backward step": numbers * study.wind.outcomes,
            "numbers in the cuts": sum(each.size for each in cuts)
            + numbers * len(cuts) * iterations,
        }

    def check_size(self, iterations: int) -> None:
        for what, size in self.sizes(iterations).items():
            name, advice = self.problem.study.name, "use fewer paths or iterations"
            limits.check(name, what, size, limits.NUMBERS, advice)

    def iterate(self) -> None:
        """One iteration, which an interrupt leaves whole or undone.

        It depends on the training so far, the seed and its own number alone, so training that is
        resumed repeats an unbroken run.
        """
        problem, solver, training = self.problem, self.solver, self.training
        sampling, number, cuts = training.sampling, len(training.log) + 1, list(training.cuts)
        before = training.log[-1] if training.log else Iteration(0, 0, 0, 0, 0, 0)
        started, solves, fallbacks = process_time(), solver.solves, solver.fallbacks
        random = np.random.default_rng([sampling.seed, number])
        improved, resample = sampling.method == "improved", random if sampling.resample else None
        late = improved and number > trials.PLAIN_ITERATIONS
        visited = training.visited
        with one_blas_thread():
            solver.forget()
            states, cost = self._forward(late, random)
            dollar = 1 - problem.study.risk.day_weight  # its weight on a day outside the tail
            small = trials.NEGLIGIBLE * dollar * abs(before.lower_bound)
            gain = backward_pass(problem, solver, cuts, states, resample, small if late else None)
            if improved:
                visited = [*visited, states]
            if late and is_milestone(number):
                self._drop_dominated(cuts, visited, max(0, min(gain, small)))
            bound, threshold = lower_bound(problem, solver, cuts)
        done = Iteration(
            lower_bound=float(bound),
            forward_mean=float(cost.mean()),
            forward_deviation=float(cost.std(ddof=1)) if len(cost) > 1 else 0.0,
            cpu_seconds=before.cpu_seconds + process_time() - started,
            lp_solves=before.lp_solves + solver.solves - solves,
            fallbacks=before.fallbacks + solver.fallbacks - fallbacks,
        )
        log, settled = [*training.log, done], late and gain < small
        self.training = Training(
            sampling, cuts, visited, float(threshold), log, training.study_format, settled
        )

    def charge(self, seconds: float) -> None:
        """Count time that was spent between iterations."""
        log = self.training.log
        last = log[-1]._replace(cpu_seconds=log[-1].cpu_seconds + seconds)
        self.training = replace(self.training, log=[*log[:-1], last])

    def _policy(self, days: Days | None, real: bool) -> Decide:
        known = self.problem, self.solver, self.training.cuts
        improved = self.training.sampling.method == "improved"
        careful = real and improved and self.problem.study.wind.chosen
        return follow_cuts(*known, days, second_look(*known) if careful else None)

    def _follow(self, days: Days, starts: Floats, details: bool, real: bool) -> Run:
        starts[:, self.problem.spent] = -self.training.threshold
        return forward_pass(self.problem, self._policy(days, real), days, details, starts)

    def _forward(self, late: bool, random: np.random.Generator) -> tuple[Floats, Floats]:
        """Trial states as hour × trial × state, and the costs of the model's own days."""
        problem, study, sampling = self.problem, self.problem.study, self.training.sampling
        improved = sampling.method == "improved"
        wider = trials.WIDER if late and (study.wind.examples or not self.training.settled) else 1
        sources = trials.draw_days(study, sampling.forward_paths, wider, improved, random)
        days, counts = zip(*sources, strict=True)
        starts = np.vstack([problem.starts(each) for each in days])
        run = self._follow(trials.joined(study.wind, list(days)), starts, details=False, real=False)

        missed, firsts, chosen = trials.misses(problem, run), np.cumsum([0, *map(len, days)]), []
        for first, last, count in zip(firsts, firsts[1:], counts, strict=False):
            every = np.tile(np.arange(count), (study.hours, 1))
            chosen.append(
                first + (trials.by_miss(missed[first:last], count, random) if wider > 1 else every)
            )
        states = run.states[np.hstack(chosen), np.arange(study.hours)[:, None]]
        return states, run.cost[: max(1, counts[0])]

    def _drop_dominated(self, cuts: list[Floats], visited: list[Floats], slack: float) -> None:
        """The first hour keeps all of its cuts, and so the bound cannot fall."""
        nodes = self.problem.study.wind.nodes
        for hour in range(1, self.problem.study.hours - 1):
            states = np.vstack([each[hour] for each in visited])
            for place in range(hour * nodes, (hour + 1) * nodes):
                cuts[place] = enough(cuts[place], states, slack)
