"""Sizes that would exhaust the machine are refused before any training."""

import numpy as np
import pytest
from studies import NINE_BUS, reference_problem
from terminal import run

from gridsddp import InputError
from gridsddp.solve.dp import DynamicProgram, Grid


def repeated(key, item, count):
    return ["--set", f"{key}={[item] * count}"]


TOO_LARGE = {
    "hours": ("solve", repeated("load.factors", 1, 745), "at most 744"),
    "outcomes": ("solve", repeated("wind.innovations_mw", [0], 1001), "at most 1000"),
    "lags": ("solve", repeated("wind.phi", [[0]], 25), "at most 24"),
    "farms": ("solve", repeated("wind.buses", 5, 101), "at most 100"),
    "batteries": ("solve", repeated("storage", {"bus": 5, "energy_mwh": 1}, 201), "at most 200"),
    "cost points": ("solve", ["--set", "generators.cost_points=202"], "equal to 201"),
    "paths": ("solve", ["--forward-paths", 10**8], "in one backward step exceed"),
    "iterations": ("solve", ["--iterations", 10**8], "in the cuts exceed"),
    "days": ("solve", ["--days", 10**8], "in a simulation exceed"),
    "days in detail": ("compare", ["--days", 10**6], "in a simulation exceed"),
    "foresight": (
        "compare",
        ["--days", 2, "--set", "network=case300", *repeated("load.factors", 1, 744)],
        "in perfect foresight's day exceed",
    ),
}


@pytest.mark.parametrize("name", TOO_LARGE)
def test_commands(tmp_path, name):
    command, options, message = TOO_LARGE[name]
    code, _, err = run(command, NINE_BUS, "--out", tmp_path / "out", *options)
    assert code == 2
    assert message in err
    assert "iteration 1" not in err
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("hours", [12, 744])
def test_the_scenario_tree(hours):
    code, _, err = run("exact", NINE_BUS, *repeated("load.factors", 1, hours))
    assert code == 2
    assert "variables in the scenario tree exceed the limit of 1,000,000" in err


@pytest.mark.parametrize(
    ("grid", "what"), [(Grid(99, 99, 2), "points"), (Grid(6, 6, 9999), "states")]
)
def test_dps_grid(grid, what):
    with pytest.raises(InputError, match=f"{what} .* exceed the limit"):
        DynamicProgram(reference_problem(), grid, np.array([[0], [100]]), "fast")


def test_the_study_file(tmp_path):
    (tmp_path / "huge.yaml").write_text("#" * 5_000_001)
    assert "larger than the limit of 5 MB" in run("exact", tmp_path / "huge.yaml").err
