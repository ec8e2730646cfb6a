"""A linear program as sparse matrices, and its compilation from Pyomo."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyomo.core as pyo
from pyomo.repn.standard_repn import generate_standard_repn
from scipy import sparse

from gridsddp.arrays import Floats, Ints
from gridsddp.errors import InputError


@dataclass(frozen=True, eq=False)
class Program:
    """Minimise cost·x + offset, with row_lower ≤ matrix x ≤ row_upper and lower ≤ x ≤ upper."""

    cost: Floats
    offset: float
    matrix: sparse.csr_array
    row_lower: Floats
    row_upper: Floats
    lower: Floats
    upper: Floats
    columns: dict[str, Ints] = field(default_factory=dict)  # by the name of the Pyomo component
    rows: dict[str, Ints] = field(default_factory=dict)

    def columns_of(self, *names: str) -> Ints:
        return np.concatenate([self.columns[name] for name in names])


def compile_model(model: Any) -> Program:
    """Pyomo's part ends here: from now on only bounds change and cuts arrive."""
    variables, columns = _number(model, pyo.Var)
    constraints, rows = _number(model, pyo.Constraint)
    position = {id(variable): j for j, variable in enumerate(variables)}

    def linear(name: str, expression: Any) -> tuple[list[int], list[float], float]:
        terms = generate_standard_repn(expression, quadratic=False)
        if not terms.is_linear():
            raise InputError(f"the Pyomo model: {name} is not linear")
        return [position[id(v)] for v in terms.linear_vars], terms.linear_coefs, terms.constant

    starts, indices, entries = [0], [], []
    row_bounds = np.empty((2, len(constraints)))
    for i, constraint in enumerate(constraints):
        where, coefficients, constant = linear(constraint.name, constraint.body)
        indices += where
        entries += coefficients
        starts.append(len(indices))
        row_bounds[:, i] = np.subtract(_bounds(constraint), constant)
    shape = len(constraints), len(variables)
    matrix = sparse.csr_array((entries, indices, starts), shape=shape, dtype=float)
    matrix.eliminate_zeros()

    for variable in variables:
        if not variable.is_continuous():
            raise InputError(f"the Pyomo model: {variable.name} is not continuous")
    lower, upper = np.array([(v.value,) * 2 if v.fixed else _bounds(v) for v in variables], float).T
    (objective,) = model.component_data_objects(pyo.Objective, active=True)
    if not objective.is_minimizing():
        raise InputError(f"the Pyomo model: {objective.name} must be minimised")
    where, coefficients, offset = linear(objective.name, objective.expr)
    cost = np.zeros(len(variables))
    cost[where] = coefficients
    row_lower, row_upper = row_bounds
    return Program(
        cost, float(offset), matrix, row_lower, row_upper, lower.copy(), upper.copy(), columns, rows
    )


def _number(model: Any, kind: Any) -> tuple[list[Any], dict[str, Ints]]:
    members: list[Any] = []
    places = {}
    for component in model.component_objects(kind, active=True):
        active = [member for member in component.values() if member.active]
        places[component.name] = len(members) + np.arange(len(active))
        members += active
    return members, places


def _bounds(member: Any) -> tuple[float, float]:
    lower, upper = member.lb, member.ub
    return -np.inf if lower is None else lower, np.inf if upper is None else upper
