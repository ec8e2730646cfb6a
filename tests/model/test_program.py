import numpy as np
import pyomo.core as pyo
import pytest

from gridsddp import InputError
from gridsddp.model.glp import interpolate
from gridsddp.model.program import compile_model
from gridsddp.solve.highs import solve_once


@pytest.fixture
def model():
    m = pyo.ConcreteModel()
    m.x = pyo.Var([0, 1], bounds=(0, None))
    m.row = pyo.Constraint(expr=(1, 2 * m.x[0] - m.x[1] + 3, 8))
    m.cost = pyo.Objective(expr=4 * m.x[1] + 7)
    return m


def test_constants_move_to_the_limits_and_the_offset(model):
    program = compile_model(model)
    assert program.matrix.toarray().tolist() == [[2, -1]]
    assert (program.row_lower.item(), program.row_upper.item()) == (-2, 5)
    assert (program.cost.tolist(), program.offset) == ([0, 4], 7)
    assert (program.lower.tolist(), program.upper.tolist()) == ([0, 0], [np.inf, np.inf])


def test_a_nonlinear_constraint_is_refused_by_name(model):
    model.losses = pyo.Constraint(expr=model.x[0] ** 2 <= 1)
    with pytest.raises(InputError, match="losses is not linear"):
        compile_model(model)


def test_an_integer_variable_is_refused_by_name(model):
    model.committed = pyo.Var(domain=pyo.Binary)
    with pytest.raises(InputError, match="committed is not continuous"):
        compile_model(model)


def test_maximising_is_refused(model):
    model.cost.sense = pyo.maximize
    with pytest.raises(InputError, match="must be minimised"):
        compile_model(model)


@pytest.mark.parametrize("x", [-1, 0.3, 2.5, 4])
def test_glp_follows_the_chords_of_a_convex_function(x):
    points = np.array([-1.0, 0, 2, 4])
    m = pyo.ConcreteModel()
    m.x, m.curve = pyo.Var(bounds=(x, x)), pyo.Block()
    interpolate(m.curve, [m.x], points, np.exp(points))
    m.cost = pyo.Objective(expr=m.curve.value)
    value, _ = solve_once(compile_model(m), "glp")
    assert value == pytest.approx(np.interp(x, points, np.exp(points)))
