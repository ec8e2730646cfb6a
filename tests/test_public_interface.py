"""What users rely on. Add to these lists freely; to remove or rename an entry breaks their work."""

import re
from dataclasses import fields
from inspect import signature

import pytest
from studies import ROOT

import gridsddp
from gridsddp import Policy
from gridsddp.cli import main
from gridsddp.policy import Decision, Simulation

RUN = "--set --out --days --seed --solver"
TRAIN = "--iterations --forward-paths"
SCORE = "--backtest --hourly-days"
FLAGS = {
    "solve": f"{RUN} {TRAIN} --cpu-seconds --stall --paper-rule --resample --resume",
    "exact": "--set",
    "simulate": f"{RUN} {SCORE}",
    "compare": f"{RUN} {TRAIN} {SCORE}",
    "load-profile": "--column --date-order --decimal",
    "example": "",
}
CALLS = {
    gridsddp.read_study: "path, changes=None",
    Policy: "study, *, forward_paths=25, seed=0, resample=False, solver='fast'",
    Policy.load: "path, study, *, solver='fast'",
    Policy.save: "self, path",
    Policy.train: (
        "self, iterations=10, *, cpu_seconds=None, stall=None, paper_rule=False, checkpoint=None"
    ),
    Policy.simulate: "self, days=100, *, seed=0, backtest=False",
    Policy.decide: "self, hour, storage_mwh, previous_output_mw, wind_mw",
}


def test_names():
    assert gridsddp.__all__ == ["InputError", "Policy", "SolveError", "read_study"]
    public = {name for name in vars(Policy) if not name.startswith("_")}
    assert public == {"load", "save", "train", "simulate", "decide", "history", "lower_bound"}
    assert [field.name for field in fields(Simulation)] == ["costs", "tables"]
    assert [field.name for field in fields(Decision)] == [
        *("cost", "output_mw", "storage_mwh", "charge_mw", "discharge_mw", "flow_mw"),
        *("price_per_mwh", "unserved_mw", "surplus_mw"),
    ]


@pytest.mark.parametrize("function", CALLS, ids=lambda function: function.__name__)
def test_signatures(function):
    found = signature(function)
    bare = [each.replace(annotation=each.empty) for each in found.parameters.values()]
    assert (
        str(found.replace(parameters=bare, return_annotation=found.empty)) == f"({CALLS[function]})"
    )


@pytest.mark.parametrize("command", FLAGS)
def test_flags_stay_and_are_in_the_manual(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    flags = set(re.findall(r"^  (--[a-z-]+)", capsys.readouterr().out, re.MULTILINE))
    assert flags == set(FLAGS[command].split())
    manual = (ROOT / "docs" / "commands.md").read_text(encoding="utf-8")
    assert {flag for flag in flags if f"`{flag}" not in manual} == set()
