"""A study compiled for the algorithms.

A state is one vector: storage levels, generator outputs, then past wind. An hour is given the
levels and outputs that the last hour left, the wind including its own, and its load factor.
"""

from dataclasses import replace

import numpy as np

from gridsddp.arrays import Floats
from gridsddp.model.hour import build_hour
from gridsddp.model.program import compile_model
from gridsddp.model.study import Study
from gridsddp.solve.backend import Family
from gridsddp.solve.highs import solve_once

GIVEN = "previous_level", "previous_output", "wind", "load_factor"
STATE = "level", "output", "wind"


class Problem:
    def __init__(self, study: Study) -> None:
        self.study = study
        self.program = program = compile_model(build_hour(study))
        self.carried = len(program.columns_of("level", "output"))  # the state less its wind
        self.final_slopes = np.zeros(len(program.columns_of(*STATE)))  # of the cost after the end
        self.final_slopes[: len(study.storage)] = [-b.terminal_value_per_mwh for b in study.storage]
        program.lower[program.columns["future_cost"]] = self._floor()
        self.family = Family(
            program, program.columns_of(*GIVEN), program.columns_of("future_cost", *STATE)
        )
        levels = [battery.initial_mwh for battery in study.storage]
        self.initial_state = np.concatenate([levels, self._first_outputs(), study.wind.history])

    def given(self, hour: int, states: Floats, wind: Floats) -> Floats:
        """What `hour` is given when `wind` follows `states`. Leading axes broadcast."""
        size, farms = states.shape[-1], wind.shape[-1]
        given = np.empty((*wind.shape[:-1], size + 1))
        given[..., : self.carried] = states[..., : self.carried]
        given[..., self.carried : self.carried + farms] = wind
        given[..., self.carried + farms : size] = states[..., self.carried : size - farms]
        given[..., size] = self.study.load_factors[hour]
        return given

    def starts(self, history: Floats) -> Floats:
        """The first state, after each row of wind `history`."""
        return np.hstack([np.tile(self.initial_state[: self.carried], (len(history), 1)), history])

    def _floor(self) -> float:
        """A bound under any future cost. Zero will not do where a cost can be negative."""
        lower = self.program.lower.copy()
        lower[self.program.columns["future_cost"]] = 0
        name = f"{self.study.name}: at any load and wind (do phase shifts overload a line?)"
        cheapest_hour, _ = solve_once(replace(self.program, lower=lower), name)
        credit = sum(b.terminal_value_per_mwh * b.energy_mwh for b in self.study.storage)
        return min(0.0, cheapest_hour * self.study.hours) - credit

    def _first_outputs(self) -> Floats:
        """Outputs left open take the dispatch for hour 1's expected net load, storage idle."""
        study, program = self.study, self.program
        unknown = np.isnan(study.initial_mw)
        if not unknown.any():
            return study.initial_mw
        history = study.wind.history[None]
        fixed = {
            "wind": study.wind.push(history, study.wind.forecast(history, 1)[:, 0])[0],
            "load_factor": study.load_factors[0],
            "charge": 0,
            "discharge": 0,
        }
        lower, upper = program.lower.copy(), program.upper.copy()
        for name, value in fixed.items():
            lower[program.columns[name]] = upper[program.columns[name]] = value
        known = program.columns["previous_output"][~unknown]
        lower[known] = upper[known] = study.initial_mw[~unknown]
        _, point = solve_once(replace(program, lower=lower, upper=upper), "the first dispatch")
        return np.where(unknown, point[program.columns["output"]], study.initial_mw)
