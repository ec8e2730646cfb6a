"""Measure speed and memory against release bea1594, and write results/benchmark_release.csv.

Rows that are run alone replace their own lines in that file, and leave the others.
"""

import argparse
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path
from shutil import rmtree
from statistics import fmean, median
from tempfile import TemporaryDirectory
from typing import Any

import pandas as pd
from compare_paths import FOLDER, STUDIES
from scipy.stats import gmean
from timing import Timed, Version

from gridsddp.files import as_csv, write

IEEE_118, IEEE_300 = FOLDER / "studies/ieee_118.yaml", FOLDER / "studies/ieee_300.yaml"
TEXAS, WEST = FOLDER / "large/texas_2000.yaml", FOLDER / "large/west_10000.yaml"
REAL = FOLDER / "large/ieee_118_real.yaml"
PATIENCE = 1.2  # the release is stopped once it is this much beyond the target
Lines = Iterator[dict[str, Any]]


def line(study: str, base: float, new: float, target: str, **more: object) -> dict[str, Any]:
    times = {"base_seconds": base, "seconds": new, "ratio": base / new}
    return {"study": study, **times, "target": target, **more}


def train(old: Version, new: Version) -> Lines:
    """CPU time of 10 iterations on one thread, the best of three."""
    times = []
    for study in STUDIES:
        before, now = (version.train(study, 10, 3) for version in (old, new))
        times.append((before["cpu"], now["cpu"]))
        change = 100 * (now["bound"] / before["bound"] - 1)
        yield line(study.stem, *times[-1], "bound above -0.2%", bound_change_percent=change)
    yield line("geometric mean", *gmean(times), "at least 2")


def iterations(_: Version, new: Version) -> Lines:
    """Mean CPU time of 100 iterations (the base) over 10. The paper's method keeps every cut."""
    for method in "improved", "paper":
        times: dict[int, list[float]] = {10: [], 100: []}
        for count in 10, 10, 100, 10, 10, 100, 10, 10:  # in turn, as the machine's speed drifts
            times[count].append(new.train(IEEE_118, count, method=method)["cpu"])
        yield line(f"ieee_118, {method}", fmean(times[100]), fmean(times[10]), "at most 15")


def threads(_: Version, new: Version) -> Lines:
    """Training by the clock, on one thread (the base) over two: the best of runs taken in turn.

    A shared machine may not give two whole cores. So `median_ratio` is that of the turns, and
    `two_processes` is what two separate runs gain by running side by side."""
    for study, repeats in (IEEE_118, 4), (REAL, 4), (IEEE_300, 4), (TEXAS, 1):
        turns = [[new.train(study, 10, repeats, threads=n) for n in (1, 2)] for _ in range(5)]
        one, two = (min(run["wall"] for run in runs) for runs in zip(*turns, strict=True))
        with ThreadPoolExecutor(2) as pool:
            pair = pool.map(new.train, [study] * 2, [10] * 2, [2 * repeats] * 2)
        more = {
            "median_ratio": median(first["wall"] / second["wall"] for first, second in turns),
            "same_cuts": len({run["cuts"] for turn in turns for run in turn}) == 1,
            "two_processes": 2 * one / max(run["wall"] for run in pair),
        }
        yield line(study.stem, one, two, "at least 1.5", **more)


def race(old: Version, new: Version, name: str, target: float, *command: object) -> dict[str, Any]:
    """A command from start to end, by the clock."""
    now = new.run(*command)
    before = old.run(*command, limit=PATIENCE * target * now.seconds)
    memory = {"base_mb": before.memory_mb, "mb": now.memory_mb, "at_least": not before.finished}
    return line(name, before.seconds, now.seconds, f"at least {target}", **memory)


def large(old: Version, new: Version) -> Lines:
    command = "-m", "gridsddp", "solve", WEST, "--iterations=1", "--out=large"
    yield race(old, new, WEST.stem, 5, *command)


def backtest(old: Version, new: Version) -> Lines:
    for study, count in (REAL, 10), (TEXAS, 1):
        flags = "--backtest", f"--iterations={count}", f"--out={study.stem}"
        yield race(old, new, study.stem, 5, "-m", "gridsddp", "compare", study, *flags)


def exhibits(old: Version, new: Version) -> Lines:
    """By the clock, each time from empty: the means of runs taken in turn."""
    runs: dict[Version, list[Timed]] = {old: [], new: []}
    for version in new, old, new, old, new:
        for made in "results", ".snakemake":
            rmtree(version.folder / made, ignore_errors=True)
        runs[version].append(
            version.run("-m", "snakemake", "--cores=all", "--forceall", "exhibits")
        )
    seconds, memory = (
        [fmean(getattr(run, key) for run in runs[version]) for version in (old, new)]
        for key in ("seconds", "memory_mb")
    )
    yield line("make exhibits", *seconds, "at least 2", base_mb=memory[0], mb=memory[1])


ROWS = {row.__name__: row for row in (train, iterations, threads, large, backtest, exhibits)}
SCRIPTS = {
    "textbook": "compare_paths.py",
    "pypsa": "against_pypsa.py",
    "coverage": "gap_coverage.py",
}


def merge(path: Path, row: str, lines: list[dict[str, Any]]) -> pd.DataFrame:
    table = pd.DataFrame([{"row": row} | each for each in lines]).round(3)
    kept = [pd.read_csv(path).query("row != @row")] if path.exists() else []
    whole = pd.concat([*kept, table])
    place = {name: number for number, name in enumerate(ROWS)}
    write(path, as_csv(whole.sort_values("row", key=lambda rows: rows.map(place), kind="stable")))
    return table


def main() -> None:
    names = [*ROWS, *SCRIPTS]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", help=f"of {', '.join(names)}; all by default")
    parser.add_argument("--out", type=Path, default=Path("results/benchmark_release.csv"))
    options = parser.parse_args()
    if unknown := set(options.rows) - set(names):
        parser.error(f"no row is called {min(unknown)}; the rows are {', '.join(names)}")
    chosen = options.rows or names

    if rows := [name for name in chosen if name in ROWS]:
        with TemporaryDirectory() as folder:
            old, new = Version(Path(folder, "release"), True), Version(Path(folder, "new"), False)
            for name in rows:
                table = merge(options.out, name, list(ROWS[name](old, new)))
                print(table.to_string(index=False, na_rep=""), flush=True)
    for name in chosen:
        if name == "pypsa" and not find_spec("pypsa"):
            print("Skipping the row pypsa, which needs: pip install 'gridsddp[pypsa]'")
        elif name in SCRIPTS:
            subprocess.run([sys.executable, FOLDER / SCRIPTS[name]], check=True)


if __name__ == "__main__":
    main()
