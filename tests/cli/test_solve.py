import json
import os
import signal
import subprocess
from functools import partial

import pandas as pd
import pytest
from studies import NINE_BUS, OPTIMA, REFERENCE, SOLVERS, reference
from terminal import command_line, contents, run, succeed

from gridsddp import Policy
from gridsddp.cli.out import claimed


def solve(out, *options):
    succeed("solve", NINE_BUS, "--out", out, *options)
    return json.loads((out / "summary.json").read_text())


@pytest.mark.parametrize("solver", SOLVERS)
def test_results(tmp_path, solver):
    options = "--iterations", 30, "--forward-paths", 10, "--days", 1000, "--solver", solver
    summary = solve(tmp_path, *options)
    assert set(contents(tmp_path)) == {
        "summary.json",
        "log.csv",
        "policy.npz",
        "storage_value.csv",
        "storage_value.png",
    }
    assert summary["lower_bound"] == pytest.approx(OPTIMA["nine_bus"])
    low, high = summary["simulated_interval"]
    four_errors = high - low
    assert summary["simulated_cost"] == pytest.approx(OPTIMA["nine_bus"], abs=four_errors)
    assert four_errors < 0.02 * OPTIMA["nine_bus"]
    assert summary["training_cpu_seconds"] > 0
    assert (summary["iterations"], summary["solver"], summary["fallbacks"]) == (30, solver, 0)
    assert pd.read_csv(tmp_path / "log.csv")["iteration"].tolist() == list(range(1, 31))


@pytest.mark.parametrize(
    ("options", "reason"),
    [(["--cpu-seconds", 0], "time"), (["--stall", 3], "stalled"), (["--paper-rule"], "paper_rule")],
)
def test_stopping_rules(tmp_path, options, reason):
    assert solve(tmp_path, "--iterations", 100, *options)["stopped_by"] == reason


def test_a_risk_averse_bound_has_no_gap(tmp_path):
    assert solve(tmp_path, "--set", "risk.weight=0.5")["gap"] is None


@pytest.mark.parametrize("solver", SOLVERS)
def test_training_that_is_killed_and_resumed_repeats_an_unbroken_run(tmp_path, solver):
    factors = [1.0, 0.9, 1.2, 1.4, 1.1, 0.8] * 4  # so long that the bound keeps rising
    options = "--set", f"load.factors={factors}", "--forward-paths", 2, "--seed", 7
    options += "--solver", solver, "--days", 2
    out = tmp_path / "killed"
    solve(out, "--iterations", 1)
    earlier = contents(out)

    endless = command_line("solve", NINE_BUS, "--out", out, "--iterations", 100_000, *options)
    with subprocess.Popen(endless, stderr=subprocess.PIPE, text=True) as process:
        try:
            next(line for line in process.stderr if line.startswith("iteration 3:"))
        finally:
            process.kill()
    assert process.returncode == -signal.SIGKILL
    assert earlier.items() <= contents(out).items()

    study = reference(changes={"load.factors": factors})
    killed = Policy.load(out / "checkpoint.npz", study)
    total = len(killed.history) + 4
    resumed = solve(out, "--iterations", total, "--resume", *options)
    unbroken = solve(tmp_path / "unbroken", "--iterations", total, *options)
    assert resumed["lower_bound"] == pytest.approx(unbroken["lower_bound"], rel=1e-10)
    assert resumed["lower_bound"] > killed.lower_bound
    first_time = pd.read_csv(out / "log.csv")["cpu_seconds"][0]
    assert first_time == pytest.approx(killed.history[0]["cpu_seconds"])  # it did not start anew


def test_ctrl_c_ends_a_command_with_one_line_and_code_130(tmp_path):
    endless = command_line("solve", NINE_BUS, "--out", tmp_path, "--iterations", 100_000)
    heeded = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # a parent may ignore it
    with subprocess.Popen(endless, stderr=subprocess.PIPE, text=True, preexec_fn=heeded) as process:
        next(line for line in process.stderr if line.startswith("iteration 3:"))
        process.send_signal(signal.SIGINT)
        said = [line for line in process.stderr if not line.startswith("iteration")]
    assert (process.returncode, said) == (130, ["gridsddp: interrupted\n"])


def test_resuming_keeps_the_sampling_and_refuses_another(tmp_path):
    solve(tmp_path, "--iterations", 2, "--seed", 5, "--forward-paths", 3)
    summary = solve(tmp_path, "--iterations", 4, "--resume")
    assert (summary["iterations"], summary["seed"], summary["forward_paths"]) == (4, 5, 3)
    code, _, err = run("solve", NINE_BUS, "--out", tmp_path, "--resume", "--seed", 6)
    assert code == 2
    assert "trained with seed 5, so cannot resume with 6" in err


def test_resuming_nothing_starts_anew_with_a_warning(tmp_path):
    assert "starts anew" in succeed("solve", NINE_BUS, "--out", tmp_path, "--resume").err


def test_a_truncated_policy_is_not_resumed_or_overwritten(tmp_path):
    solve(tmp_path)
    policy = tmp_path / "policy.npz"
    policy.write_bytes(policy.read_bytes()[:-500])
    earlier = contents(tmp_path)
    message = f"gridsddp: {policy}: truncated or damaged, or not a gridsddp policy\n"
    assert run("solve", NINE_BUS, "--out", tmp_path, "--resume") == (2, "", message)
    assert contents(tmp_path) == earlier


def test_a_write_that_the_system_refuses_spoils_no_earlier_result(tmp_path):
    resource = pytest.importorskip("resource")
    solve(tmp_path)
    earlier = contents(tmp_path)
    done = subprocess.run(
        command_line("solve", NINE_BUS, "--out", tmp_path, "--solver", "highs"),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)),
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 1
    assert done.stderr.endswith("checkpoint.npz: cannot write: File too large\n")
    assert contents(tmp_path) == earlier


def test_the_gap_is_free_of_the_winds_luck(tmp_path):
    summary = solve(tmp_path, "--iterations", "30", "--forward-paths", "10")
    low, high = summary["simulated_interval"]
    assert (high - low) / summary["lower_bound"] > 1e-2
    assert summary["gap_interval"] == pytest.approx([0, 0], abs=1e-5)


def test_a_gap_stops_training_and_is_the_last_line(tmp_path):
    said = succeed("solve", NINE_BUS, "--out", tmp_path, "--gap", 1e-5, "--forward-paths", 2).err
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert (summary["stopped_by"], summary["iterations"] > 10) == ("gap", True)
    assert summary["gap_interval"][1] < 1e-5
    assert "within 0.00" in said.splitlines()[-1]
    assert "warning" not in said


def test_with_no_flag_training_ends_close(tmp_path):
    assert solve(tmp_path)["lower_bound"] == pytest.approx(OPTIMA["nine_bus"], rel=1e-4)


def test_a_far_policy_and_its_penalties_are_warned_of(tmp_path):
    study = REFERENCE / "nine_bus_tight_ramps.yaml"
    said = succeed("solve", study, "--out", tmp_path, "--iterations", 1, "--forward-paths", 1).err
    assert "far from optimal" in said
    assert "penalties are" in said


def test_a_folder_in_use_is_refused_and_a_used_one_is_named(tmp_path):
    arguments = "solve", NINE_BUS, "--out", tmp_path, "--iterations", 1
    assert "replaced" not in succeed(*arguments).err
    before = contents(tmp_path)
    with claimed(tmp_path):
        refused = run(*arguments)
    assert (refused.code, contents(tmp_path)) == (2, before)
    assert "another command is writing here" in refused.err
    assert "replaced earlier results" in succeed(*arguments).err
