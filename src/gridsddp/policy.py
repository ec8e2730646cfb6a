"""An SDDP policy: train it, keep it, simulate it, or ask it for one decision."""

import logging
from dataclasses import dataclass
from pathlib import Path
from time import monotonic, process_time
from typing import TYPE_CHECKING, Self

import numpy as np
from numpy.typing import ArrayLike

from gridsddp.arrays import Floats
from gridsddp.errors import InputError
from gridsddp.files import write
from gridsddp.model.study import Study
from gridsddp.model.wind import Days
from gridsddp.solve.backend import Batch, make_solver
from gridsddp.solve.forward import Run, follow_cuts, forward_pass, make_run, wanted
from gridsddp.solve.luck import luck
from gridsddp.solve.problem import Problem
from gridsddp.solve.sddp import Sampling, Training, iterate
from gridsddp.solve.stopping import Stop
from gridsddp.store.policy_file import encode_policy, read_policy

if TYPE_CHECKING:
    import pandas as pd

log = logging.getLogger("gridsddp")


@dataclass(frozen=True, eq=False)
class Decision:
    """One hour. Batteries are in the study's order; generators, lines and buses in the case's."""

    cost: float
    output_mw: Floats
    storage_mwh: Floats  # at the end of the hour
    charge_mw: Floats
    discharge_mw: Floats
    flow_mw: Floats
    price_per_mwh: Floats
    unserved_mw: Floats
    surplus_mw: Floats


@dataclass(frozen=True, eq=False)
class Simulation:
    costs: Floats  # one for each day
    tables: "dict[str, pd.DataFrame]"  # tidy and hourly: dispatch, storage, flows, prices, ...


class Policy:
    """A policy for `study`, with no cuts until it is trained. docs/policies.md has examples."""

    def __init__(
        self,
        study: Study,
        *,
        forward_paths: int = 25,
        seed: int = 0,
        resample: bool = False,
        solver: str = "fast",
    ) -> None:
        _require_whole(forward_paths=(forward_paths, 1), seed=(seed, 0))
        self.study = study
        self._problem = Problem(study)
        self._solver = make_solver(self._problem.family, solver)
        sampling = Sampling(int(forward_paths), int(seed), bool(resample))
        self._training = Training.start(self._problem, sampling)

        started = process_time()  # a first solve compiles the kernel, or loads it from the cache
        given = np.append(self._problem.initial_state, study.load_factors[0])
        self._solver.solve(Batch(0, given[None], self._training.cuts[0]))
        self._compile_seconds = process_time() - started

    @classmethod
    def load(cls, path: str | Path, study: Study, *, solver: str = "fast") -> Self:
        """Read a saved policy. It is refused unless it was trained for this study."""
        training = read_policy(Path(path), study)
        policy = cls(study, solver=solver)
        policy._training = training
        return policy

    def save(self, path: str | Path) -> None:
        write(path, encode_policy(self.study, self._training))

    @property
    def history(self) -> list[dict[str, float]]:
        """For each iteration: the bound, the forward cost, and time and LP solves so far."""
        return [iteration._asdict() for iteration in self._training.log]

    @property
    def lower_bound(self) -> float:
        return self._training.log[-1].lower_bound if self._training.log else -np.inf

    def train(
        self,
        iterations: int = 10,
        *,
        cpu_seconds: float | None = None,
        stall: int | None = None,
        paper_rule: bool = False,
        checkpoint: str | Path | None = None,
    ) -> str:
        """Train until there are `iterations` in all, or another rule holds; return the rule.

        The policy is saved to `checkpoint` as often as that takes under a tenth of the time.
        """
        _require_whole(iterations=(iterations, 1), stall=(1 if stall is None else stall, 1))
        stop = Stop(iterations, cpu_seconds, stall, paper_rule=paper_rule)
        done, due = self._training.log, 0.0
        for _ in iterate(self._problem, self._solver, self._training, stop):
            if checkpoint and (monotonic() >= due or stop.reason(done)):
                started = monotonic()
                self.save(checkpoint)
                due = started + 10 * (monotonic() - started)
            log.info("iteration %d: %s", len(done), done[-1])
        return str(stop.reason(done))

    def simulate(self, days: int = 100, *, seed: int = 0, backtest: bool = False) -> Simulation:
        """Follow the policy on sampled days, or with `backtest` on the study's held-out days."""
        from gridsddp.report.hourly import hourly_tables

        _require_whole(days=(days, 1), seed=(seed, 0))
        run = self._run(self.study.scoring_days(days, seed, backtest)[0], details=True)
        return Simulation(run.cost, hourly_tables(self.study, run.values))

    def decide(
        self, hour: int, storage_mwh: ArrayLike, previous_output_mw: ArrayLike, wind_mw: ArrayLike
    ) -> Decision:
        """The decision in `hour`, counted from 1, given the levels and outputs that the last hour
        left. `wind_mw` has each farm's wind in this hour, then a row for each further lag."""
        problem, program = self._problem, self._problem.program
        if hour not in range(1, self.study.hours + 1):
            raise InputError(f"hour must be from 1 to {self.study.hours}, not {hour}")
        parts = []
        for name, variable, value in [
            ("storage_mwh", "level", storage_mwh),
            ("previous_output_mw", "output", previous_output_mw),
            ("wind_mw", "wind", wind_mw),
        ]:
            numbers, columns = np.ravel(value).astype(float), program.columns[variable]
            low, high = program.lower[columns], program.upper[columns]
            if len(numbers) != len(columns) or not np.isfinite(numbers).all():
                raise InputError(f"{name} needs {len(columns)} finite numbers, not {value!s}")
            for i in np.flatnonzero((numbers < low - 1e-4) | (numbers > high + 1e-4)):
                raise InputError(
                    f"{name}[{i}] is {numbers[i]:g}, outside {low[i]:g} to {high[i]:g}"
                )
            parts.append(np.clip(numbers, low, high))

        given = np.concatenate([*parts, [self.study.load_factors[int(hour) - 1]]])
        columns, rows = wanted(problem, details=True)
        self._solver.forget()
        decide = follow_cuts(problem, self._solver, self._training.cuts)
        found = decide(Batch(int(hour) - 1, given[None], columns=columns, rows=rows))
        run = make_run(problem, np.zeros((1, 1)), found.primal[None], found.dual[None], True)
        names = "output", "level", "charge", "discharge", "flow", "price", "shortage", "surplus"
        return Decision(float(found.value[0]), *(run.values[name][0, 0] for name in names))

    def _run(self, days: Days, details: bool = False) -> Run:
        self._solver.forget()
        decide = follow_cuts(self._problem, self._solver, self._training.cuts)
        return forward_pass(self._problem, decide, days, details)

    def _excess(self, days: Days) -> Floats:
        """Each day's cost above the bound, less the wind's luck, as a share of the bound."""
        run = self._run(days)
        cost = run.cost - luck(self._problem, self._solver, self._training.cuts, days, run)
        return (cost - self.lower_bound) / abs(self.lower_bound)


def _require_whole(**numbers: tuple[int, int]) -> None:
    for name, (number, least) in numbers.items():
        if not isinstance(number, int | np.integer) or number < least:
            raise InputError(f"{name} must be a whole number of at least {least}, not {number!r}")
