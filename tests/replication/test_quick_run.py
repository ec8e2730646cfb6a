"""The real workflow, under config/quick.yaml, in a copy of the project."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from contextlib import contextmanager

import pandas as pd
import pytest
from studies import ROOT

pytestmark = pytest.mark.xdist_group("workflow")

EVERYTHING = "all", "search", "time_to_gap", "beyond", "operation", "large"
ODD = "Bob's $grid {v2}"
RUNS = "results/quick/runs.csv"


class Project:
    def __init__(self, folder):
        self.folder = folder
        for name in "config", "workflow", "profiles", "src":
            shutil.copytree(ROOT / name, folder / name)
        shutil.copytree(
            ROOT / "paper", folder / "paper", ignore=lambda *_: ["report.pdf", "tour.ipynb"]
        )
        for name in "Snakefile", "environment.yml":
            shutil.copy(ROOT / name, folder)

    def start(self, *arguments, cores=2):
        command = [sys.executable, "-m", "snakemake", *[f"--cores={cores}"] * bool(cores)]
        return subprocess.Popen(
            [*command, *arguments, "--configfile", "config/quick.yaml"],
            cwd=self.folder,
            env=os.environ | {"PYTHONPATH": str(self.folder / "src")},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
        )

    def run(self, *arguments, fails=False, **options):
        process = self.start(*arguments, **options)
        output = process.communicate()[0]
        assert bool(process.returncode) == fails, output
        return output

    def stale(self):
        """The rules that would run, and the figures that would be drawn."""
        output = self.run(*EVERYTHING, "--dry-run")
        return rules_in(output) | set(re.findall(r"wildcards: plot=(\w+)", output))

    @contextmanager
    def edited(self, name, old, new):
        path = self.folder / name
        text, times = path.read_text(), path.stat()
        assert old in text
        path.write_text(text.replace(old, new))
        try:
            yield
        finally:
            path.write_text(text)
            os.utime(path, ns=(times.st_atime_ns, times.st_mtime_ns))


def rules_in(output):
    return set(re.findall(r"^(?:local)?rule (\w+):", output, re.MULTILINE))


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("a project"))
    shutil.copy(
        ROOT / "tests/reference/nine_bus.yaml", project.folder / f"config/studies/{ODD}.yml"
    )
    project.first_output = project.run(*EVERYTHING)
    return project


def test_every_rule_runs(project):
    listed = re.findall(r"^\w+$", project.run("--list-rules", "--quiet"), re.MULTILINE)
    assert set(listed) - rules_in(project.first_output) == {"job", "exhibits", "review", "studies"}
    assert (project.folder / "results/quick/paper/report.pdf").read_bytes().startswith(b"%PDF")


def test_a_quick_run_writes_only_its_own_folder(project):
    assert [path.name for path in (project.folder / "results").iterdir()] == ["quick"]
    assert not (project.folder / "figures").exists()
    assert not (project.folder / "paper/report.pdf").exists()


def test_a_dropped_study_and_a_sweep_join(project):
    policies = pd.read_csv(project.folder / "results/quick/studies/Bob's $grid (v2)/policies.csv")
    assert policies.set_index("policy")["mean_cost"].idxmin() == "perfect_foresight"
    sweep = pd.read_csv(project.folder / "results/quick/sweeps/size.csv")
    assert list(sweep["value"]) == [0, 250]
    assert sweep["lower_bound"].is_monotonic_decreasing


def test_the_notebook_is_executed(project):
    cells = json.loads((project.folder / "results/quick/paper/tour.ipynb").read_text())["cells"]
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    assert sum("image/png" in output.get("data", {}) for output in outputs) == 3
    assert not any(output.get("name") == "stderr" for output in outputs)


def test_a_second_run_does_nothing(project):
    assert "Nothing to be done" in project.run(*EVERYTHING)


def test_a_config_change_reruns_what_it_affects(project):
    with project.edited("config/config.yaml", "high_start: 0.6", "high_start: 0.7"):
        stale = project.stale()
    assert {"cycle_battery", "fig3_free_cycling", "judge_claims", "typeset_report"} <= stale
    assert not {"time_network", "compare_with_dp", "write_nine_bus"} & stale


def test_a_change_to_a_study_with_braces_in_its_name_reruns_it(project):
    with project.edited(f"config/studies/{ODD}.yml", "\n", " \n"):
        assert project.stale() == {"compare_study", "all"}


def test_a_change_to_the_solver_reruns_what_solves(project):
    with project.edited("src/gridsddp/solve/fast/solver.py", "\nimport ", "\n\nimport "):
        stale = project.stale()
    assert {"time_network", "compare_with_dp", "compare_study", "execute_notebook"} <= stale
    assert not {"average_wind", "write_nine_bus", "wind_model"} & stale


def test_a_change_to_a_figure_solves_nothing(project):
    with project.edited("src/gridsddp/replication/figures/network.py", "mew=2", "mew=3"):
        assert project.stale() == {"plot", "fig2_network", "typeset_report", *EVERYTHING} - {
            "large"
        }


@pytest.mark.parametrize(
    ("file", "rules"),
    [
        ("__main__.py", {"compare_study"}),
        ("replication/jobs/job.py", {"solve_glp_example", "average_wind", "typeset_report"}),
    ],
)
def test_a_change_to_what_runs_a_job_reruns_it(project, file, rules):
    with project.edited(f"src/gridsddp/{file}", "\n", " \n"):
        assert rules <= project.stale()


def test_a_misspelt_key_gets_one_message(project):
    with project.edited("config/config.yaml", "  penalty: ", "  penalti: "):
        output = project.run("--dry-run", fails=True)
    assert "assumptions: unknown key 'penalti'; did you mean 'penalty'?" in output
    assert "Traceback" not in output


def test_the_workflow_is_lint_free_and_reports_with_captions(project):
    assert "good condition" in project.run("--lint")
    project.run(*EVERYTHING, "--report", "results/quick/workflow.html", cores=None)
    assert (
        "Trained cuts under the exact"
        in (project.folder / "results/quick/workflow.html").read_text()
    )


def test_a_killed_run_goes_on_and_one_core_gives_the_same_costs(project):
    path, log = project.folder / RUNS, project.folder / "results/quick/logs/compare_with_dp.log"
    before = pd.read_csv(path).drop(columns="cpu_seconds")
    path.unlink()
    log.unlink()
    with project.start(RUNS) as process:
        while not log.exists():
            assert process.poll() is None
            time.sleep(0.01)
        os.killpg(process.pid, signal.SIGKILL)
    path.write_text("run,method\n1,SD")

    assert rules_in(project.run(RUNS, cores=1)) == {"compare_with_dp"}
    assert pd.read_csv(path).drop(columns="cpu_seconds").equals(before)
