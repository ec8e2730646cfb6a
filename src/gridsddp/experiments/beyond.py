"""Questions that the paper leaves open, on its 9-bus system with its ramps and with tight ones."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from gridsddp.commands.score import four_policies, policy_table
from gridsddp.experiments.effort import Effort, scored, trained
from gridsddp.experiments.systems import Keys
from gridsddp.model.wind import Days
from gridsddp.report.comparison import score
from gridsddp.samples import interval
from gridsddp.store.study_file import read_study
from gridsddp.store.study_schema import BUNDLED_WIND
from gridsddp.store.yaml_file import read_yaml


def answer(study: Path, question: str, effort: Effort, settings: Keys) -> pd.DataFrame:
    usual = read_yaml(study)["generators"]["ramp_fraction"]
    effort = effort | {"days": settings["days"]}
    return pd.DataFrame(
        {"ramp_fraction": ramp} | row
        for ramp in (usual, settings["tight_ramp_fraction"])
        for row in QUESTIONS[question](study, {"generators.ramp_fraction": ramp}, effort, settings)
    )


def battery_value(path: Path, changes: Keys, effort: Effort, settings: Keys) -> Iterator[Keys]:
    """The saving a day against no battery. It starts at its minimum, with no energy to spend."""
    without = scored(read_study(path, changes).without_storage(), effort).cost
    for size in settings["battery_mwh"]:
        cost = scored(read_study(path, changes | {"storage.0.energy_mwh": size}), effort).cost
        saving = zip(("saving", "low", "high"), interval(without - cost), strict=True)
        yield {"battery_mwh": size, **dict(saving), "cost_without": without.mean()}


def policies(path: Path, changes: Keys, effort: Effort, settings: Keys) -> Iterator[Keys]:
    study = read_study(path, changes)
    days, _ = study.scoring_days(effort["days"], effort["seed"])
    yield from policy_table(_four_policies(study, days, effort)).to_dict("records")


def backtest(path: Path, changes: Keys, effort: Effort, settings: Keys) -> Iterator[Keys]:
    """The four policies on real days that the fit did not see, and SDDP on the bounded model."""
    written = read_yaml(path)["wind"]
    wind = {key: written[key] for key in ("buses", "capacity_mw")}
    wind |= {"file": BUNDLED_WIND, "outcomes": len(written["innovations_mw"])}
    wind |= {"holdout_fraction": settings["holdout_fraction"]}
    study = read_study(path, changes | {"wind": wind})
    days, _ = study.scoring_days(0, 0, backtest=True)
    runs = _four_policies(study, days, effort)
    for outcomes in settings["bounded_outcomes"]:
        bounded = wind | {"model": "bounded", "outcomes": outcomes}
        policy = trained(read_study(path, changes | {"wind": bounded}), effort)
        runs[f"bounded_{outcomes}"] = policy._run(days, details=True)
    yield from policy_table(runs).assign(days=len(days)).to_dict("records")


def risk(path: Path, changes: Keys, effort: Effort, settings: Keys) -> Iterator[Keys]:
    neutral = None
    for weight in 0, *settings["risk_weights"]:
        aversion = {"risk": {"weight": weight, "tail": settings["tail"]}}
        run = scored(read_study(path, changes | aversion), effort)
        neutral = run.cost if neutral is None else neutral
        yield {"weight": weight} | score(run.cost, neutral)


def _four_policies(study: Any, days: Days, effort: Effort) -> Keys:
    options = effort["iterations"], effort["forward_paths"], effort["seed"], effort["solver"]
    return four_policies(study, days, *options)


QUESTIONS: dict[str, Callable[[Path, Keys, Effort, Keys], Iterator[Keys]]] = {
    question.__name__: question for question in (battery_value, policies, backtest, risk)
}
