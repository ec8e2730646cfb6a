"""Stochastic dual dynamic programming: alternate forward and backward passes."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from time import process_time

import numpy as np
from threadpoolctl import threadpool_limits

from gridsddp import limits
from gridsddp.arrays import Floats
from gridsddp.solve.backend import Solver
from gridsddp.solve.backward import backward_pass
from gridsddp.solve.forward import follow_cuts, forward_pass
from gridsddp.solve.problem import Problem
from gridsddp.solve.stopping import Iteration, Stop


@dataclass(frozen=True)
class Sampling:
    """With `resample`, as in the paper, cuts are estimates and the lower bound is no bound."""

    forward_paths: int = 25
    seed: int = 0
    resample: bool = False


@dataclass(eq=False)
class Training:
    """All that training needs to go on. cuts[t] lies under the cost after hour t."""

    sampling: Sampling
    cuts: list[Floats]
    log: list[Iteration] = field(default_factory=list)

    @classmethod
    def start(cls, problem: Problem, sampling: Sampling) -> "Training":
        final = np.concatenate([[0], problem.final_slopes])[None]
        return cls(sampling, [final[:0]] * (problem.study.hours - 1) + [final])


def iterate(problem: Problem, solver: Solver, training: Training, stop: Stop) -> Iterator[None]:
    """Advance `training` in place, yielding after each iteration.

    An iteration depends on the cuts, the seed and its own number alone, so training that is
    resumed repeats an unbroken run.
    """
    study, sampling, log = problem.study, training.sampling, training.log
    numbers = sampling.forward_paths * (len(problem.initial_state) + 1)
    for what, size in [
        ("numbers in one backward step", numbers * study.wind.outcomes),
        ("numbers in the cuts", numbers * study.hours * stop.iterations),
    ]:
        limits.check(study.name, what, size, limits.NUMBERS, "use fewer paths or iterations")

    with threadpool_limits(1):  # threads would not help, and would change the order of sums
        while not stop.reason(log):
            before = log[-1] if log else Iteration(0, 0, 0, 0, 0, 0)
            started, solves, fallbacks = process_time(), solver.solves, solver.fallbacks
            random = np.random.default_rng([sampling.seed, len(log) + 1])
            cuts = list(training.cuts)  # so that an interrupt leaves no half of an iteration
            solver.forget()

            days = study.wind.sample(sampling.forward_paths, study.hours, random)
            run = forward_pass(problem, follow_cuts(problem, solver, cuts), days)
            resample = random if sampling.resample else None
            bound = backward_pass(problem, solver, cuts, run.states.swapaxes(0, 1), resample)

            training.cuts = cuts
            log.append(
                Iteration(
                    lower_bound=bound,
                    forward_mean=float(run.cost.mean()),
                    forward_deviation=float(run.cost.std(ddof=1)) if len(days) > 1 else 0.0,
                    cpu_seconds=before.cpu_seconds + process_time() - started,
                    lp_solves=before.lp_solves + solver.solves - solves,
                    fallbacks=before.fallbacks + solver.fallbacks - fallbacks,
                )
            )
            yield
