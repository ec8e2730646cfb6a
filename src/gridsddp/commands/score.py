"""gridsddp simulate and compare: score policies on the same days."""

import logging
from argparse import Namespace
from pathlib import Path

import numpy as np
import pandas as pd

from gridsddp import limits
from gridsddp.files import as_csv, as_json, write_together
from gridsddp.model.study import Study
from gridsddp.model.wind import Days
from gridsddp.policy import Policy
from gridsddp.report.comparison import plot_comparison, score
from gridsddp.report.hourly import hourly_tables
from gridsddp.report.style import render
from gridsddp.solve.forward import Run, forward_pass
from gridsddp.solve.lookahead import perfect_foresight, rolling_forecast

HOURLY_ROWS = 3_000_000  # unless told, the hourly tables hold as many days as fit in this

log = logging.getLogger("gridsddp")


def simulate(study: Study, options: Namespace) -> None:
    days, clipped = _days(study, options)
    path = options.policy / "policy.npz" if options.policy.is_dir() else options.policy
    runs = {"sddp": Policy.load(path, study, solver=options.solver)._run(days, details=True)}
    table = policy_table(runs).drop(columns=["difference", "difference_low", "difference_high"])
    contents = _contents(study, runs, table, clipped, options)
    write_together({options.out / name: content for name, content in contents.items()})


def compare(study: Study, options: Namespace) -> None:
    days, clipped = _days(study, options)
    runs = four_policies(
        study, days, options.iterations, options.forward_paths, options.seed, options.solver
    )
    table = policy_table(runs)
    if (
        not options.backtest
        and table.set_index("policy")["difference_high"]["rolling_forecast"] < 0
    ):
        log.warning("the rolling forecast beats SDDP, which may need more --iterations")
    first = sum(battery.initial_mwh for battery in study.storage)
    levels = {
        name: np.append(first, run.values["level"].sum(axis=2).mean(axis=0))
        for name, run in runs.items()
        if name != "no_storage"
    }
    title = f"{Path(study.name).name}: {len(days)} {'real' if options.backtest else 'sampled'} days"
    contents = _contents(study, runs, table, clipped, options)
    contents["policies.png"] = render(plot_comparison(table, levels, title))
    write_together({options.out / name: content for name, content in contents.items()})


def four_policies(
    study: Study, days: Days, iterations: int, forward_paths: int, seed: int, solver: str
) -> dict[str, Run]:
    policy, bare = (
        Policy(system, forward_paths=forward_paths, seed=seed, solver=solver)
        for system in (study, study.without_storage())
    )
    problem = policy._problem
    size, what = study.hours * len(problem.program.cost), "variables in perfect foresight's day"
    limits.check(study.name, what, size, limits.TREE_COLUMNS, "use fewer hours")
    for each in policy, bare:
        log.info("training SDDP %s storage", "with" if each.study.storage else "without")
        each.train(iterations)
    log.info("scoring four policies on %d days", len(days))
    return {
        "perfect_foresight": perfect_foresight(problem, days, details=True),
        "sddp": policy._run(days, details=True),
        "rolling_forecast": forward_pass(problem, rolling_forecast(problem), days, details=True),
        "no_storage": bare._run(days, details=True),
    }


def policy_table(runs: dict[str, Run]) -> pd.DataFrame:
    return pd.DataFrame(
        {"policy": name}
        | score(run.cost, runs["sddp"].cost)
        | {
            column: run.values[variable].sum(axis=(1, 2)).mean().round(7) + 0.0
            for column, variable in [("unserved_mwh", "shortage"), ("surplus_mwh", "surplus")]
        }
        for name, run in runs.items()
    )


def _days(study: Study, options: Namespace) -> tuple[Days, float]:
    days, clipped = study.scoring_days(options.days, options.seed, options.backtest)
    study.check_record(len(days), details=True)
    if clipped:
        log.info("%.1f%% of sampled wind was clipped to [0, capacity]", 100 * clipped)
    return days, clipped


def _contents(
    study: Study, runs: dict[str, Run], table: pd.DataFrame, clipped: float, options: Namespace
) -> dict[str, str | bytes]:
    days = len(runs["sddp"].cost)
    network = study.network
    members = 2 * len(network.bus_ids) + len(network.line_ids) + len(network.generator_ids)
    fitting = max(1, HOURLY_ROWS // (len(runs) * study.hours * members))
    shown = min(days, options.hourly_days or fitting)
    if shown < days and not options.hourly_days:
        log.warning("hourly tables hold the first %d days; --hourly-days asks for more", shown)

    parts: dict[str, list[pd.DataFrame]] = {}
    for name, run in runs.items():
        system = study.without_storage() if name == "no_storage" else study
        tables = hourly_tables(system, {key: array[:shown] for key, array in run.values.items()})
        tables["costs"] = pd.DataFrame({"day": 1 + np.arange(days), "cost": run.cost})
        for key, part in tables.items():
            part.insert(0, "policy", name)
            parts.setdefault(key, []).append(part)
    about = {"days": days, "hourly_days": shown, "backtest": options.backtest}
    about |= {"seed": options.seed, "clipped_share": clipped}
    about["mean_cost"] = runs["sddp"].cost.mean()
    contents = {f"{key}.csv": as_csv(pd.concat(part)) for key, part in parts.items()}
    log.info("%s", table.to_string(index=False, float_format="{:,.2f}".format))
    return {**contents, "policies.csv": as_csv(table), "scoring.json": as_json(about)}
